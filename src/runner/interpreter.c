#include "runner/interpreter.h"

#include "base/memory.h"
#include "formats/status.h"
#include "runner/execution.h"

/* A pass in progress. */
struct walk {
	struct execution execution;
	struct terminal *terminal;
	struct pass_result *pass;
	struct trace_place place;
	bool skips_rest;
};

static void move_to(struct walk *walk, unsigned step)
{
	walk->place.step = step;
	trace_move(walk->terminal->link->trace, walk->place);
}

static void record(struct walk *walk, enum verdict verdict, const char *action,
		   const char *expected, const char *observed)
{
	json_t *fields = json_object();

	pass_add_step(walk->pass, walk->place.step, verdict, action, expected, observed);
	json_put(fields, "verdict", json_text(verdict_name(verdict)));
	json_put(fields, "action", json_text(action));
	json_put(fields, "expected", json_text(expected));
	json_put(fields, "observed", json_text(observed));
	trace_event(walk->terminal->link->trace, "step", fields);
}

static struct view holder_of(const struct walk *walk, const char *certificate)
{
	const struct certset *set = walk->execution.sample->set;

	return certset_holder(set, certset_certificate(set, certificate));
}

static bool read_trust_points(struct walk *walk, const char *primary)
{
	struct execution *execution = &walk->execution;

	if (!terminal_read_file(walk->terminal, FILE_CVCA,
				sample_address(execution->sample, FILE_CVCA), READ_DECLARED,
				&execution->cvca))
		return false;
	struct view found = lds_read_cvca(buffer_view(&execution->cvca)).name[0];
	if (!primary || view_equal(found, holder_of(walk, primary)))
		return true;
	return terminal_fail(
		walk->terminal, FAILURE_HARNESS,
		"the sample's trust point is \"%s\", but the case starts from %s (%s); the set is "
		"for another sample, or this one has been through unit M",
		label_text(found).text, label_text(holder_of(walk, primary)).text, primary);
}

/* Whatever goes wrong here is no verdict on what the case is about. */
static void establish(struct walk *walk, const struct preconditions *given)
{
	struct sample *sample = walk->execution.sample;
	enum access access = given->access == ACCESS_ANY ? walk->execution.access : given->access;

	move_to(walk, 0);
	buffer_free(&walk->execution.challenge);
	if (terminal_reset(walk->terminal) &&
	    (!given->open || sample_open(sample, access, given->allows_can)) &&
	    (!given->chip_authentication || sample_chip_authentication(sample)) &&
	    (!given->passive_authentication || sample_passive_authentication(sample)) &&
	    (!given->active_authentication || sample_active_authentication(sample)) &&
	    (!given->read_trust_points || read_trust_points(walk, given->primary)))
		return;
	pass_conclude(walk->pass, VERDICT_INCONCLUSIVE, "%s%s",
		      walk->terminal->failure == FAILURE_READER ? "" : "a precondition failed: ",
		      walk->terminal->error.text);
}

/* Any chip refuses a file that it does not have. */
static bool is_about_absent_file(const struct walk *walk, const struct step *step)
{
	const struct ics *ics = walk->execution.sample->ics;

	return (step->addressing == BY_SFI || step->addressing == BY_FID) &&
	       ((step->file == FILE_DG3 && !ics_has(ics, PROFILE_DG3)) ||
		(step->file == FILE_DG4 && !ics_has(ics, PROFILE_DG4)));
}

static void judge_response(struct walk *walk, const struct step *step, const char *action,
			   bool data_requested)
{
	const struct expectation *expectation = &step->expectation;
	const struct response *response = &walk->terminal->response;
	bool met = expectation_met(expectation, response, data_requested);
	struct label observed = response_label(response);

	if (!met && response->data.size > 0 && (expectation->start.size > 0 || expectation->object))
		observed = label_format("%s, starting with %s", observed.text,
					label_hex(view_head(buffer_view(&response->data), 4)).text);
	record(walk, met ? VERDICT_PASS : VERDICT_FAIL, action, expectation_label(expectation).text,
	       observed.text);
	if (met && is_about_absent_file(walk, step))
		pass_conclude(walk->pass, VERDICT_PASS,
			      "step %u is no evidence, since the ICS declares no %s", step->number,
			      lds_file_info(step->file)->name);
	walk->skips_rest = step->error_skips_rest && response->status != SW_OK;
}

static void run_command(struct walk *walk, const struct step *step)
{
	struct execution *execution = &walk->execution;
	const struct response *response = &walk->terminal->response;
	struct command command = { 0 };

	if (command_build(execution, step, &command) &&
	    terminal_transmit(walk->terminal, &command.apdu, !step->plain))
		judge_response(walk, step, command.action.text, command.apdu.le > 0);
	else
		record(walk, VERDICT_INCONCLUSIVE, command.action.text,
		       expectation_label(&step->expectation).text, walk->terminal->error.text);
	if (step->kind == STEP_GET_CHALLENGE && response->status == SW_OK) {
		buffer_set(&execution->challenge, buffer_view(&response->data));
		buffer_set(&execution->remembered[step->number], buffer_view(&response->data));
	}
	buffer_free(&command.storage);
}

static void run_reopen(struct walk *walk, const struct step *step)
{
	const struct terminal *terminal = walk->terminal;
	enum access access = step->preconditions.access;
	struct label action = label_format("%s inside the channel", access_name(access));
	struct label expected = expectation_label(&step->expectation);
	bool ok = sample_open(walk->execution.sample, access, false);
	bool answered = ok || terminal->failure == FAILURE_REFUSED;
	enum verdict verdict = VERDICT_FAIL;

	if (answered && expectation_met(&step->expectation, &terminal->response, ok))
		verdict = VERDICT_PASS;
	else if (!answered && terminal->failure != FAILURE_WRONG_ANSWER)
		verdict = VERDICT_INCONCLUSIVE;
	record(walk, verdict, action.text, expected.text,
	       ok ? "a successful run" : terminal->error.text);
	walk->skips_rest = step->error_skips_rest && !ok;
}

static void run_trust_point_check(struct walk *walk, const struct step *step)
{
	struct trust_point_names found = lds_read_cvca(buffer_view(&walk->terminal->response.data));
	struct label expected = { "" };
	struct label observed = { "" };
	bool met = !step->zero_fill || view_is_zero(found.fill);

	for (size_t i = 0; i < COUNT_OF(step->certificates); i++) {
		if (i < found.count)
			observed = label_format("%s%s, ", observed.text,
						label_text(found.name[i]).text);
		if (!step->certificates[i])
			continue;
		struct view name = holder_of(walk, step->certificates[i]);
		met = met && view_equal(found.name[i], name);
		expected = label_format("%s%s, ", expected.text, label_text(name).text);
	}
	record(walk, met ? VERDICT_PASS : VERDICT_FAIL, "content of EF.CVCA",
	       label_format("%s%s", *expected.text ? expected.text : "the names, ",
			    step->zero_fill ? "then only zero bytes" : "in this order")
		       .text,
	       label_format("%sthen %s", observed.text,
			    found.fill.size ? label_hex(found.fill).text : "nothing")
		       .text);
}

static bool is_skipped(const struct walk *walk, const struct step *step)
{
	const struct response *previous = &walk->terminal->response;

	return walk->skips_rest ||
	       (step->condition == IF_PREVIOUS_PROTECTED &&
		previous->protection != PROTECTION_VALID) ||
	       (step->condition == IF_PREVIOUS_SUCCEEDED && previous->status != SW_OK);
}

static void run_step(struct walk *walk, const struct step *step)
{
	move_to(walk, step->number);
	if (is_skipped(walk, step)) {
		if (step->kind != STEP_RESET)
			record(walk, VERDICT_NOT_RUN, "skipped", "nothing",
			       "the earlier answer makes the case skip this step");
	} else if (step->kind == STEP_RESET) {
		establish(walk, &step->preconditions);
	} else if (step->kind == STEP_REOPEN) {
		run_reopen(walk, step);
	} else if (step->kind == STEP_CHECK_TRUST_POINTS) {
		run_trust_point_check(walk, step);
	} else {
		run_command(walk, step);
	}
}

static struct label pass_name(const struct sample *sample, const struct command_case *test,
			      enum access access)
{
	bool by_can = access == ACCESS_PACE && test->given.allows_can && sample->ics->prefers_can;

	if (test->is_procedure)
		return label_format("%s", test->info.id);
	if (!test->given.open)
		return label_format("no session");
	return label_format("%s%s", access_name(access), by_can ? " with CAN" : "");
}

/* Stops at the first step that goes wrong: the chip's state is unknown from there on. */
static void run_pass(struct sample *sample, const struct command_case *test, const char *case_id,
		     enum access access, struct case_result *result, struct aftermath *aftermath)
{
	struct pass_result *pass = case_add_pass(result, pass_name(sample, test, access).text);
	struct walk walk = {
		.execution = { .sample = sample, .access = access },
		.terminal = &sample->terminal,
		.pass = pass,
		.place = { .case_id = case_id, .pass = pass->name },
	};

	establish(&walk, &test->given);
	for (size_t i = 0; i < test->step_count && pass->verdict < VERDICT_INCONCLUSIVE; i++)
		run_step(&walk, &test->steps[i]);
	trace_move(sample->terminal.link->trace, (struct trace_place){ .case_id = case_id });
	buffer_free(&walk.execution.cvca);
	buffer_free(&walk.execution.challenge);
	for (size_t i = 0; i < STEP_NUMBER_LIMIT; i++)
		buffer_free(&walk.execution.remembered[i]);
	aftermath->sent_late_certificate |= walk.execution.sent_late_certificate;
	aftermath->worth_repeating |=
		pass->verdict == VERDICT_INCONCLUSIVE && sample->terminal.failure == FAILURE_READER;
}

/* NULL if the set has what the step needs. The root is needed for its name only. */
static const char *find_problem(const struct certset *set, const char *id, bool is_key)
{
	if (!set)
		return "there is no certificate set";
	const struct set_key *key = is_key ? certset_key(set, id) : NULL;
	const struct set_certificate *certificate = is_key ? NULL : certset_certificate(set, id);
	if (!key && !certificate)
		return "no recipe has this id";
	const struct error *problem = key ? &key->problem : &certificate->problem;
	return error_is_set(problem) && certificate != &set->certificates[ROOT_RECIPE]
		       ? problem->text
		       : NULL;
}

/* True if it is lacking and a lab could get it. Vendors rarely part with the root's key. */
static bool note_lack(const struct certset *set, const char *id, bool is_key,
		      struct case_result *result)
{
	const char *problem = id ? find_problem(set, id, is_key) : NULL;

	if (problem)
		case_conclude(result, VERDICT_INCONCLUSIVE, "it needs %s: %s", id, problem);
	return problem && set && !text_equal(id, set->keys[ROOT_KEY].recipe->id);
}

/* Before the first command, so that a case is never left half done for want of a file. */
static bool can_start(const struct sample *sample, const struct command_case *test,
		      struct case_result *result, struct aftermath *aftermath)
{
	aftermath->worth_repeating |= note_lack(sample->set, test->given.primary, false, result);
	for (const struct step *step = test->steps; step < test->steps + test->step_count; step++) {
		for (size_t i = 0; i < COUNT_OF(step->certificates); i++)
			aftermath->worth_repeating |=
				note_lack(sample->set, step->certificates[i], false, result);
		aftermath->worth_repeating |=
			note_lack(sample->set, step->signing_key, true, result);
		if (step->addressing == BY_SFI && !sample_address(sample, step->file).sfi)
			case_conclude(result, VERDICT_NOT_APPLICABLE, "DG14 gives %s no SFI",
				      lds_file_info(step->file)->name);
	}
	return result->verdict == VERDICT_NOT_RUN;
}

static bool has_pass(const struct sample *sample, const struct command_case *test,
		     enum access access)
{
	if (test->each_access_protocol)
		return ics_has(sample->ics, access == ACCESS_BAC ? PROFILE_BAC : PROFILE_PACE);
	return access == (test->given.access == ACCESS_ANY ? sample_preferred_access(sample)
							   : test->given.access);
}

struct aftermath interpret_case(struct sample *sample, const struct command_case *test,
				const char *case_id, struct case_result *result)
{
	struct aftermath aftermath = { 0 };

	if (!sample_survey(sample)) {
		case_conclude(result, VERDICT_INCONCLUSIVE, "%s", sample->terminal.error.text);
		aftermath.worth_repeating = true;
	} else if (can_start(sample, test, result, &aftermath)) {
		for (enum access access = ACCESS_BAC; access < ACCESS_COUNT; access++) {
			if (has_pass(sample, test, access))
				run_pass(sample, test, case_id, access, result, &aftermath);
		}
		case_gather_passes(result);
	}
	return aftermath;
}
