/* Follows the commands of a trace, to tell which responses may hold bytes of DG3 or DG4. */
#ifndef REPORT_BIOMETRICS_H
#define REPORT_BIOMETRICS_H

#include "base/bytes.h"

/* Starts zero-initialised, as after a power cycle. */
struct biometric_watch {
	bool is_answer_private; /* that to the latest command */
	bool is_current;        /* one of the two may be the current file */
	bool leaves_file;       /* if the latest command succeeds */
	bool in_other_application;
	bool enters_other_application; /* if the latest command succeeds */
};

/* Both take plain APDUs where the trace has them. */
void biometric_watch_command(struct biometric_watch *watch, struct view command);
void biometric_watch_response(struct biometric_watch *watch, struct view response);

#endif
