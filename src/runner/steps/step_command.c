/* From a step to its command. Nothing is added that the step does not ask for. */
#include "base/tlv.h"
#include "formats/eac/bac.h"
#include "formats/iso7816/command_name.h"
#include "runner/engine/execution.h"
#include "terminal/commands.h"

typedef bool builder(struct execution *execution, const struct step *step, struct command *command);

static bool finish(struct command *command, enum instruction ins, uint16_t p1p2)
{
	command->apdu = (struct apdu){ .ins = (uint8_t)ins,
				       .p1p2 = p1p2,
				       .data = buffer_view(&command->storage) };
	return true;
}

static bool build_select(struct execution *execution, const struct step *step,
			 struct command *command)
{
	const char *name = lds_file_info(step->file)->name;

	if (step->addressing == THE_APPLICATION) {
		name = "the ePassport application";
		command->apdu = command_select_application(&command->storage);
	} else if (step->addressing == THE_ESIGN_APPLICATION) {
		name = "the eSign application";
		command->apdu = command_select_esign(&command->storage);
	} else if (step->addressing == THE_MASTER_FILE) {
		name = "the master file";
		command->apdu = command_select_master_file();
	} else {
		command->apdu = command_select_file(
			sample_address(execution->sample, step->file).fid, &command->storage);
	}
	command->action = label_format("SELECT of %s", name);
	return true;
}

static bool build_read_binary(struct execution *execution, const struct step *step,
			      struct command *command)
{
	struct file_address address = sample_address(execution->sample, step->file);
	const char *name = step->odd ? "odd READ BINARY" : "READ BINARY";
	uint16_t file = step->addressing == BY_SFI ? address.sfi : address.fid;

	command->action = label_format("%s of %s by %s", name, lds_file_info(step->file)->name,
				       step->addressing == BY_SFI ? "SFI" : "FID");
	if (step->addressing == CURRENT_FILE) {
		file = 0;
		command->action = label_format("%s at offset %zu", name, step->offset);
	}
	if (step->odd)
		command->apdu = command_read_odd(file, step->offset, step->le, &command->storage);
	else
		finish(command, INS_READ_BINARY,
		       (uint16_t)((file ? READ_BY_SFI | (size_t)file << 8 : 0) | step->offset));
	command->apdu.le = step->le;
	return true;
}

static bool is_known_name(const struct execution *execution, struct view name)
{
	const struct certset *set = execution->sample->set;
	struct trust_point_names points = lds_read_cvca(buffer_view(&execution->cvca));

	for (size_t i = 0; set && i < set->recipes.count; i++) {
		if (view_equal(name, certset_holder(set, &set->certificates[i])))
			return true;
	}
	return view_equal(name, points.name[0]) || view_equal(name, points.name[1]);
}

/* The result must be no key's name, or the chip would be right to accept it. */
static void change_last_character(const struct execution *execution, struct buffer *name)
{
	for (const char *candidate = "XYZWVU"; *candidate; candidate++) {
		if (name->at[name->size - 1] == (uint8_t)*candidate)
			continue;
		name->at[name->size - 1] = (uint8_t)*candidate;
		if (!is_known_name(execution, buffer_view(name)))
			return;
	}
}

static struct view find_name(const struct execution *execution, const struct step *step)
{
	const struct certset *set = execution->sample->set;
	struct trust_point_names points = lds_read_cvca(buffer_view(&execution->cvca));

	if (step->name_source == NAME_OF_CERTIFICATE)
		return certset_holder(set, certset_certificate(set, step->certificates[0]));
	if (step->name_source == NAME_RECALLED)
		return buffer_view(&execution->remembered[step->recalled_step]);
	return points.name[step->name_source == NAME_SECOND_TRUST_POINT];
}

static bool build_set_key(struct execution *execution, const struct step *step,
			  struct command *command)
{
	struct buffer *name = &execution->remembered[step->number];
	bool is_dst = step->kind == STEP_SET_DST;

	buffer_set(name, find_name(execution, step));
	command->action = label_format("MSE:Set %s", is_dst ? "DST" : "AT");
	if (name->size == 0)
		return terminal_fail(&execution->sample->terminal, FAILURE_HARNESS,
				     "the key's name is not in EF.CVCA or an earlier step");
	if (step->change == CHANGE_LAST_CHARACTER)
		change_last_character(execution, name);
	tlv_put(&command->storage, step->tag, buffer_view(name));
	command->action = label_format("%s with %s", command->action.text,
				       label_text(buffer_view(name)).text);
	if (step->tag != TAG_KEY_NAME)
		command->action =
			label_format("%s under the tag %02X", command->action.text, step->tag);
	return finish(command, INS_MANAGE_ENVIRONMENT, is_dst ? SET_DST : SET_AT_FOR_TERMINAL);
}

static void change_last_byte(struct buffer *data)
{
	data->at[data->size - 1]++;
}

/* Both tags of a certificate have two bytes. */
static void put_retagged(struct buffer *out, struct view object, uint32_t tag)
{
	if (tag != 0)
		buffer_put_number(out, tag, 2);
	buffer_put(out, view_after(object, tag ? 2 : 0));
}

static bool could_move_date(const struct certset *set, const struct cvc *cvc)
{
	struct date effective;

	return !cvc_parse_date(cvc->field[CVC_EFFECTIVE], &effective) ||
	       date_compare(effective, set->anchor.effective) > 0;
}

static const char *change_note(enum change change)
{
	static const char *const notes[] = {
		[CHANGE_NONE] = "",
		[CHANGE_LAST_CHARACTER] = "",
		[CHANGE_LAST_SIGNATURE_BYTE] = ", signature damaged",
		[CHANGE_NO_SIGNATURE] = ", signature left out",
		[CHANGE_NO_BODY] = ", body left out",
		[CHANGE_BOUND_TO_DOCUMENT_NUMBER] = ", bound to the document number",
	};

	return notes[change];
}

static bool build_verify_certificate(struct execution *execution, const struct step *step,
				     struct command *command)
{
	const struct certset *set = execution->sample->set;
	const struct cvc *cvc = &certset_certificate(set, step->certificates[0])->cvc;

	if (step->change != CHANGE_NO_BODY)
		put_retagged(&command->storage, cvc->body, step->tag);
	if (step->change != CHANGE_NO_SIGNATURE)
		put_retagged(&command->storage, view_after(cvc->content, cvc->body.size),
			     step->signature_tag);
	if (step->change == CHANGE_LAST_SIGNATURE_BYTE)
		change_last_byte(&command->storage);
	execution->sent_late_certificate |= could_move_date(set, cvc);
	command->action = label_format("PSO:Verify Certificate with %s%s%s", step->certificates[0],
				       change_note(step->change),
				       step->tag || step->signature_tag ? ", a tag changed" : "");
	return finish(command, INS_SECURITY_OPERATION, VERIFY_CERTIFICATE);
}

static bool build_get_challenge(struct execution *execution, const struct step *step,
				struct command *command)
{
	(void)execution;
	command->apdu = (struct apdu){ .ins = INS_GET_CHALLENGE, .le = step->le };
	command->action = label_format("GET CHALLENGE for %zu bytes", step->le);
	return true;
}

static bool build_external_authenticate(struct execution *execution, const struct step *step,
					struct command *command)
{
	struct sample *sample = execution->sample;
	const struct set_key *key = certset_key(sample->set, step->signing_key);
	const struct buffer *challenge = step->recalled_step
						 ? &execution->remembered[step->recalled_step]
						 : &execution->challenge;
	bool rebound = step->change == CHANGE_BOUND_TO_DOCUMENT_NUMBER;
	struct buffer message = { 0 };

	command->action = label_format("EXTERNAL AUTHENTICATE with %s%s", step->signing_key,
				       change_note(step->change));
	terminal_put_ta_message(&sample->terminal,
				rebound ? view_of_text(sample->ics->mrz.number) : NO_BYTES,
				buffer_view(challenge), &message);
	bool ok = terminal_sign(&sample->terminal, key->private_key, key->scheme,
				buffer_view(&message), &command->storage);
	buffer_free(&message);
	if (ok && step->change == CHANGE_LAST_SIGNATURE_BYTE)
		change_last_byte(&command->storage);
	return ok && finish(command, INS_EXTERNAL_AUTHENTICATE, 0);
}

/* Both were checked when their files were loaded. */
static bool build_literal(struct execution *execution, const struct step *step,
			  struct command *command)
{
	bool liveness = step->kind == STEP_LIVENESS;
	struct view bytes = buffer_view(liveness ? &execution->sample->liveness : &step->bytes);
	bool has_pin = command_carries_pin(bytes);

	command->action = label_format("%s %s%s", liveness ? "liveness command" : "command",
				       label_hex(view_head(bytes, has_pin ? 4 : bytes.size)).text,
				       has_pin ? " and its PIN" : "");
	if (liveness && error_is_set(&execution->sample->no_liveness))
		return terminal_fail(&execution->sample->terminal, FAILURE_HARNESS, "%s",
				     execution->sample->no_liveness.text);
	return apdu_decode(bytes, &command->apdu);
}

bool command_build(struct execution *execution, const struct step *step, struct command *command)
{
	static builder *const builders[STEP_KIND_COUNT] = {
		[STEP_SELECT] = build_select,
		[STEP_READ_BINARY] = build_read_binary,
		[STEP_SET_DST] = build_set_key,
		[STEP_VERIFY_CERTIFICATE] = build_verify_certificate,
		[STEP_SET_AT] = build_set_key,
		[STEP_GET_CHALLENGE] = build_get_challenge,
		[STEP_EXTERNAL_AUTHENTICATE] = build_external_authenticate,
		[STEP_SET_KAT] = command_build_agreement,
		[STEP_SELECT_CA] = command_build_agreement,
		[STEP_GENERAL_AUTHENTICATE] = command_build_agreement,
		[STEP_LIVENESS] = build_literal,
		[STEP_APDU] = build_literal,
	};

	if (!builders[step->kind](execution, step, command))
		return false;
	if (step->has_class) {
		command->apdu.cla = step->class_byte;
		command->action =
			label_format("%s, class %02X", command->action.text, step->class_byte);
	}
	if (step->keys != KEYS_PRESENT)
		command->action = label_format("%s, under the %s keys", command->action.text,
					       step->keys == KEYS_NEW ? "new" : "old");
	if (step->plain)
		command->action = label_format("%s, in plain", command->action.text);
	return execution_choose_keys(execution, step->keys);
}
