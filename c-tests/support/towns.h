/* A small graph that has one of everything a saved graph can hold. */
#ifndef TOWNS_H
#define TOWNS_H

#include "fixtures.h"

dsw_db *towns(void);
/* Checks that `db` is that graph, and frees it. */
void check_towns(dsw_db *db);

#endif
