#include "indexes.h"

#include "access/genam.h"
#include "access/relation.h"
#include "access/xact.h"
#include "catalog/pg_am.h"
#include "catalog/pg_inherits.h"
#include "miscadmin.h"
#include "parser/parsetree.h"
#include "rewrite/rewriteHandler.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"

/* A lateral join makes a call for each of its rows, and one notice is enough. */
static bool is_first_notice(Oid table, AttrNumber number) {
    static struct {
        Oid table;
        AttrNumber number;
        TimestampTz statement;
    } recent[16];
    static size_t next;
    TimestampTz statement = GetCurrentStatementStartTimestamp();
    for (size_t i = 0; i < lengthof(recent); i++) {
        if (recent[i].table == table && recent[i].number == number && recent[i].statement == statement) {
            return false;
        }
    }
    recent[next].table = table;
    recent[next].number = number;
    recent[next].statement = statement;
    next = (next + 1) % lengthof(recent);
    return true;
}

/* A partial index can serve only a view, whose WHERE may imply the index's own. */
static bool has_index(Relation table, AttrNumber number, bool is_under_view) {
    Oid collation = TupleDescAttr(RelationGetDescr(table), number - 1)->attcollation;
    bool found = false;
    ListCell *cell;
    foreach (cell, RelationGetIndexList(table)) {
        Relation index = index_open(lfirst_oid(cell), AccessShareLock);
        found |= index->rd_index->indisvalid && index->rd_index->indkey.values[0] == number &&
                 (index->rd_rel->relam == BTREE_AM_OID || index->rd_rel->relam == HASH_AM_OID) &&
                 index->rd_indcollation[0] == collation &&
                 (is_under_view || RelationGetIndexPredicate(index) == NIL);
        index_close(index, AccessShareLock);
    }
    return found;
}

/* Adds up the table and its partitions. The indexes of a foreign table cannot be seen from here. */
static uint64_t unindexed_rows(Oid parent, const char *name, bool is_under_view) {
    uint64_t rows = 0;
    ListCell *cell;
    foreach (cell, find_all_inheritors(parent, AccessShareLock, NULL)) {
        Relation table = relation_open(lfirst_oid(cell), NoLock);
        AttrNumber number = get_attnum(RelationGetRelid(table), name);
        if (RELKIND_HAS_STORAGE(table->rd_rel->relkind) && number > 0 &&
            !has_index(table, number, is_under_view)) {
            /* The count is -1 until the table has been analysed. */
            rows += table->rd_rel->reltuples >= 1 ? (uint64_t)table->rd_rel->reltuples : 1000;
        }
        relation_close(table, NoLock);
    }
    return rows;
}

/* Follows a view's column to that of a table. False if it is computed, or comes from a UNION. */
static bool find_origin(Oid *table, AttrNumber *number) {
    /* Views can be made to refer to each other in a circle. */
    for (int depth = 0; depth < 32 && OidIsValid(*table) && *number > 0; depth++) {
        Relation relation = relation_open(*table, AccessShareLock);
        bool is_view = relation->rd_rel->relkind == RELKIND_VIEW;
        if (is_view) {
            TargetEntry *entry = get_tle_by_resno(get_view_query(relation)->targetList, *number);
            *table = entry ? entry->resorigtbl : InvalidOid;
            *number = entry ? entry->resorigcol : InvalidAttrNumber;
        }
        relation_close(relation, NoLock);
        if (!is_view) {
            return true;
        }
    }
    return false;
}

uint64_t check_index(const table_column *column) {
    Oid table = column->table;
    AttrNumber number = column->number;
    if (!find_origin(&table, &number)) {
        return 0;
    }
    const char *name = get_attname(table, number, false);
    uint64_t rows = unindexed_rows(table, name, table != column->table);
    if (rows > 0 && is_first_notice(table, number)) {
        ereport(NOTICE, errmsg("the search lacks an index; to add it, run: CREATE INDEX ON %s (%s);",
                               table_sql(table), quote_identifier(name)));
    }
    return rows;
}
