/*
 * junit.xml: a test suite for each unit, or for each subject where there are several. It keeps to
 * Jenkins' junit-10.xsd, which has no count of skipped tests for the whole.
 */
#ifndef REPORT_EXPORT_JUNIT_H
#define REPORT_EXPORT_JUNIT_H

#include "report/record.h"

void junit_print(FILE *out, const struct run_record *record);

#endif
