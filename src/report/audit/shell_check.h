/* The folder of a shell. What was typed cannot be played back, and there is no verdict to check. */
#ifndef REPORT_AUDIT_SHELL_CHECK_H
#define REPORT_AUDIT_SHELL_CHECK_H

#include "report/audit/audit.h"

/*
 * For a folder without cases. False if it is not a shell's. Otherwise checks its secure messaging
 * and its files against the trace.
 */
bool shell_check(struct audit *audit);

#endif
