#include "report/layout.h"

/* An audit writes both files again, so raise this with any change to a byte of them. */
size_t report_layout(void)
{
	return 2;
}
