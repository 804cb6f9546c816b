/* A file of command cases, as suites/suite.xsd describes it. */
#ifndef RUNNER_SUITE_SUITE_H
#define RUNNER_SUITE_SUITE_H

#include "base/xml_file.h"
#include "formats/eac/pace.h"
#include "formats/lds/lds.h"
#include "results/results.h"
#include "runner/suite/expectation.h"
#include "runner/suite/profile.h"

enum access {
	ACCESS_ANY,
	ACCESS_BAC,
	ACCESS_PACE,
	ACCESS_COUNT
};

/* What a case demands of a signature card's PIN or key. */
enum demand {
	DEMAND_NOTHING,
	DEMAND_ABSENT,
	DEMAND_PRESENT,
	DEMAND_BLOCKED
};

struct card_demand {
	enum demand pin;
	enum demand key;
};

#define START_OF_TEST_PLAN ((struct card_demand){ DEMAND_ABSENT, DEMAND_ABSENT })

/* A General Authentication Procedure, with the ids of its two certificates. */
struct gap {
	enum password_kind password; /* 0 for none */
	const char *dv;
	const char *terminal;
};

/* In the order in which they are established. */
struct preconditions {
	struct card_demand card;
	const char *called_id;             /* a case that is run first, or NULL */
	const struct command_case *called; /* the catalogue finds it */
	struct gap gap;
	bool select_esign;
	bool open;
	enum access access; /* ACCESS_ANY leaves it to the pass */
	bool allows_can;
	bool chip_authentication;
	bool passive_authentication;
	bool active_authentication;
	bool read_trust_points;
	const char *primary;                  /* a certificate id, or NULL */
	const char *procedure_id;             /* whose commands follow, or NULL */
	const struct command_case *procedure; /* the catalogue finds it */
};

enum step_kind {
	STEP_SELECT,
	STEP_READ_BINARY,
	STEP_SET_DST,
	STEP_VERIFY_CERTIFICATE,
	STEP_SET_AT,
	STEP_GET_CHALLENGE,
	STEP_EXTERNAL_AUTHENTICATE,
	STEP_SET_KAT,
	STEP_SELECT_CA,
	STEP_GENERAL_AUTHENTICATE,
	STEP_LIVENESS,
	STEP_APDU,
	STEP_REOPEN, /* from here on, not one command */
	STEP_CHECK_TRUST_POINTS,
	STEP_RESET,
	STEP_RUN_CASE, /* from here on, for signature cards */
	STEP_SET_PIN,
	STEP_CHANGE_PIN,
	STEP_VERIFY_PIN,
	STEP_UNBLOCK_PIN,
	STEP_TERMINATE_PIN,
	STEP_GENERATE_KEY,
	STEP_TERMINATE_KEY,
	STEP_COMPUTE_SIGNATURE,
	STEP_VERIFY_SIGNATURE,
	STEP_KIND_COUNT,
};

enum condition {
	ALWAYS,
	IF_PREVIOUS_PROTECTED,
	IF_PREVIOUS_SUCCEEDED
};

enum change {
	CHANGE_NONE,
	CHANGE_LAST_CHARACTER,
	CHANGE_LAST_SIGNATURE_BYTE,
	CHANGE_NO_SIGNATURE,
	CHANGE_NO_BODY,
	CHANGE_BOUND_TO_DOCUMENT_NUMBER,
};

/* The terminal's key in Chip Authentication. Those up to EPHEMERAL_HIGH_Y are valid. */
enum ephemeral {
	EPHEMERAL_VALID,
	EPHEMERAL_SHORT_X,
	EPHEMERAL_HIGH_X,
	EPHEMERAL_SHORT_Y,
	EPHEMERAL_HIGH_Y,
	EPHEMERAL_OTHER_CURVE,
	EPHEMERAL_ZERO,
	EPHEMERAL_OFF_CURVE,
	EPHEMERAL_ABOVE_PRIME,
	EPHEMERAL_COUNT,
};

/* Which session keys protect a command, once a case has agreed on new ones. */
enum session_keys {
	KEYS_PRESENT,
	KEYS_OLD,
	KEYS_NEW
};

/* The first two are the statement's: the one that the card has when a case starts, and the other.
 */
enum pin_operand {
	OPERAND_CURRENT,
	OPERAND_NEW,
	OPERAND_SHORT,
	OPERAND_WRONG
};

/* How a SELECT or READ BINARY names its file. */
enum addressing {
	CURRENT_FILE,
	BY_FID,
	BY_SFI,
	THE_APPLICATION,
	THE_ESIGN_APPLICATION,
	THE_MASTER_FILE
};

/* Where MSE:Set DST or MSE:Set AT takes the name of its key from. */
enum name_source {
	NAME_OF_CERTIFICATE,
	NAME_FIRST_TRUST_POINT,
	NAME_SECOND_TRUST_POINT,
	NAME_RECALLED
};

enum {
	STEP_NUMBER_LIMIT = 256
};

/* Each kind uses the fields that its element has attributes for. Strings belong to the suite. */
struct step {
	enum step_kind kind;
	unsigned number; /* as printed; 0 for a reset that is no step */
	enum condition condition;
	bool error_skips_rest;
	struct expectation expectation;

	bool plain;
	bool has_class;
	uint8_t class_byte;
	enum change change;
	unsigned recalled_step; /* 0 for none */
	unsigned differs_from;  /* the step whose challenge must not come again, or 0 */
	enum session_keys keys;
	enum ephemeral ephemeral;
	bool invalid_key_id;

	enum addressing addressing;
	enum lds_file file;
	bool odd;
	size_t offset;
	size_t le;

	enum name_source name_source;
	const char *certificates[2]; /* to send, to name, or to find in EF.CVCA */
	const char *signing_key;
	uint32_t tag; /* of the name or of the body */
	uint32_t signature_tag;
	bool zero_fill;
	bool unchanged;
	struct buffer bytes;
	struct preconditions
		preconditions; /* of a reset; a reopening has the access, and a call the case */

	enum pin_operand pin;
	bool counts_down;
	bool until_blocked;
};

/* What a case is repeated for. */
enum {
	EACH_ACCESS_PROTOCOL = 1 << 0,
	EACH_PACE_INFO = 1 << 1,
	EACH_3DES_KEY = 1 << 2,
	EACH_CA_INFO = 1 << 3,
};

enum {
	CASE_CONTROL_LIMIT = 4
};

struct control_use {
	bool is_control;
	bool comes_before;
	bool is_fresh; /* it runs for each case that names it, and with one access protocol */
	enum control_outcome on_failure;
};

struct command_case {
	struct case_info info;
	struct profile_list profiles; /* the catalogue finds them */
	bool is_procedure;            /* so is a control */
	struct control_use use;
	unsigned each;
	const char *control_ids;                                 /* separated by spaces, or NULL */
	const struct command_case *controls[CASE_CONTROL_LIMIT]; /* the catalogue finds them */
	const char *after; /* the case that must have passed, or NULL */
	struct preconditions given;
	struct step *steps;
	size_t step_count;
	char *purpose;
	char *reading;
	char *profile_text;
};

struct suite {
	struct xml_file file;
	const struct plan *plan; /* the catalogue sets it; NULL for a laboratory's own suite */
	struct command_case *cases;
	size_t count;
};

/* The caller frees `suite` in either case. */
bool suite_load(const char *path, struct xml_schema *schema, struct suite *suite,
		struct error *error);
void suite_free(struct suite *suite);

const char *access_name(enum access access);
const char *ephemeral_name(enum ephemeral ephemeral);

#endif
