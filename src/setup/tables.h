/* [table.NAME]: each column is a function NAME.column(s) of the first.
 *
 * A table's `file` is replaced by its `data` as soon as it is read. So the resolved text, and with
 * it each checkpoint, needs no other file. */
#ifndef RAP_SETUP_TABLES_H
#define RAP_SETUP_TABLES_H

#include "setup/graph.h"

typedef struct table table;

/* Before any node points into the document. `resolved` is as in setup_source. */
table *tables_read(document *d, const char *resolved, faults *found);
void tables_declare(table *list, const document *d, graph *g);
/* After the graph is settled: refuses what a column in use cannot do. */
void tables_check(const table *list);
void tables_free(table *list);

#endif
