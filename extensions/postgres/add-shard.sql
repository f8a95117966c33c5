-- Makes a remote table `edge` one of the three hash partitions of the local `edge`. See docs/scale.md.
-- psql -v shard=shard0 -v remainder=0 -v host=HOST -v database=DATABASE -v user=USER -f add-shard.sql
CREATE SERVER :shard FOREIGN DATA WRAPPER postgres_fdw OPTIONS (host :'host', dbname :'database',
  async_capable 'true', fetch_size '10000', batch_size '1000');
CREATE USER MAPPING FOR CURRENT_USER SERVER :shard OPTIONS (user :'user');
CREATE FOREIGN TABLE :shard PARTITION OF edge FOR VALUES WITH (MODULUS 3, REMAINDER :remainder)
  SERVER :shard OPTIONS (schema_name 'public', table_name 'edge');
