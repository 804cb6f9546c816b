/* Holds the reason that a verifier gives for a rejection against the defect of the seal. */
#ifndef SEAL_RULES_REASON_H
#define SEAL_RULES_REASON_H

#include "seal/rules/defect.h"

enum agreement {
	REASON_ABSENT,    /* nothing, or no more than "invalid" */
	REASON_EXACT,     /* it names the part of the seal and what is wrong with it */
	REASON_GENERAL,   /* it is right, but would be for other defects too */
	REASON_UNCLEAR,   /* somebody must read it */
	REASON_OTHER,     /* it names something that is not wrong */
	REASON_READ_ERROR /* the bar code was not decoded */
};

enum agreement reason_compare(const char *reason, struct defect defect);

#endif
