/* The commands of Terminal Authentication 1. */
#include "base/memory.h"
#include "base/tlv.h"
#include "formats/eac/bac.h"
#include "formats/iso7816/status.h"
#include "runner/interpreter/pass.h"
#include "runner/sample/password.h"
#include "terminal/protocols.h"

/* Where MSE:Set DST or MSE:Set AT takes the name of its key from. */
enum name_source {
	NAME_OF_CERTIFICATE,
	NAME_FIRST_TRUST_POINT,
	NAME_SECOND_TRUST_POINT,
	NAME_RECALLED
};

struct key_selection {
	enum name_source source;
	unsigned recalled_step;
	bool is_unknown; /* its last character is changed */
};

/* These are no edits: with its wrong lengths, a certificate may have no objects to find. */
struct certificate_part {
	bool is_left_out;
	uint32_t tag; /* 0 for its own */
};

struct certificate_parts {
	struct certificate_part body, signature;
};

struct challenge_request {
	size_t le;
	unsigned differs_from; /* the step whose challenge must not come again, or 0 */
};

struct signing {
	unsigned recalled_step; /* whose challenge is signed; 0 for the latest */
	bool is_bound_to_document_number;
};

static void release_buffer(void *state)
{
	buffer_free(state);
}

/* The latest that the chip gave. */
static const struct state_kind challenge_state = { sizeof(struct buffer), release_buffer };

static bool read_earlier_step(const xmlNode *element, const char *name, const struct step *step,
			      unsigned *number, struct error *error)
{
	*number = xml_number(element, name, 0);
	return *number < step->number ||
	       xml_error(error, element, "%s must name an earlier step", name);
}

static bool has_change(const xmlNode *element, const char *change)
{
	return text_equal(xml_attribute(element, "change"), change);
}

static void read_damaged_signature(const xmlNode *element, struct step *step)
{
	if (has_change(element, "last-signature-byte"))
		step_add_edit(step, (struct apdu_edit){ .kind = EDIT_LAST_BYTE },
			      ", signature damaged");
}

static bool parse_set_key(const xmlNode *element, struct step *step, struct error *error)
{
	static const char *const sources[] = {
		[NAME_FIRST_TRUST_POINT] = "trust-point",
		[NAME_SECOND_TRUST_POINT] = "second-trust-point",
	};
	struct key_selection *selection = step_add_arguments(step, sizeof(*selection));
	const char *key = xml_attribute(element, "key");
	uint32_t tag = xml_hex_number(element, "tag", TAG_KEY_NAME);

	selection->is_unknown = has_change(element, "last-character");
	selection->source = NAME_RECALLED;
	if (key)
		selection->source =
			(enum name_source)xml_choice(element, "key", sources, COUNT_OF(sources));
	if (selection->source == NAME_OF_CERTIFICATE)
		step->inputs.certificates[0] = key;
	if (tag != TAG_KEY_NAME) {
		struct apdu_edit edit = { .kind = EDIT_TAG, .path = { TAG_KEY_NAME }, .depth = 1 };

		buffer_put_byte(&edit.bytes, (uint8_t)tag);
		step_add_edit(step, edit, label_format(" under the tag %02X", tag).text);
	}
	if (!read_earlier_step(element, "as-in-step", step, &selection->recalled_step, error))
		return false;
	return (key != NULL) != (selection->recalled_step != 0) ||
	       xml_error(error, element, "name the key with either key or as-in-step");
}

static bool is_known_name(const struct pass_context *pass, struct view name)
{
	const struct certset *set = pass->sample->set;
	struct trust_point_names points = lds_read_cvca(buffer_view(&pass->memory.cvca));

	for (size_t i = 0; set && i < set->recipes.count; i++) {
		if (view_equal(name, certset_holder(set, &set->certificates[i])))
			return true;
	}
	return view_equal(name, points.name[0]) || view_equal(name, points.name[1]);
}

/* The result must be no key's name, or the chip would be right to accept it. */
static void change_last_character(const struct pass_context *pass, struct buffer *name)
{
	for (const char *candidate = "XYZWVU"; *candidate; candidate++) {
		if (name->at[name->size - 1] == (uint8_t)*candidate)
			continue;
		name->at[name->size - 1] = (uint8_t)*candidate;
		if (!is_known_name(pass, buffer_view(name)))
			return;
	}
}

static struct view find_name(const struct pass_context *pass, const struct step *step)
{
	const struct key_selection *selection = step->arguments;
	struct trust_point_names points = lds_read_cvca(buffer_view(&pass->memory.cvca));

	if (selection->source == NAME_OF_CERTIFICATE)
		return pass_holder(pass, step->inputs.certificates[0]);
	if (selection->source == NAME_RECALLED)
		return buffer_view(&pass->memory.by_step[selection->recalled_step]);
	return points.name[selection->source == NAME_SECOND_TRUST_POINT];
}

static bool finish(struct command *command, enum instruction ins, uint16_t p1p2)
{
	command->apdu = (struct apdu){ .ins = (uint8_t)ins,
				       .p1p2 = p1p2,
				       .data = buffer_view(&command->storage) };
	return true;
}

static bool build_set_key(struct pass_context *pass, const struct step *step, uint16_t p1p2,
			  struct command *command)
{
	const struct key_selection *selection = step->arguments;
	struct buffer *name = &pass->memory.by_step[step->number];

	buffer_set(name, find_name(pass, step));
	command->action = label_format("MSE:Set %s", p1p2 == SET_DST ? "DST" : "AT");
	if (name->size == 0)
		return terminal_fail(pass->terminal, FAILURE_HARNESS,
				     "the key's name is not in EF.CVCA or an earlier step");
	if (selection->is_unknown)
		change_last_character(pass, name);
	tlv_put(&command->storage, TAG_KEY_NAME, buffer_view(name));
	command->action = label_format("%s with %s", command->action.text,
				       label_text(buffer_view(name)).text);
	return finish(command, INS_MANAGE_ENVIRONMENT, p1p2);
}

static bool build_set_dst(struct pass_context *pass, const struct step *step,
			  struct command *command)
{
	return build_set_key(pass, step, SET_DST, command);
}

static bool build_set_at(struct pass_context *pass, const struct step *step,
			 struct command *command)
{
	return build_set_key(pass, step, SET_AT_FOR_TERMINAL, command);
}

static struct certificate_part read_part(const xmlNode *element, const char *name,
					 struct step *step)
{
	const struct certificate_part part = {
		has_change(element, label_format("no-%s", name).text),
		xml_hex_number(element, label_format("%s-tag", name).text, 0)
	};

	if (part.is_left_out)
		step_add_words(step, label_format(", %s left out", name).text);
	return part;
}

static bool parse_verify_certificate(const xmlNode *element, struct step *step, struct error *error)
{
	struct certificate_parts *parts = step_add_arguments(step, sizeof(*parts));

	(void)error;
	step->inputs.certificates[0] = xml_attribute(element, "name");
	read_damaged_signature(element, step);
	parts->body = read_part(element, "body", step);
	parts->signature = read_part(element, "signature", step);
	if (parts->body.tag || parts->signature.tag)
		step_add_words(step, ", a tag changed");
	return true;
}

static enum chip_effect effect_of_certificate(const struct step *step, const struct certset *set)
{
	const struct set_certificate *certificate = step_certificate(step, set);

	if (certificate && certset_effect(set, certificate) != EFFECT_NONE)
		return CHIP_EFFECT_PERMANENT;
	return CHIP_EFFECT_SESSION;
}

static bool could_move_date(const struct certset *set, const struct cvc *cvc)
{
	struct date effective;

	return !cvc_parse_date(cvc->field[CVC_EFFECTIVE], &effective) ||
	       date_compare(effective, set->anchor.effective) > 0;
}

/* Both tags of a certificate have two bytes. */
static void put_part(struct certificate_part part, struct view object, struct buffer *out)
{
	if (part.is_left_out)
		return;
	if (part.tag != 0)
		buffer_put_number(out, part.tag, 2);
	buffer_put(out, view_after(object, part.tag ? 2 : 0));
}

static bool build_verify_certificate(struct pass_context *pass, const struct step *step,
				     struct command *command)
{
	const struct certset *set = pass->sample->set;
	const struct cvc *cvc = &step_certificate(step, set)->cvc;
	const struct certificate_parts *parts = step->arguments;

	put_part(parts->body, cvc->body, &command->storage);
	put_part(parts->signature, view_after(cvc->content, cvc->body.size), &command->storage);
	pass->sent_late_certificate |= could_move_date(set, cvc);
	command->action =
		label_format("PSO:Verify Certificate with %s", step->inputs.certificates[0]);
	return finish(command, INS_SECURITY_OPERATION, VERIFY_CERTIFICATE);
}

static bool parse_get_challenge(const xmlNode *element, struct step *step, struct error *error)
{
	struct challenge_request *request = step_add_arguments(step, sizeof(*request));

	request->le = xml_number(element, "le", CHALLENGE_SIZE);
	return read_earlier_step(element, "differs-from", step, &request->differs_from, error);
}

static bool build_get_challenge(struct pass_context *pass, const struct step *step,
				struct command *command)
{
	const struct challenge_request *request = step->arguments;

	(void)pass;
	command->apdu = (struct apdu){ .ins = INS_GET_CHALLENGE, .le = request->le };
	command->action = label_format("GET CHALLENGE for %zu bytes", request->le);
	return true;
}

static void receive_challenge(struct pass_context *pass, const struct step *step,
			      struct step_outcome *outcome)
{
	const struct challenge_request *request = step->arguments;
	struct view challenge = buffer_view(&pass->terminal->response.data);

	if (pass->terminal->response.status != SW_OK)
		return;
	buffer_set(pass_state(pass, &challenge_state), challenge);
	buffer_set(&pass->memory.by_step[step->number], challenge);
	if (outcome->verdict == VERDICT_PASS && request->differs_from &&
	    view_equal(challenge, buffer_view(&pass->memory.by_step[request->differs_from]))) {
		outcome->verdict = VERDICT_FAIL;
		outcome->expected = label_format("a new challenge");
		outcome->observed = label_format("that of step %u again", request->differs_from);
	}
}

static bool parse_external_authenticate(const xmlNode *element, struct step *step,
					struct error *error)
{
	struct signing *signing = step_add_arguments(step, sizeof(*signing));

	step->inputs.key = xml_attribute(element, "key");
	signing->is_bound_to_document_number = has_change(element, "bound-to-document-number");
	if (signing->is_bound_to_document_number)
		step_add_words(step, ", bound to the document number");
	read_damaged_signature(element, step);
	return read_earlier_step(element, "as-in-step", step, &signing->recalled_step, error);
}

static bool build_external_authenticate(struct pass_context *pass, const struct step *step,
					struct command *command)
{
	const struct signing *signing = step->arguments;
	const struct set_key *key = certset_key(pass->sample->set, step->inputs.key);
	const struct buffer *challenge = pass_state(pass, &challenge_state);
	struct view chip_id = NO_BYTES;
	struct buffer message = { 0 };

	if (signing->recalled_step)
		challenge = &pass->memory.by_step[signing->recalled_step];
	if (signing->is_bound_to_document_number && !sample_needs_mrz(pass->sample))
		return false;
	if (signing->is_bound_to_document_number)
		chip_id = view_of_text(pass->sample->mrz.number);
	command->action = label_format("EXTERNAL AUTHENTICATE with %s", step->inputs.key);
	terminal_put_ta_message(pass->terminal, chip_id, buffer_view(challenge), &message);
	bool ok = terminal_sign(pass->terminal, key->private_key, key->scheme,
				buffer_view(&message), &command->storage);
	buffer_free(&message);
	return ok && finish(command, INS_EXTERNAL_AUTHENTICATE, 0);
}

static const struct step_attribute set_key_attributes[] = {
	{ "key", .type = "xs:token" },
	{ "as-in-step", .type = "xs:unsignedByte" },
	{ "change", .choices = "last-character" },
	{ "tag", .type = "Byte" },
	{ 0 },
};

const struct step_type terminal_authentication_steps[] = {
	{ .name = "set-dst",
	  .attributes = set_key_attributes,
	  .effect = CHIP_EFFECT_SESSION,
	  .only_selects = true,
	  .parse = parse_set_key,
	  .build = build_set_dst },
	{ .name = "verify-certificate",
	  .attributes = STEP_ATTRIBUTES(
		  { "name", .type = "Id", .is_required = true },
		  { "change", .choices = "last-signature-byte no-signature no-body" },
		  { "body-tag", .type = "TwoBytes" }, { "signature-tag", .type = "TwoBytes" }),
	  .effect = CHIP_EFFECT_PERMANENT,
	  .effect_of = effect_of_certificate,
	  .sends_certificate = true,
	  .parse = parse_verify_certificate,
	  .build = build_verify_certificate },
	{ .name = "set-at",
	  .attributes = set_key_attributes,
	  .effect = CHIP_EFFECT_SESSION,
	  .parse = parse_set_key,
	  .build = build_set_at },
	{ .name = "get-challenge",
	  .attributes = STEP_ATTRIBUTES({ "le", .type = "xs:unsignedByte" },
					{ "differs-from", .type = "xs:unsignedByte" }),
	  .effect = CHIP_EFFECT_SESSION,
	  .parse = parse_get_challenge,
	  .build = build_get_challenge,
	  .receive = receive_challenge },
	{ .name = "external-authenticate",
	  .attributes = STEP_ATTRIBUTES(
		  { "key", .type = "Id", .is_required = true },
		  { "as-in-step", .type = "xs:unsignedByte" },
		  { "change", .choices = "last-signature-byte bound-to-document-number" }),
	  .effect = CHIP_EFFECT_SESSION,
	  .parse = parse_external_authenticate,
	  .build = build_external_authenticate },
	{ 0 },
};
