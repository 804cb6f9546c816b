/*
 * The places at which the chip can have a defect. Its code names the place and says what is right;
 * a row in faults/ says what goes wrong there. Without such a row, these calls change nothing.
 */
#ifndef CHIP_OS_CHECK_H
#define CHIP_OS_CHECK_H

#include "base/bytes.h"
#include "formats/iso7816/status.h"

struct chip;

/*
 * The prefix tells which call takes the name: CHECK_ is a condition, ACTION_ something that the
 * chip does, VALUE_ a number that it works with, and DATA_ bytes that it reads, keeps or sends.
 */
enum check {
	/* Commands and secure messaging. */
	CHECK_HAS_ACCESS_CONTROL,
	CHECK_COMMAND_SUPPORTED,
	CHECK_CLASS,
	VALUE_CLASS_BITS,        /* those that may be set in a plain class byte */
	CHECK_COMMAND_PROTECTED, /* inside a session */
	ACTION_END_SESSION_ON_PLAIN,
	CHECK_SM_HAS_MAC,
	CHECK_SM_MAC,
	CHECK_SM_COUNTER, /* against a MAC that fits the next value */
	ACTION_END_SESSION_ON_SM_ERROR,
	ACTION_USE_ODD_CRYPTOGRAM,
	CHECK_OBJECT_TAG, /* while a data object is looked for */
	DATA_REPLY,       /* of a command that succeeds, before it is protected */
	DATA_PROTECTED_ERROR,
	ACTION_DELETE_OLD_KEYS, /* these two when new session keys take over */
	ACTION_RESET_COUNTER,

	/* The session. */
	ACTION_FORGET_IMPORTED_KEY,
	ACTION_FORGET_RIGHTS,
	ACTION_FORGET_CHALLENGE,
	VALUE_SHORTEST_CHALLENGE,
	DATA_CHALLENGE,
	DATA_CHIP_ID, /* as it comes from the MRZ */
	ACTION_BIND_TO_PACE_KEY,
	DATA_TERMINAL_KEY, /* the ephemeral one, as a command that succeeds leaves it */

	/* Files. */
	DATA_FILE, /* as it is personalised */
	VALUE_FILE_SFI,
	CHECK_FILE_FOUND, /* for a command that may have it, if it is there */
	CHECK_SELECT_NAMES_FILE,
	CHECK_FILE_EXISTS,
	ACTION_ENTER_APPLICATION,
	ACTION_OMIT_FCI,
	CHECK_FILE_IS_PUBLIC,
	CHECK_GUARDED_FILE_ACCESS, /* the whole rule of a file that needs rights */
	VALUE_FILE_RIGHTS,         /* that a terminal needs, for a file that needs any */
	CHECK_FILE_RIGHTS,
	CHECK_READ_RIGHTS, /* READ BINARY asks for them */
	CHECK_READ_OFFSET,
	VALUE_READ_SIZE,
	ACTION_WRAP_ODD_READ,
	DATA_CVCA_NAMES,
	ACTION_FILL_CVCA,
	VALUE_CVCA_FILL,

	/* Basic Access Control. */
	CHECK_BAC_HAS_CHALLENGE,
	CHECK_BAC_CRYPTOGRAM,
	CHECK_BAC_MAC,

	/* MSE:Set AT for PACE. Where one of the first three is missed, the chip takes its default.
	 */
	CHECK_PACE_HAS_MECHANISM,
	CHECK_PACE_MECHANISM_OFFERED,
	CHECK_PACE_PARAMETERS_OFFERED,
	CHECK_PACE_TAKES_PARAMETER_ID, /* these two, whether or not the id is needed */
	CHECK_PACE_TAKES_NO_PARAMETER_ID,
	CHECK_PACE_HAS_PASSWORD,
	CHECK_PACE_PASSWORD_SIZE,
	CHECK_PACE_PASSWORD_KNOWN,
	DATA_PACE_CAN,

	/* The form of each GENERAL AUTHENTICATE, and their order. */
	CHECK_PACE_HAS_TEMPLATE,
	CHECK_PACE_TEMPLATE_TAG,
	CHECK_PACE_OBJECT_TAG,
	CHECK_PACE_NO_STRAY_OBJECT,
	CHECK_PACE_CHAINED,
	CHECK_PACE_CHAIN_ENDS,
	CHECK_PACE_NO_SECOND_NONCE,
	ACTION_END_PACE_ON_OTHER_COMMAND,

	/* The mapping and the key agreement. */
	CHECK_PACE_SECOND_NONCE_SIZE,
	CHECK_PACE_POINT_FORMAT,
	DATA_PACE_MAPPING_X,
	DATA_PACE_MAPPING_Y,
	CHECK_PACE_MAPPING_KEY,
	DATA_PACE_KEY_X,
	DATA_PACE_KEY_Y,
	CHECK_PACE_KEY,

	/* The tokens of PACE. */
	ACTION_USE_PACE_KEYS,
	CHECK_PACE_TOKEN_COMPLETE,
	CHECK_PACE_TOKEN_ENDS,
	CHECK_PACE_TOKEN_INPUT,
	CHECK_PACE_TOKEN,
	CHECK_PACE_PROOF_DUE,
	DATA_PACE_STATIC_KEY,

	/* Active Authentication. */
	CHECK_AA_CHALLENGE_COMPLETE,
	CHECK_AA_CHALLENGE_ENDS,
	DATA_AA_CHALLENGE,
	VALUE_AA_HASH,
	ACTION_AA_RECOVERABLE_MESSAGE,
	ACTION_AA_DRAW_NONCE,

	/* Chip Authentication 1. */
	CHECK_CA_IN_SESSION,
	CHECK_CA_KEY_ID,
	DATA_CA_X, /* the coordinates of the terminal's point */
	DATA_CA_Y,
	CHECK_CA_KEY, /* the next four together */
	CHECK_CA_KEY_IN_GROUP,
	CHECK_CA_POINT_SIZE,
	CHECK_CA_POINT_FINITE,
	CHECK_CA_POINT_ON_CURVE,

	/* The choice of keys in Terminal Authentication. */
	VALUE_TRUST_POINTS_SEARCHED,
	CHECK_KEY_KNOWN,
	CHECK_KEY_SELECTED,

	/* Signatures, of certificates and of terminals. */
	CHECK_SIGNATURE,
	CHECK_SIGNATURE_SIZE,
	CHECK_RSA_SIGNATURE_RANGE,
	CHECK_ECDSA_R_RANGE,
	CHECK_ECDSA_S_RANGE,

	/* The form of a certificate. */
	DATA_CVC,
	CHECK_CVC_HAS_BODY,
	CHECK_CVC_HAS_SIGNATURE,
	CHECK_CVC_ENVELOPES, /* the next four together */
	CHECK_CVC_BODY_TAG,
	CHECK_CVC_BODY_LENGTH,
	CHECK_CVC_SIGNATURE_TAG,
	CHECK_CVC_SIGNATURE_LENGTH,

	/* Its fields. */
	CHECK_CVC_HAS_CHAT,
	CHECK_CVC_TERMINAL_TYPE,
	CHECK_CVC_HAS_EFFECTIVE_DATE,
	CHECK_CVC_HAS_EXPIRY,
	CHECK_CVC_DATE_DIGITS,
	CHECK_CVC_DATE_EXISTS,
	CHECK_CVC_DATE_ORDER,
	CHECK_CVC_HAS_KEY_OID,
	ACTION_READ_KEY_OID,
	CHECK_CVC_HAS_POINT,
	CHECK_CVC_HAS_MODULUS,
	CHECK_CVC_HAS_EXPONENT,
	CHECK_CVC_NO_STRAY_OBJECT,
	CHECK_CVC_KEY_SIZE,

	/* Its import. */
	CHECK_CVC_ROLE,
	CHECK_CVC_NOT_EXPIRED,
	ACTION_NARROW_RIGHTS,
	ACTION_CHANGE_ALGORITHM,
	CHECK_DATE_SOURCE,
	ACTION_MOVE_DATE,
	ACTION_STORE_KEY,
	VALUE_TRUST_POINT_REPLACED, /* 0 for the newer of two, 1 for the older */

	/* The terminal's proof. */
	CHECK_TERMINAL_ROLE,
	CHECK_HAS_CHALLENGE,
	ACTION_GRANT_RIGHTS,

	/* The eSign application. */
	VALUE_ESIGN_PASSWORDS, /* a bit for each password of PACE that admits to the command */
	CHECK_ESIGN_RIGHT,
	CHECK_ESIGN_PIN_EXISTS,
	CHECK_ESIGN_PIN_NOT_BLOCKED,
	CHECK_ESIGN_PIN_LENGTH,
	CHECK_ESIGN_NO_PIN,
	CHECK_ESIGN_NO_KEY,
	CHECK_ESIGN_KEY_HAS_PIN,
	VALUE_ESIGN_TRIES_LEFT,
	ACTION_ESIGN_STORE_TRIES,
	ACTION_ESIGN_REPLACE_PIN,
	ACTION_ESIGN_UNBLOCK_PIN,
	ACTION_ESIGN_ERASE_KEY,
	CHECK_ESIGN_MAY_SIGN, /* the right and the next one together */
	CHECK_ESIGN_PIN_VERIFIED,
	ACTION_ESIGN_SPEND_VERIFICATION,
	CHECK_ESIGN_INPUT_IS_HASH,

	CHECK_COUNT
};

/* Whether the chip goes on as if the condition held. */
bool chip_check(struct chip *chip, enum check check, bool holds);

/* A sound chip does each action, and none before the checks that guard it. */
bool chip_does(const struct chip *chip, enum check action);
bool chip_does_early(const struct chip *chip, enum check action);

uint64_t chip_value(const struct chip *chip, enum check check, uint64_t right);

/* True if the bytes were changed. */
bool chip_data(const struct chip *chip, enum check check, struct buffer *bytes);

/* Called once for each command: a check that failed in it may have left something to do. */
enum status chip_finish_checks(struct chip *chip, enum status status, struct buffer *reply);

#endif
