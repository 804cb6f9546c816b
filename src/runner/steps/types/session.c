/* Whole protocols of a passport, as preconditions and as steps, and the power cycle. */
#include "runner/interpreter/pass.h"
#include "runner/interpreter/variant.h"
#include "runner/sample/password.h"
#include "runner/steps/given.h"

static bool parse_opening(const xmlNode *element, struct step *step, struct error *error)
{
	const char *const names[ACCESS_COUNT] = {
		[ACCESS_BAC] = access_name(ACCESS_BAC), [ACCESS_PACE] = access_name(ACCESS_PACE)
	};
	struct opening *opening = step_add_arguments(step, sizeof(*opening));

	opening->access = (enum access)xml_choice(element, "protocol", names, ACCESS_COUNT);
	opening->allows_can = xml_attribute(element, "password") != NULL;
	opening->stays_in_master_file = xml_attribute(element, "stay-in") != NULL;
	return !opening->stays_in_master_file ||
	       (opening->access == ACCESS_PACE && !opening->allows_can) ||
	       xml_error(error, element, "stay-in needs protocol=\"PACE\", and no password");
}

static bool open_master_file(struct sample *sample)
{
	const struct password password = sample_password(sample);

	if (!pace_is_supported(&sample->pace)) /* which sample_open() puts into words */
		return sample_open(sample, ACCESS_PACE, false);
	return attempt_allowed(&sample->opening[ACCESS_PACE], &sample->terminal) &&
	       terminal_pace(&sample->terminal, &sample->pace, &password,
			     sample->names_pace_parameters);
}

static bool establish_open(struct pass_context *pass, const struct step *step)
{
	const struct opening *opening = step->arguments;
	enum access access =
		opening->access == ACCESS_ANY ? pass->variant->access : opening->access;

	if (opening->stays_in_master_file)
		return open_master_file(pass->sample);
	return sample_open(pass->sample, access, opening->allows_can);
}

static bool establish_chip_authentication(struct pass_context *pass, const struct step *step)
{
	(void)step;
	return sample_chip_authentication(pass->sample);
}

static bool establish_passive_authentication(struct pass_context *pass, const struct step *step)
{
	(void)step;
	return sample_passive_authentication(pass->sample);
}

static bool establish_active_authentication(struct pass_context *pass, const struct step *step)
{
	(void)step;
	return sample_active_authentication(pass->sample);
}

static bool parse_reopen(const xmlNode *element, struct step *step, struct error *error)
{
	step->expectation.form = ANSWER_ERRORS_EITHER_WAY;
	return parse_opening(element, step, error);
}

static void run_reopen(struct pass_context *pass, const struct step *step)
{
	const struct terminal *terminal = pass->terminal;
	enum access access = ((const struct opening *)step->arguments)->access;
	struct label action = label_format("%s inside the channel", access_name(access));
	struct label expected = expectation_label(&step->expectation);
	bool ok = sample_open(pass->sample, access, false);
	bool answered = ok || terminal->failure == FAILURE_REFUSED;
	enum verdict verdict = VERDICT_FAIL;

	if (answered && expectation_met(&step->expectation, &terminal->response, ok))
		verdict = VERDICT_PASS;
	else if (!answered && terminal->failure != FAILURE_WRONG_ANSWER)
		verdict = VERDICT_INCONCLUSIVE;
	pass_record(pass, verdict, action.text, expected.text,
		    ok ? "a successful run" : terminal->error.text);
	pass->skips_rest = step->error_skips_rest && !ok;
}

static void run_reset(struct pass_context *pass, const struct step *step)
{
	pass_establish(pass, &step->session);
	if (step->number == 0)
		return;
	bool ok = pass_goes_on(pass);
	pass_move_to(pass, step->number);
	pass_record(pass, ok ? VERDICT_PASS : VERDICT_INCONCLUSIVE, "power cycle and a new session",
		    "the preconditions hold again", ok ? "they do" : pass->terminal->error.text);
}

const struct step_type session_steps[] = {
	{ .name = "open",
	  .attributes = STEP_ATTRIBUTES({ "protocol", .choices = "BAC PACE" },
					{ "password", .choices = "MRZ-or-CAN" },
					{ "stay-in", .choices = "master-file" }),
	  .effect = CHIP_EFFECT_SESSION,
	  .parse = parse_opening,
	  .establish = establish_open },
	{ .name = "chip-authentication",
	  .effect = CHIP_EFFECT_SESSION,
	  .establish = establish_chip_authentication },
	{ .name = "passive-authentication",
	  .effect = CHIP_EFFECT_SESSION,
	  .establish = establish_passive_authentication },
	{ .name = "active-authentication",
	  .effect = CHIP_EFFECT_SESSION,
	  .establish = establish_active_authentication },
	{ .name = "reopen",
	  .attributes = STEP_ATTRIBUTES({ "protocol", .choices = "BAC PACE", .is_required = true },
					{ "expect", .type = "Statuses", .is_required = true }),
	  .effect = CHIP_EFFECT_SESSION,
	  .parse = parse_reopen,
	  .run = run_reopen },
	{ .name = "reset",
	  .effect = CHIP_EFFECT_SESSION,
	  .starts_session = true,
	  .run = run_reset },
	{ 0 },
};
