/* The messages of PACE, with the PACEInfo of the pass, and the checks of what a run has led to. */
#include "base/memory.h"
#include "base/tlv.h"
#include "formats/iso7816/status.h"
#include "runner/interpreter/command.h"
#include "runner/interpreter/pass.h"
#include "runner/sample/password.h"
#include "runner/steps/ephemeral.h"
#include "terminal/commands.h"
#include "terminal/messages.h"

#define PROOF_STEP "pace-proof"

static const char *const round_steps[PACE_ROUND_COUNT] = { "pace-nonce", "pace-mapping", "pace-key",
							   "pace-token" };

struct run {
	struct pace pace;
	enum pace_round next;  /* the one after the latest that was sent */
	struct buffer invalid; /* the key of the latest, if it was no valid one */
	bool has_proof;        /* the chip's token came with the object 8A */
};

static void end_run(void *state)
{
	struct run *run = state;

	pace_end(&run->pace);
	buffer_free(&run->invalid);
	*run = (struct run){ 0 };
}

static const struct state_kind run_state = { sizeof(struct run), end_run };

/* On failure the sample or its statement lacks something. */
static bool start(struct pass_context *pass, enum password_kind kind)
{
	const struct ics *ics = pass->sample->ics;
	/* A signature card's may come from the environment, or in a replay from the trace. */
	const char *can =
		*ics->can.text ? ics->can.text : pass->sample->card.secrets[SECRET_CAN].text;
	const struct password password = { kind, kind == PASSWORD_CAN
							 ? can
							 : pass->sample->mrz.information };
	struct run *run = pass_state(pass, &run_state);

	if (!ics_has(ics, FEATURE_PACE) || !pace_is_supported(&pass->sample->pace))
		return terminal_fail(
			pass->terminal, FAILURE_HARNESS,
			"the sample has no PACE that can be used; the case needs the profile PACE");
	if (!*password.text && *ics->can.text)
		return sample_needs_mrz(pass->sample);
	if (!*password.text)
		return terminal_fail(pass->terminal, FAILURE_HARNESS, "the ICS has no %s",
				     kind == PASSWORD_CAN ? "CAN" : "MRZ");
	end_run(run);
	pace_start(&run->pace, &pass->sample->pace, &password);
	return true;
}

enum parameter_id {
	ID_AS_NEEDED,
	ID_SENT,
	ID_LEFT_OUT
};

struct selection {
	enum password_kind password;
	enum parameter_id id;
	bool is_unlisted;
};

static bool parse_set_at(const xmlNode *element, struct step *step, struct error *error)
{
	static const char *const ids[] = { [ID_SENT] = "sent", [ID_LEFT_OUT] = "left-out" };
	struct selection *selection = step_add_arguments(step, sizeof(*selection));
	bool by_can = text_equal(xml_attribute(element, "password"), "CAN");

	(void)error;
	selection->password = by_can ? PASSWORD_CAN : PASSWORD_MRZ;
	selection->id = (enum parameter_id)xml_choice(element, "parameter-id", ids, COUNT_OF(ids));
	selection->is_unlisted = xml_attribute(element, "mechanism") != NULL;
	if (selection->id != ID_AS_NEEDED)
		step_add_words(step, selection->id == ID_SENT
					     ? ", with the id of the parameters"
					     : ", without the id of the parameters");
	if (selection->is_unlisted)
		step_add_words(step, ", with an OID that EF.CardAccess does not list");
	return true;
}

static bool lists_mechanism(const struct security_infos *infos, const struct pace_info *wanted)
{
	for (const struct pace_info *info = infos->pace; info < infos->pace + infos->pace_count;
	     info++) {
		if (pace_same_mechanism(info, wanted))
			return true;
	}
	return false;
}

/* Chips often have more ciphers than they list, so the other key agreement is tried first. */
static bool choose_unlisted(struct pass_context *pass, struct pace_info *info)
{
	const bool agreements[] = { !info->elliptic, info->elliptic };

	for (size_t i = 0; i < COUNT_OF(agreements); i++) {
		info->elliptic = agreements[i];
		for (info->mapping = MAPPING_GENERIC; info->mapping <= MAPPING_INTEGRATED;
		     info->mapping++) {
			for (info->cipher = CIPHER_3DES; info->cipher <= CIPHER_AES256;
			     info->cipher++) {
				if (!lists_mechanism(&pass->sample->card_access, info))
					return true;
			}
		}
	}
	return terminal_fail(pass->terminal, FAILURE_HARNESS,
			     "EF.CardAccess lists every OID of PACE");
}

static bool build_set_at(struct pass_context *pass, const struct step *step,
			 struct command *command)
{
	const struct selection *selection = step->arguments;
	struct pace_info info = pass->sample->pace;
	bool sends_id = selection->id == ID_SENT ||
			(selection->id == ID_AS_NEEDED && pass->sample->names_pace_parameters);

	command->action = label_format("%s with the %s", PACE_SET_AT_NAME,
				       selection->password == PASSWORD_CAN ? "CAN" : "MRZ");
	if (!start(pass, selection->password) ||
	    (selection->is_unlisted && !choose_unlisted(pass, &info)))
		return false;
	if (selection->id == ID_SENT && !info.parameters.present)
		return terminal_fail(pass->terminal, FAILURE_HARNESS,
				     "the PACEInfo has no id for its parameters");
	command->apdu = pace_set_at_command(&info, selection->password, sends_id, NO_BYTES,
					    &command->storage);
	return true;
}

struct message {
	enum pace_round round;
	enum ephemeral ephemeral;
	enum token_form token_form;
	bool allows_any_data; /* with 9000 */
};

static bool parse_round(const xmlNode *element, struct step *step, struct error *error)
{
	struct message *message = step_add_arguments(step, sizeof(*message));

	(void)error;
	while (!text_equal(step->type->name, round_steps[message->round]))
		message->round++;
	message->ephemeral = ephemeral_read(element);
	message->allows_any_data = xml_attribute(element, "data") != NULL;
	if (message->ephemeral != EPHEMERAL_VALID)
		step_add_words(
			step,
			label_format(", with the %s key", ephemeral_name(message->ephemeral)).text);
	if (xml_attribute(element, "input")) {
		message->token_form = TOKEN_WITHOUT_TEMPLATE;
		step_add_words(step, ", computed without the template 7F49");
	}
	step->expectation.warning_may_be_empty_object = true;
	return true;
}

static bool has_such_key(const struct pace_info *info, const struct message *message)
{
	if (message->round == PACE_ROUND_MAPPING && info->mapping == MAPPING_INTEGRATED)
		return message->ephemeral == EPHEMERAL_VALID;
	return ephemeral_exists(message->ephemeral, info->elliptic);
}

static void spoil_key(struct terminal *terminal, struct run *run, const struct message *message,
		      struct command *command)
{
	const struct pace *pace = &run->pace;
	const struct key_pair *pair =
		message->round == PACE_ROUND_KEY ? &pace->ours : &pace->mapping;

	buffer_set(&run->invalid, buffer_view(&pair->element));
	ephemeral_spoil(message->ephemeral, pace->group, &terminal->entropy, &run->invalid);
	command->apdu = pace_round_apdu(terminal, message->round, buffer_view(&run->invalid),
					&command->storage);
}

/* Without an MSE:Set AT before it, the password is the MRZ. */
static bool build_round(struct pass_context *pass, const struct step *step, struct command *command)
{
	const struct message *message = step->arguments;
	struct run *run = pass_state(pass, &run_state);
	struct pace *pace = &run->pace;

	command->action = pace_round_name(message->round);
	if (!pace->group && !start(pass, PASSWORD_MRZ))
		return false;
	if (!has_such_key(&pace->info, message))
		return terminal_fail(
			pass->terminal, FAILURE_HARNESS,
			"PACE with the %s has no %s key here; the case needs a narrower profile",
			pace_info_label(&pace->info).text, ephemeral_name(message->ephemeral));
	pace->shape = ephemeral_shape(message->ephemeral);
	pace->token_form = message->token_form;
	run->next = message->round + 1;
	if (!pace_round_command(pass->terminal, pace, message->round, &command->apdu,
				&command->storage))
		return false;
	if (!ephemeral_is_valid(message->ephemeral))
		spoil_key(pass->terminal, run, message, command);
	return true;
}

/* With its own key, the terminal would fail at the token even where the chip checks nothing. */
static void follow_invalid_key(struct run *run, const struct step *step,
			       struct step_outcome *outcome)
{
	const struct message *message = step->arguments;

	if (message->round == PACE_ROUND_KEY)
		pace_agree_without_key(&run->pace, buffer_view(&run->invalid));
	else
		pace_map_without_key(&run->pace);
	outcome->remark =
		label_format("step %u is answered with 9000, so the chip may not validate "
			     "keys as Doc 9303-11, 9.4.5 recommends",
			     step->number);
}

static void note_proof(struct pass_context *pass, struct run *run, const struct step *step,
		       struct step_outcome *outcome)
{
	const struct command_case *test = pass->test;
	struct view objects;
	struct view proof;

	run->has_proof = tlv_unwrap(buffer_view(&pass->terminal->response.data), TAG_DYNAMIC_DATA,
				    &objects) &&
			 tlv_find(objects, PACE_CHIP_PROOF, &proof);
	if (run->pace.info.mapping == MAPPING_CHIP_AUTHENTICATION && !test->is_procedure &&
	    !step_list_find(&test->steps, PROOF_STEP))
		outcome->remark = label_format("step %u does not compare the chip authentication "
					       "data with the key in EF.CardSecurity",
					       step->number);
}

static void receive_round(struct pass_context *pass, const struct step *step,
			  struct step_outcome *outcome)
{
	const struct message *message = step->arguments;
	struct run *run = pass_state(pass, &run_state);

	if (pass->terminal->response.status != SW_OK)
		return;
	if (!pace_take_round(pass->terminal, &run->pace, message->round) &&
	    !message->allows_any_data)
		command_refuse_data(pass, outcome, "data with which PACE can go on");
	if (outcome->verdict != VERDICT_PASS)
		return;
	if (!ephemeral_is_valid(message->ephemeral))
		follow_invalid_key(run, step, outcome);
	if (message->round != PACE_ROUND_TOKEN)
		return;
	note_proof(pass, run, step, outcome);
	if (step->expectation.any_refusal)
		outcome->remark =
			label_format("the chip completes PACE in step %u, where it may also refuse",
				     step->number);
}

/* One of the commands that `outer` stands for. Any refusal will do. */
static struct step inner_step(const struct step *outer, const struct step_type *type,
			      bool may_succeed)
{
	return (struct step){ .type = type,
			      .number = outer->number,
			      .expectation = { .statuses = { SW_OK },
					       .status_count = may_succeed ? 1 : 0,
					       .any_refusal = true } };
}

static bool has_succeeded(const struct pass_context *pass)
{
	return pass_goes_on(pass) && pass->terminal->response.status == SW_OK;
}

/* Doc 9303 leaves open at which message an error shows, but the token is the last. */
static void run_rest(struct pass_context *pass, const struct step *step)
{
	const struct run *run = pass_state(pass, &run_state);

	if (!has_succeeded(pass) || run->next == PACE_ROUND_COUNT)
		pass_record(pass, VERDICT_NOT_RUN, "skipped", "nothing",
			    "the run of PACE has ended already");
	while (has_succeeded(pass) && run->next < PACE_ROUND_COUNT) {
		struct message message = { .round = run->next, .allows_any_data = true };
		struct step inner = inner_step(step, step_type_find(round_steps[run->next], false),
					       run->next != PACE_ROUND_TOKEN);

		inner.arguments = &message;
		inner.expectation.warning_may_be_empty_object = true;
		command_run(pass, &inner);
	}
}

static bool select_application(struct pass_context *pass, const struct step *step,
			       struct command *command)
{
	(void)pass;
	command->apdu = command_select_by_name(LDS_APPLICATION_ID, &command->storage);
	command->action =
		label_format("SELECT of the ePassport application%s",
			     step->plain ? "" : ", under the keys of the unfinished PACE");
	return true;
}

static bool select_dg1(struct pass_context *pass, const struct step *step, struct command *command)
{
	(void)step;
	command->apdu =
		command_select_file(sample_address(pass->sample, FILE_DG1).fid, &command->storage);
	command->action = label_format("SELECT of DG1");
	return true;
}

static bool read_dg1(struct pass_context *pass, const struct step *step, struct command *command)
{
	(void)pass, (void)step;
	command->apdu = (struct apdu){ .ins = INS_READ_BINARY, .le = 1 };
	command->action = label_format("READ BINARY of DG1");
	return true;
}

/* The protected command comes first, since a plain one would end the session that it looks for. */
static void run_no_access(struct pass_context *pass, const struct step *step)
{
	static const struct step_type way_to_data[] = {
		{ .effect = CHIP_EFFECT_SESSION, .build = select_application },
		{ .effect = CHIP_EFFECT_SESSION, .build = select_dg1 },
		{ .effect = CHIP_EFFECT_SESSION, .build = read_dg1 },
	};
	struct run *run = pass_state(pass, &run_state);
	struct step inner = inner_step(step, &way_to_data[0], false);

	if (run->pace.channel.open) {
		terminal_switch_channel(pass->terminal, &run->pace.channel);
		inner.expectation.form = ANSWER_PLAIN;
		command_run(pass, &inner);
	}
	bool goes_on = pass_goes_on(pass);
	for (size_t i = 0; goes_on && i < COUNT_OF(way_to_data); i++) {
		inner = inner_step(step, &way_to_data[i], i + 1 < COUNT_OF(way_to_data));
		inner.plain = true;
		command_run(pass, &inner);
		goes_on = has_succeeded(pass);
	}
}

static void check_no_proof(struct pass_context *pass, const struct run *run)
{
	pass_record(pass, run->has_proof ? VERDICT_FAIL : VERDICT_PASS,
		    "the objects that came with the chip's token",
		    "no chip authentication data 8A with this mapping",
		    run->has_proof ? "an object 8A" : "no object 8A");
}

static void run_proof(struct pass_context *pass, const struct step *step)
{
	const struct run *run = pass_state(pass, &run_state);
	const struct terminal *terminal = pass->terminal;
	enum verdict verdict = VERDICT_INCONCLUSIVE;

	(void)step;
	if (run->next != PACE_ROUND_COUNT || !terminal->channel.open) {
		terminal_fail(pass->terminal, FAILURE_HARNESS,
			      "no <pace-token> has started a session");
	} else if (run->pace.info.mapping != MAPPING_CHIP_AUTHENTICATION) {
		check_no_proof(pass, run);
		return;
	} else if (sample_check_mapping_proof(pass->sample)) {
		verdict = VERDICT_PASS;
	} else if (terminal->failure == FAILURE_REFUSED ||
		   terminal->failure == FAILURE_WRONG_ANSWER) {
		verdict = VERDICT_FAIL;
	}
	pass_record(pass, verdict, "the chip authentication data of PACE",
		    "it fits the key in EF.CardSecurity",
		    verdict == VERDICT_PASS ? "it does" : terminal->error.text);
}

static const struct step_attribute nonce_attributes[] = { { "data", .choices = "any" }, { 0 } };
static const struct step_attribute key_attributes[] = {
	{ "data", .choices = "any" }, { "ephemeral", .choices = EPHEMERAL_CHOICES }, { 0 }
};
static const struct step_attribute token_attributes[] = {
	{ "input", .choices = "without-template" }, { 0 }
};

#define ROUND(name_, attributes_)                                                                  \
	{                                                                                          \
		.name = (name_), .attributes = (attributes_), .effect = CHIP_EFFECT_SESSION,       \
		.follows_channel = true, .parse = parse_round, .build = build_round,               \
		.receive = receive_round                                                           \
	}

const struct step_type pace_steps[] = {
	{ .name = "pace-set-at",
	  .attributes = STEP_ATTRIBUTES({ "password", .choices = "MRZ CAN" },
					{ "parameter-id", .choices = "sent left-out" },
					{ "mechanism", .choices = "unlisted" }),
	  .effect = CHIP_EFFECT_SESSION,
	  .follows_channel = true,
	  .parse = parse_set_at,
	  .build = build_set_at },
	ROUND("pace-nonce", nonce_attributes),
	ROUND("pace-mapping", key_attributes),
	ROUND("pace-key", key_attributes),
	ROUND("pace-token", token_attributes),
	{ .name = "pace-rest", .effect = CHIP_EFFECT_SESSION, .run = run_rest },
	{ .name = PROOF_STEP, .effect = CHIP_EFFECT_SESSION, .run = run_proof },
	{ .name = "pace-no-access", .effect = CHIP_EFFECT_SESSION, .run = run_no_access },
	{ 0 },
};
