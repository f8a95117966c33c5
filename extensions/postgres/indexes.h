/* Whether an index serves the look-ups in a column. */
#ifndef INDEXES_H
#define INDEXES_H

#include "columns.h"

/* Roughly how many rows a look-up must read for want of an index: 0 if none is known to be missing.
 * Otherwise it sends a notice with the CREATE INDEX, once for each statement of the client's. */
uint64_t check_index(const table_column *column);

#endif
