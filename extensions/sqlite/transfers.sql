-- sqlite3 -cmd '.load target/cmake/extensions/sqlite/shortest_walks' < extensions/sqlite/transfers.sql
CREATE TABLE transfer(source INTEGER, target INTEGER, label TEXT);
CREATE INDEX transfer_out ON transfer(source, label, target);
CREATE INDEX transfer_in ON transfer(target, label, source);
INSERT INTO transfer VALUES (1, 2, 'wire'), (1, 3, 'wire'), (2, 4, 'cash'), (3, 4, 'cash'), (4, 5, 'wire');

SELECT * FROM shortest_walks('transfer', 'wire+/cash', 1, 4);

-- One walk from each vertex that reaches 5.
SELECT source, edges FROM shortest_walks('transfer', '.+') WHERE target = 5 AND walks_per_pair = 1;
