/* Defects that a real chip could have. The simulated one has at most one at a time. */
#ifndef CHIP_FAULT_H
#define CHIP_FAULT_H

#include <stdbool.h>

enum fault {
	FAULT_NONE,
	FAULT_BIOMETRICS_OPEN_AFTER_CA,
	FAULT_CVCA_READABLE_IN_PLAIN,
	FAULT_WRONG_MAC_ON_ERRORS,
	FAULT_PLAIN_ERRORS,
	FAULT_SESSION_SURVIVES_PLAIN,
	FAULT_CLASS_IGNORED,
	FAULT_CERTIFICATE_SIGNATURE_IGNORED,
	FAULT_ENVELOPES_IGNORED,
	FAULT_ROLES_IGNORED,
	FAULT_KEY_SIZE_IGNORED,
	FAULT_EXPIRY_IGNORED,
	FAULT_FOREIGN_DATE_TRUSTED,
	FAULT_KEY_SURVIVES_RESET,
	FAULT_TERMINAL_SIGNATURE_IGNORED,
	FAULT_SHORT_CHALLENGE,
	FAULT_STATIC_BINDING,
	FAULT_DV_RIGHTS_IGNORED,
	FAULT_RIGHTS_SURVIVE_REOPENING,
	FAULT_NEWEST_TRUST_POINT_LAST,
	FAULT_COUNT,
};

struct fault_info {
	const char *name;
	const char *description;
	const char *ics;         /* a statement under which it shows */
	const char *detected_by; /* case ids, separated by spaces; each fails when run alone */
};

/* Not for FAULT_NONE. */
const struct fault_info *fault_info(enum fault fault);
bool fault_from_name(const char *name, enum fault *fault);

#endif
