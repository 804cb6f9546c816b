/* Defects that a real chip could have. The simulated one has at most one at a time. */
#ifndef CHIP_FAULTS_FAULT_H
#define CHIP_FAULTS_FAULT_H

#include "base/text.h"
#include "chip/faults/edit.h"
#include "chip/os/check.h"
#include "chip/os/command.h"

enum fault_mode {
	MODE_SOUND,
	/* For a CHECK_. */
	MODE_SKIPPED, /* it always passes; an ACTION_ is left out */
	MODE_ALWAYS_FAILS,
	MODE_INVERTED,
	MODE_OTHER_STATUS,     /* if it fails, the answer is `status` */
	MODE_TOO_LATE,         /* the same, but the command has taken effect by then */
	MODE_ENDS_SESSION,     /* if it fails, the session keys are deleted after the answer */
	MODE_REFUSED,          /* it always fails, and the answer is `status` */
	MODE_REFUSED_IN_PLAIN, /* the same, and the session ends before the answer */
			       /* For an ACTION_. */
	MODE_TOO_EARLY,        /* it is done before the checks that guard it */
	/* For a VALUE_. */
	MODE_REPLACED, /* by `value` */
	MODE_OFF_BY,   /* `value`, but never below zero */
	/* For DATA_. */
	MODE_EDITED, /* by `edit` */
};

enum session_stage {
	AT_ANY_TIME,
	AFTER_CHIP_AUTHENTICATION,
	AFTER_LINK_CERTIFICATE
};

/* Narrows a fault. What is left zero narrows nothing. A set has a BIT() for each member. */
struct fault_scope {
	struct command_pattern command;
	bool in_session;
	bool outside_session;
	unsigned protocols;
	unsigned mappings; /* of the PACE that is running */
	unsigned issuers;  /* the roles in the certificate or key at hand */
	unsigned holders;
	unsigned terminals; /* the type that PACE has announced */
	enum session_stage after;
	uint64_t with_rights; /* that the terminal has gained */
	uint64_t without_rights;
	const char *file;
};

struct fault {
	const char *name;
	const char *description;
	enum check check;
	enum fault_mode mode;
	bool is_broad; /* it stops a run or fails much of it, so it counts for no single case */
	enum status status; /* these three as the mode needs them */
	int64_t value;
	struct edit edit;
	struct fault_scope only;
	const char *ics;         /* a statement under which it shows */
	const char *detected_by; /* for fault_next_detection(); the chip never reads these two */
};

/* A case that fails when it is run alone, and the step at which it does. Starts as zeros. */
struct detection {
	struct label case_id;
	unsigned step;
	unsigned taken; /* of the range that it is in */
};

/* NULL beyond the last, and for an unknown name. */
const struct fault *fault_at(size_t index);
const struct fault *fault_by_name(const char *name);

/*
 * Takes the next case from words such as "J_3:2", "LDS_F_1:5" or "9303_B_1-18:1". A unit alone is
 * one of ISO7816, and after "9303_" one of DOC9303_ISO7816.
 */
bool fault_next_detection(const char **list, struct detection *detection);

#endif
