/* The functions that callbacks.go exports. cgo writes no `const`, so neither do these. */
#include <dsw.h>
#include <stdlib.h>

void dswGoDestroy(void *context);
int32_t dswGoTestEdge(void *context, uint64_t edge, uint64_t from, uint64_t to);
int32_t dswGoTestVertex(void *context, uint64_t vertex);
int32_t dswGoEdgeCost(void *context, uint64_t edge, uint64_t from, uint64_t to, uint64_t *cost);
int32_t dswGoFindLabel(void *context, char *name, uint32_t *label);
int32_t dswGoHasVertex(void *context, uint64_t vertex);
int32_t dswGoListVertices(void *context, dsw_vertex_sink *sink);
int32_t dswGoEdges(void *context, uint64_t *vertices, size_t vertex_count, dsw_direction direction,
                   uint32_t *labels, size_t label_count, uint32_t flags, dsw_edge_sink *sink);
int32_t dswGoEstimate(void *context, uint64_t *vertices, size_t vertex_count, dsw_direction direction,
                      uint32_t *labels, size_t label_count, uint32_t flags, uint64_t *estimate);
int32_t dswGoVertexLabels(void *context, uint64_t *vertices, size_t vertex_count, uint32_t *labels,
                          size_t label_count, uint8_t *carries);
int32_t dswGoProgress(void *context, uint64_t work);
void dswGoReleaseView(void *context);
