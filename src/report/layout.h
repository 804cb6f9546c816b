#ifndef REPORT_LAYOUT_H
#define REPORT_LAYOUT_H

#include <stddef.h>

/* The number of the layout in which this release writes report.html and junit.xml. */
size_t report_layout(void);

#endif
