#include "runner/suite/suite.h"

#include <stdlib.h>

#include "base/memory.h"

static const char *const access_names[ACCESS_COUNT] = {
	[ACCESS_BAC] = "BAC", [ACCESS_PACE] = "PACE"
};

const char *access_name(enum access access)
{
	return access_names[access];
}

static const char *const ephemeral_names[EPHEMERAL_COUNT] = {
	"valid",       "short-x", "high-x",    "short-y",     "high-y",
	"other-curve", "zero",    "off-curve", "above-prime",
};

const char *ephemeral_name(enum ephemeral ephemeral)
{
	return ephemeral_names[ephemeral];
}

static enum access read_access(const xmlNode *element)
{
	return (enum access)xml_choice(element, "protocol", access_names, ACCESS_COUNT);
}

static enum demand read_demand(const xmlNode *element, const char *name)
{
	static const char *const demands[] = { [DEMAND_ABSENT] = "absent",
					       [DEMAND_PRESENT] = "present",
					       [DEMAND_BLOCKED] = "blocked" };

	return (enum demand)xml_choice(element, name, demands, COUNT_OF(demands));
}

static struct gap read_gap(const xmlNode *element)
{
	static const char *const passwords[] = {
		[PASSWORD_CAN] = "CAN", [PASSWORD_PIN] = "PIN", [PASSWORD_PUK] = "PUK"
	};

	return (struct gap){
		(enum password_kind)xml_choice(element, "password", passwords, COUNT_OF(passwords)),
		xml_attribute(element, "dv"),
		xml_attribute(element, "terminal"),
	};
}

static struct preconditions read_preconditions(const xmlNode *element)
{
	const xmlNode *card = xml_child(element, "card");
	const xmlNode *open = xml_child(element, "open");
	const xmlNode *trust_points = xml_child(element, "read-trust-points");

	return (struct preconditions){
		.card = { read_demand(card, "pin"), read_demand(card, "key") },
		.called_id = xml_attribute(xml_child(element, "run-case"), "case"),
		.gap = read_gap(xml_child(element, "gap")),
		.select_esign = xml_child(element, "select-esign") != NULL,
		.open = open != NULL,
		.access = read_access(open),
		.allows_can = xml_attribute(open, "password") != NULL,
		.chip_authentication = xml_child(element, "chip-authentication") != NULL,
		.passive_authentication = xml_child(element, "passive-authentication") != NULL,
		.active_authentication = xml_child(element, "active-authentication") != NULL,
		.read_trust_points = trust_points != NULL,
		.primary = xml_attribute(trust_points, "primary"),
		.procedure_id = xml_attribute(xml_child(element, "perform"), "procedure"),
	};
}

static bool read_file_name(const xmlNode *element, const char *name, struct step *step,
			   struct error *error)
{
	if (lds_file_from_name(name, &step->file))
		return true;
	xml_error(error, element, "there is no file \"%s\"; allowed are", name);
	for (enum lds_file file = 0; file < FILE_COUNT; file++)
		error_set(error, "%s%s %s", error->text, file ? "," : "",
			  lds_file_info(file)->name);
	return false;
}

static bool read_select(const xmlNode *element, struct step *step, struct error *error)
{
	static const char *const directories[] = {
		[THE_APPLICATION] = "application",
		[THE_ESIGN_APPLICATION] = "esign-application",
		[THE_MASTER_FILE] = "master-file",
	};

	step->addressing =
		(enum addressing)xml_choice(element, "file", directories, COUNT_OF(directories));
	if (step->addressing != CURRENT_FILE)
		return true;
	step->addressing = BY_FID;
	return read_file_name(element, xml_attribute(element, "file"), step, error);
}

static bool read_read_binary(const xmlNode *element, struct step *step, struct error *error)
{
	const char *sfi = xml_attribute(element, "sfi");
	const char *fid = xml_attribute(element, "fid");

	step->odd = xml_flag(element, "odd");
	step->offset = xml_number(element, "offset", 0);
	step->le = xml_number(element, "le", 0);
	if (fid && (sfi || !step->odd))
		return xml_error(error, element, "fid needs odd=\"true\", and no sfi");
	if (!step->odd && step->offset > (sfi ? UINT8_MAX : INT16_MAX))
		return xml_error(error, element, "this offset needs odd=\"true\"");
	if (!sfi && !fid)
		return true;
	step->addressing = sfi ? BY_SFI : BY_FID;
	return read_file_name(element, sfi ? sfi : fid, step, error);
}

static bool read_set_key(const xmlNode *element, struct step *step, struct error *error)
{
	static const char *const sources[] = {
		[NAME_FIRST_TRUST_POINT] = "trust-point",
		[NAME_SECOND_TRUST_POINT] = "second-trust-point",
	};
	const char *key = xml_attribute(element, "key");

	step->tag = xml_hex_number(element, "tag", TAG_KEY_NAME);
	step->name_source =
		key ? (enum name_source)xml_choice(element, "key", sources, COUNT_OF(sources))
		    : NAME_RECALLED;
	if (step->name_source == NAME_OF_CERTIFICATE)
		step->certificates[0] = key;
	return (key != NULL) != (step->recalled_step != 0) ||
	       xml_error(error, element, "name the key with either key or as-in-step");
}

static bool read_verify_certificate(const xmlNode *element, struct step *step, struct error *error)
{
	(void)error;
	step->certificates[0] = xml_attribute(element, "name");
	step->tag = xml_hex_number(element, "body-tag", 0);
	step->signature_tag = xml_hex_number(element, "signature-tag", 0);
	return true;
}

static bool read_agreement(const xmlNode *element, struct step *step, struct error *error)
{
	(void)error;
	step->ephemeral =
		(enum ephemeral)xml_choice(element, "ephemeral", ephemeral_names, EPHEMERAL_COUNT);
	step->tag = xml_hex_number(element, "tag",
				   step->kind == STEP_SET_KAT ? TAG_EPHEMERAL_KEY : TAG_MECHANISM);
	step->invalid_key_id = xml_attribute(element, "key-id") != NULL;
	return true;
}

static bool read_apdu(const xmlNode *element, struct step *step, struct error *error)
{
	struct apdu apdu;

	return (text_parse_hex(xml_attribute(element, "bytes"), &step->bytes) &&
		apdu_decode(buffer_view(&step->bytes), &apdu)) ||
	       xml_error(error, element, "bytes must be a command APDU in hex");
}

/* For the kinds whose few attributes need no checks. */
static bool read_simple(const xmlNode *element, struct step *step, struct error *error)
{
	const unsigned challenge_size = 8;

	(void)error;
	step->le = xml_number(element, "le", challenge_size);
	step->signing_key = xml_attribute(element, "key");
	step->certificates[0] = xml_attribute(element, "first");
	step->certificates[1] = xml_attribute(element, "second");
	step->zero_fill = xml_flag(element, "zero-fill");
	step->unchanged = xml_flag(element, "unchanged");
	step->differs_from = xml_number(element, "differs-from", 0);
	step->preconditions = read_preconditions(element);
	if (step->kind == STEP_REOPEN)
		step->preconditions.access = read_access(element);
	return true;
}

static bool read_esign(const xmlNode *element, struct step *step, struct error *error)
{
	static const char *const operands[] = { "current", "new", "short", "wrong" };

	step->pin = (enum pin_operand)xml_choice(element, "pin", operands, COUNT_OF(operands));
	step->counts_down = xml_flag(element, "counts-down");
	step->until_blocked = xml_attribute(element, "repeat") != NULL;
	step->preconditions.called_id = xml_attribute(element, "case");
	return !step->counts_down || step->pin == OPERAND_WRONG ||
	       xml_error(error, element, "counts-down needs pin=\"wrong\"");
}

static const struct {
	const char *element;
	bool (*read)(const xmlNode *element, struct step *step, struct error *error);
} kinds[STEP_KIND_COUNT] = {
	[STEP_SELECT] = { "select", read_select },
	[STEP_READ_BINARY] = { "read-binary", read_read_binary },
	[STEP_SET_DST] = { "set-dst", read_set_key },
	[STEP_VERIFY_CERTIFICATE] = { "verify-certificate", read_verify_certificate },
	[STEP_SET_AT] = { "set-at", read_set_key },
	[STEP_GET_CHALLENGE] = { "get-challenge", read_simple },
	[STEP_EXTERNAL_AUTHENTICATE] = { "external-authenticate", read_simple },
	[STEP_SET_KAT] = { "set-kat", read_agreement },
	[STEP_SELECT_CA] = { "set-at-for-ca", read_agreement },
	[STEP_GENERAL_AUTHENTICATE] = { "general-authenticate", read_agreement },
	[STEP_LIVENESS] = { "liveness", read_simple },
	[STEP_APDU] = { "apdu", read_apdu },
	[STEP_REOPEN] = { "reopen", read_simple },
	[STEP_CHECK_TRUST_POINTS] = { "check-trust-points", read_simple },
	[STEP_RESET] = { "reset", read_simple },
	[STEP_RUN_CASE] = { "run-case", read_esign },
	[STEP_SET_PIN] = { "set-pin", read_esign },
	[STEP_CHANGE_PIN] = { "change-pin", read_esign },
	[STEP_VERIFY_PIN] = { "verify-pin", read_esign },
	[STEP_UNBLOCK_PIN] = { "unblock-pin", read_esign },
	[STEP_TERMINATE_PIN] = { "terminate-pin", read_esign },
	[STEP_GENERATE_KEY] = { "generate-key", read_esign },
	[STEP_TERMINATE_KEY] = { "terminate-key", read_esign },
	[STEP_COMPUTE_SIGNATURE] = { "compute-signature", read_esign },
	[STEP_VERIFY_SIGNATURE] = { "verify-signature", read_esign },
};

static void read_common(const xmlNode *element, struct step *step)
{
	static const char *const conditions[] = {
		[IF_PREVIOUS_PROTECTED] = "previous-protected",
		[IF_PREVIOUS_SUCCEEDED] = "previous-succeeded",
	};
	static const char *const changes[] = {
		[CHANGE_LAST_CHARACTER] = "last-character",
		[CHANGE_LAST_SIGNATURE_BYTE] = "last-signature-byte",
		[CHANGE_NO_SIGNATURE] = "no-signature",
		[CHANGE_NO_BODY] = "no-body",
		[CHANGE_BOUND_TO_DOCUMENT_NUMBER] = "bound-to-document-number",
	};
	static const char *const keys[] = { [KEYS_OLD] = "old", [KEYS_NEW] = "new" };
	enum answer_form form =
		step->kind == STEP_REOPEN ? ANSWER_ERRORS_EITHER_WAY : ANSWER_PROTECTED;

	step->number = xml_number(element, "n", 0);
	step->condition =
		(enum condition)xml_choice(element, "if", conditions, COUNT_OF(conditions));
	step->error_skips_rest = xml_attribute(element, "skip-rest") != NULL;
	step->plain = xml_attribute(element, "send") != NULL;
	step->has_class = xml_attribute(element, "class") != NULL;
	step->class_byte = (uint8_t)xml_hex_number(element, "class", 0);
	step->change = (enum change)xml_choice(element, "change", changes, COUNT_OF(changes));
	step->keys = (enum session_keys)xml_choice(element, "keys", keys, COUNT_OF(keys));
	step->recalled_step = xml_number(element, "as-in-step", 0);
	expectation_read(element, step->plain ? ANSWER_PLAIN : form, &step->expectation);
}

static bool read_step(const xmlNode *element, enum step_kind kind, struct command_case *test,
		      struct error *error)
{
	unsigned previous = test->info.steps;

	test->steps = memory_grow(test->steps, test->step_count, sizeof(*test->steps));
	struct step *step = &test->steps[test->step_count++];
	step->kind = kind;
	read_common(element, step);
	if (!kinds[kind].read(element, step, error))
		return false;
	if (kind == STEP_RESET) {
		if (!xml_child(element, NULL))
			step->preconditions = test->given;
		step->preconditions.primary = NULL; /* the case may have changed it by now */
		step->preconditions.called_id = NULL;
		if (!xml_attribute(element, "n"))
			return true;
	}
	test->info.steps = step->number;
	if (step->number == 0 || (step->number != previous && step->number != previous + 1))
		return xml_error(error, element, "step %u cannot follow step %u", step->number,
				 previous);
	return (step->recalled_step < step->number && step->differs_from < step->number) ||
	       xml_error(error, element, "as-in-step and differs-from must name an earlier step");
}

static unsigned read_each(const char *words)
{
	static const char *const names[] = { "access-protocol", "pace-info", "3des-key",
					     "ca-info" };
	unsigned each = 0;
	struct label word;

	while (words && text_next_word(&words, &word)) {
		for (size_t i = 0; i < COUNT_OF(names); i++)
			each |= text_equal(word.text, names[i]) ? 1U << i : 0;
	}
	return each;
}

static struct control_use read_use(const xmlNode *element)
{
	return (struct control_use){
		.is_control = text_equal(xml_name(element), "control"),
		.comes_before = text_equal(xml_attribute(element, "when"), "before"),
		.is_fresh = xml_flag(element, "fresh"),
		.on_failure = text_equal(xml_attribute(element, "failure"), "finding")
				      ? CONTROL_FINDING
				      : CONTROL_VOIDS_PASS,
	};
}

static bool check_card_use(const xmlNode *element, const struct command_case *test,
			   struct error *error)
{
	const struct preconditions *given = &test->given;
	bool changes = given->card.pin || given->card.key || given->called_id ||
		       given->gap.password > PASSWORD_CAN;
	bool uses = given->gap.password != 0;

	for (const struct step *step = test->steps; step < test->steps + test->step_count; step++) {
		changes |= step->kind >= STEP_RUN_CASE ||
			   step->preconditions.gap.password > PASSWORD_CAN;
		uses |= step->preconditions.gap.password != 0;
	}
	if ((uses || changes) && !features_parse(test->info.profiles).has[FEATURE_ESIGN])
		return xml_error(error, element,
				 "what is for signature cards needs the profile eSign");
	return !changes || test->info.irreversible ||
	       xml_error(error, element,
			 "whatever uses a PIN, the PUK or the signature key needs "
			 "irreversible=\"true\"");
}

static bool read_case(const xmlNode *element, struct command_case *test, struct error *error)
{
	test->purpose = xml_text(xml_child(element, "purpose"));
	test->reading = xml_text(xml_child(element, "reading"));
	test->info = (struct case_info){
		.id = xml_attribute(element, "id"),
		.standard = xml_attribute(element->parent, "standard"),
		.version = xml_attribute(element, "version"),
		.purpose = test->purpose,
		.reading = test->reading,
		.profiles = xml_attribute(element, "profiles"),
		.irreversible = xml_flag(element, "irreversible"),
	};
	test->is_procedure = !text_equal(xml_name(element), "case");
	test->use = read_use(element);
	test->each = read_each(xml_attribute(element, "each"));
	test->control_ids = xml_attribute(element, "controls");
	test->after = xml_attribute(element, "after");
	test->given = read_preconditions(xml_child(element, "given"));
	for (const xmlNode *node = xml_child(element, NULL); node; node = xml_next(node, NULL)) {
		for (enum step_kind kind = 0; kind < STEP_KIND_COUNT; kind++) {
			if (text_equal(xml_name(node), kinds[kind].element) &&
			    !read_step(node, kind, test, error))
				return false;
		}
	}
	return (test->info.steps > 0 ||
		xml_error(error, element, "a case needs a numbered step")) &&
	       check_card_use(element, test, error);
}

bool suite_load(const char *path, struct xml_schema *schema, struct suite *suite,
		struct error *error)
{
	*suite = (struct suite){ 0 };
	if (!xml_load_with(path, schema, &suite->file, error))
		return false;
	for (const xmlNode *node = xml_child(suite->file.root, NULL); node;
	     node = xml_next(node, NULL)) {
		suite->cases = memory_grow(suite->cases, suite->count, sizeof(*suite->cases));
		if (!read_case(node, &suite->cases[suite->count++], error))
			return false;
	}
	return true;
}

void suite_free(struct suite *suite)
{
	for (size_t i = 0; i < suite->count; i++) {
		struct command_case *test = &suite->cases[i];

		for (size_t j = 0; j < test->step_count; j++) {
			expectation_free(&test->steps[j].expectation);
			buffer_free(&test->steps[j].bytes);
		}
		free(test->steps);
		free(test->purpose);
		free(test->reading);
		free(test->profile_text);
		profile_list_free(&test->profiles);
	}
	free(suite->cases);
	xml_free(&suite->file);
	*suite = (struct suite){ 0 };
}
