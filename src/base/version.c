/* The number of this release. */
#include "emrtd/version.h"

const char *emrtd_version(void)
{
	return PACKAGE_VERSION;
}
