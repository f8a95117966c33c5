\echo Use "CREATE EXTENSION dsw" to load this file. \quit

-- The default of an end point. A search looks for this very call, since NULL must match no vertex.
CREATE FUNCTION dsw_every_vertex(of_type anyelement) RETURNS anyelement
    AS 'MODULE_PATHNAME' LANGUAGE C STABLE;

-- Each function is declared for each type of vertex, alone and in arrays.
DO $$
DECLARE
    -- arguments.c reads these by their places.
    settings CONSTANT text := $settings$
        path_mode text DEFAULT NULL,
        selector text DEFAULT NULL,
        cheapest boolean DEFAULT false,
        undirected boolean DEFAULT false,
        max_length bigint DEFAULT NULL,
        walks_per_pair bigint DEFAULT NULL,
        memory_budget bigint DEFAULT NULL,
        id_column text DEFAULT 'id',
        source_column text DEFAULT 'source',
        target_column text DEFAULT 'target',
        label_column text DEFAULT 'label',
        label_separator text DEFAULT NULL,
        cost_column text DEFAULT 'cost',
        reverse_cost_column text DEFAULT NULL,
        cost_decimals integer DEFAULT 6,
        vertex_table regclass DEFAULT NULL,
        vertex_id_column text DEFAULT 'id',
        vertex_label_column text DEFAULT 'label'
    $settings$;
    vertex text;
    ends text;
    arguments text;
BEGIN
    FOREACH vertex IN ARRAY ARRAY['bigint', 'text', 'uuid'] LOOP
        FOREACH ends IN ARRAY ARRAY[vertex, vertex || '[]'] LOOP
            -- A call with no end points fits every declaration. PostgreSQL then prefers text to varchar.
            arguments := format(
                'edge_table regclass, expression %1$s,
                 from_vertex %2$s DEFAULT dsw_every_vertex(NULL::%2$s),
                 to_vertex %2$s DEFAULT dsw_every_vertex(NULL::%2$s), %3$s',
                CASE ends WHEN 'text' THEN 'text' ELSE 'varchar' END, ends, settings);
            -- STABLE makes a search read in the snapshot of the statement that calls it.
            EXECUTE format(
                $create$
                CREATE FUNCTION dsw_paths(%1$s, max_rows bigint DEFAULT NULL)
                    RETURNS TABLE (source %2$s, target %2$s, distance numeric, edges bigint[], vertices %2$s[])
                    AS 'MODULE_PATHNAME' LANGUAGE C STABLE COST 1000 ROWS 10;
                CREATE FUNCTION dsw_distances(%1$s, max_rows bigint DEFAULT NULL)
                    RETURNS TABLE (source %2$s, target %2$s, distance numeric)
                    AS 'MODULE_PATHNAME' LANGUAGE C STABLE COST 1000 ROWS 10;
                CREATE FUNCTION dsw_count(%1$s) RETURNS numeric
                    AS 'MODULE_PATHNAME' LANGUAGE C STABLE COST 1000;
                $create$, arguments, vertex);
        END LOOP;
    END LOOP;
END
$$;
