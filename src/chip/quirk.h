/* Ways in which chips differ, which a run must cope with. The simulated one can have any set. */
#ifndef CHIP_QUIRK_H
#define CHIP_QUIRK_H

#include <stdint.h>

#include "base/error.h"

enum quirk {
	/* Branches: what the standards leave to the chip. */
	QUIRK_PROTECTED_SELECT_REFUSED,
	QUIRK_PLAIN_SELECT_ACCEPTED,
	QUIRK_APPLICATION_NEEDS_PACE,
	QUIRK_MASTER_FILE_REFUSED_IN_SESSION,
	QUIRK_UNKNOWN_KEY_ACCEPTED,
	QUIRK_FAILURES_AS_6300,
	QUIRK_FAILURES_AS_CHECKING_ERRORS,
	QUIRK_WRONG_CLASS_ENDS_SESSION,
	QUIRK_SECOND_OPENING_REFUSED,
	QUIRK_SECOND_OPENING_ENDS_SESSION,
	QUIRK_CHALLENGE_NEEDS_KEY,
	QUIRK_SECOND_CHALLENGE_REFUSED,
	QUIRK_SHORT_CHALLENGE_GIVEN,
	QUIRK_PLAIN_CA_ANSWERED,
	QUIRK_CA_INFO_LEFT_OUT,
	QUIRK_EXPIRED_TRUST_POINT_REMOVED,
	QUIRK_TRUST_POINT_NAME_REFUSED,
	QUIRK_ABSENT_FILE_ENDS_SESSION,
	QUIRK_PACE_SELECTS_MASTER_FILE,
	QUIRK_ABORT_SELECTS_MASTER_FILE,
	/* Habits of real chips and readers. Only a case that is about the habit itself may fail. */
	QUIRK_READER_REFUSES_EXTENDED,
	QUIRK_EXTENDED_LENGTH_REFUSED,
	QUIRK_LE_ZERO_REFUSED,
	QUIRK_LE_ZERO_WARNS,
	QUIRK_READS_192_BYTES,
	QUIRK_EXACT_LE_DEMANDED,
	QUIRK_ANSWERS_IN_PIECES,
	QUIRK_ENDLESS_PIECES,
	QUIRK_LONG_SIGNATURE_CUT,
	QUIRK_SIGNATURE_NEEDS_SHORT_LE,
	QUIRK_SHORT_EPHEMERAL_KEYS,
	QUIRK_SHORT_SECRETS,
	QUIRK_SHORT_SIGNATURES,
	QUIRK_PARAMETER_ID_DEMANDED,
	QUIRK_INDEFINITE_SOD,
	QUIRK_WRONG_RECORD_LENGTH,
	QUIRK_OUTER_STATUS_9000,
	QUIRK_COUNT,
};

struct quirk_info {
	const char *name;
	const char *description;
};

const struct quirk_info *quirk_info(enum quirk quirk);

/* A set has a bit for each. `names` are separated by spaces, and may be NULL. */
bool quirks_parse(const char *names, uint64_t *set, struct error *error);

/* The caller frees the names. */
char *quirks_text(uint64_t set);

#endif
