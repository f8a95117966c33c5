/* Usage: exchange NAME [OTHER...]
 * Saves a graph under NAME, and checks it and those that were saved under the other names.
 * tests/platforms/run does so with one name for each platform. */
#include "towns.h"

#include <stdio.h>

/* The path is not ASCII, since Windows spells such paths differently. */
static const char *path_of(const char *name) {
    static char path[4096];
    snprintf(path, sizeof path, "%s-\xc3\xa9.dsw", name);
    return path;
}

int main(int count, char **names) {
    CHECK(count > 1);
    why = dsw_error_new();
    dsw_db *db = towns();
    OK(dsw_db_save(db, path_of(names[1]), why));
    dsw_db_free(db);
    for (int i = 1; i < count; i++) {
        OK(dsw_db_open(path_of(names[i]), 0, &db, why));
        check_towns(db);
        printf("%s opens the graph from %s\n", names[1], names[i]);
    }
    dsw_error_free(why);
    return 0;
}
