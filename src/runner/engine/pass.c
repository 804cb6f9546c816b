/* One pass of a case: its preconditions, and each step with its verdict. */
#include "runner/engine/pass.h"

#include <string.h>

#include "base/memory.h"
#include "formats/iso7816/status.h"
#include "runner/sample/gap.h"

void walk_move_to(struct walk *walk, unsigned step)
{
	walk->inner.step = step;
	walk->place.step = walk->inner.id && step > 0 ? walk->inner.outer_step : step;
	trace_move(walk->terminal->link->trace, walk->place);
}

void walk_record(struct walk *walk, enum verdict verdict, const char *action, const char *expected,
		 const char *observed)
{
	const struct label inside = walk->inner.id ? label_format("%s, step %u: %s", walk->inner.id,
								  walk->inner.step, action)
						   : (struct label){ "" };
	json_t *fields = json_object();

	if (walk->inner.id)
		action = inside.text;
	/* It passed before the run was cut off, and the chip's date may have moved since. */
	if (verdict == VERDICT_FAIL && walk->takes_up &&
	    walk->cursor.passed < walk->watch->progress->reached)
		verdict = VERDICT_INCONCLUSIVE;
	pass_add_step(walk->pass, walk->place.step, verdict, action, expected, observed);
	json_put(fields, "verdict", json_text(verdict_name(verdict)));
	json_put(fields, "action", json_text(action));
	json_put(fields, "expected", json_text(expected));
	json_put(fields, "observed", json_text(observed));
	trace_defer(walk->terminal->link->trace, "step", fields);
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
	if (execution->sample->trust_points.size == 0)
		buffer_set(&execution->sample->trust_points, buffer_view(&execution->cvca));
	struct view found = lds_read_cvca(buffer_view(&execution->cvca)).name[0];
	if (!primary || view_equal(found, holder_of(walk, primary)))
		return true;
	return terminal_fail(
		walk->terminal, FAILURE_HARNESS,
		"the sample's trust point is \"%s\", but the case starts from %s (%s); the set is "
		"for another sample, or this one has been through unit M",
		label_text(found).text, label_text(holder_of(walk, primary)).text, primary);
}

/* Sends the step's command, and keeps a challenge that comes back. */
static bool send_step(struct execution *execution, const struct step *step, struct command *command)
{
	struct terminal *terminal = &execution->sample->terminal;

	if (!command_build(execution, step, command) ||
	    !terminal_transmit(terminal, &command->apdu, !step->plain))
		return false;
	if (step->kind == STEP_GET_CHALLENGE && terminal->response.status == SW_OK) {
		buffer_set(&execution->challenge, buffer_view(&terminal->response.data));
		buffer_set(&execution->remembered[step->number],
			   buffer_view(&terminal->response.data));
	}
	return true;
}

static void forget(struct execution *execution)
{
	for (size_t i = 0; i < STEP_NUMBER_LIMIT; i++)
		buffer_free(&execution->remembered[i]);
}

/* A procedure has step numbers of its own, so what the case remembers is put aside. */
static bool perform(struct walk *walk, const struct command_case *procedure)
{
	struct buffer aside[STEP_NUMBER_LIMIT];
	bool ok = true;

	memcpy(aside, walk->execution.remembered, sizeof(aside));
	memset(walk->execution.remembered, 0, sizeof(aside));
	for (const struct step *step = procedure->steps;
	     ok && step < procedure->steps + procedure->step_count; step++) {
		struct command command = { 0 };

		ok = send_step(&walk->execution, step, &command) &&
		     (expectation_met(&step->expectation, &walk->terminal->response,
				      command.apdu.le > 0) ||
		      terminal_refused(walk->terminal, command.action.text));
		buffer_free(&command.storage);
	}
	forget(&walk->execution);
	memcpy(walk->execution.remembered, aside, sizeof(aside));
	return ok;
}

static bool try_preconditions(struct walk *walk, const struct preconditions *given)
{
	struct execution *execution = &walk->execution;
	struct sample *sample = execution->sample;
	enum access access =
		given->access == ACCESS_ANY ? execution->variant->access : given->access;

	buffer_free(&execution->challenge);
	sm_close(&execution->other_keys);
	execution->keys_in_use = KEYS_OLD;
	return (!given->called || walk_require_case(walk, given->called)) &&
	       terminal_reset(walk->terminal) &&
	       (!given->gap.password || gap_perform(sample, &given->gap)) &&
	       (!given->select_esign || terminal_select_esign(walk->terminal)) &&
	       (!given->open || sample_open(sample, access, given->allows_can)) &&
	       (!given->chip_authentication || sample_chip_authentication(sample)) &&
	       (!given->passive_authentication || sample_passive_authentication(sample)) &&
	       (!given->active_authentication || sample_active_authentication(sample)) &&
	       (!given->read_trust_points || read_trust_points(walk, given->primary)) &&
	       (!given->procedure || perform(walk, given->procedure));
}

/* Whatever goes wrong here is no verdict on what the case is about. */
void walk_establish(struct walk *walk, const struct preconditions *given)
{
	walk_move_to(walk, 0);
	if (try_preconditions(walk, given) ||
	    (sample_may_retry(walk->execution.sample) && try_preconditions(walk, given)))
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
	       ((step->file == FILE_DG3 && !ics_has(ics, FEATURE_DG3)) ||
		(step->file == FILE_DG4 && !ics_has(ics, FEATURE_DG4)));
}

static void judge_response(struct walk *walk, const struct step *step, const char *action,
			   bool data_requested)
{
	const struct expectation *expectation = &step->expectation;
	const struct response *response = &walk->terminal->response;
	bool met = expectation_met(expectation, response, data_requested);
	struct label observed = response_label(response);

	if (met && step->differs_from && response->status == SW_OK &&
	    view_equal(buffer_view(&response->data),
		       buffer_view(&walk->execution.remembered[step->differs_from]))) {
		walk_record(walk, VERDICT_FAIL, action, "a new challenge",
			    label_format("that of step %u again", step->differs_from).text);
		return;
	}
	if (!met && response->data.size > 0 && (expectation->start.size > 0 || expectation->object))
		observed = label_format("%s, starting with %s", observed.text,
					label_hex(view_head(buffer_view(&response->data), 4)).text);
	walk_record(walk, met ? VERDICT_PASS : VERDICT_FAIL, action,
		    expectation_label(expectation).text, observed.text);
	if (met && is_about_absent_file(walk, step))
		pass_conclude(walk->pass, VERDICT_PASS,
			      "step %u is no evidence, since the ICS declares no %s", step->number,
			      lds_file_info(step->file)->name);
	walk->skips_rest = step->error_skips_rest && response->status != SW_OK;
}

static void run_command(struct walk *walk, const struct step *step)
{
	const struct link *link = walk->terminal->link;
	struct command command = { 0 };
	size_t apdus = link->apdus;

	watch_before(walk, step);
	bool answered = send_step(&walk->execution, step, &command);
	walk->cursor.next_sent = link->apdus > apdus;
	watch_after(walk, step, answered);
	if (answered)
		judge_response(walk, step, command.action.text, command.apdu.le > 0);
	else
		walk_record(walk, VERDICT_INCONCLUSIVE, command.action.text,
			    expectation_label(&step->expectation).text, walk->terminal->error.text);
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
	walk_record(walk, verdict, action.text, expected.text,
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
	walk_record(walk, met ? VERDICT_PASS : VERDICT_FAIL, "content of EF.CVCA",
		    label_format("%s%s", *expected.text ? expected.text : "the names, ",
				 step->zero_fill ? "then only zero bytes" : "in this order")
			    .text,
		    label_format("%sthen %s", observed.text,
				 found.fill.size ? label_hex(found.fill).text : "nothing")
			    .text);
}

static void run_comparison(struct walk *walk)
{
	struct view before = buffer_view(&walk->execution.sample->trust_points);
	struct view now = buffer_view(&walk->terminal->response.data);

	walk_record(
		walk, view_equal(before, now) ? VERDICT_PASS : VERDICT_FAIL, "content of EF.CVCA",
		label_format("%s, as before", label_hex(before).text).text, label_hex(now).text);
}

static void run_reset(struct walk *walk, const struct step *step)
{
	walk_establish(walk, &step->preconditions);
	if (step->number == 0)
		return;
	bool ok = walk->pass->verdict < VERDICT_INCONCLUSIVE;
	walk_move_to(walk, step->number);
	walk_record(walk, ok ? VERDICT_PASS : VERDICT_INCONCLUSIVE, "power cycle and a new session",
		    "the preconditions hold again", ok ? "they do" : walk->terminal->error.text);
}

static bool is_skipped(const struct walk *walk, const struct step *step)
{
	const struct response *previous = &walk->terminal->response;

	return walk->skips_rest ||
	       (step->condition == IF_PREVIOUS_PROTECTED &&
		previous->protection != PROTECTION_VALID) ||
	       (step->condition == IF_PREVIOUS_SUCCEEDED && previous->status != SW_OK);
}

void walk_step(struct walk *walk, const struct step *step)
{
	walk_move_to(walk, step->number);
	if (is_skipped(walk, step)) {
		if (step->number > 0)
			walk_record(walk, VERDICT_NOT_RUN, "skipped", "nothing",
				    "the earlier answer makes the case skip this step");
	} else if (step->kind == STEP_RESET) {
		run_reset(walk, step);
	} else if (step->kind == STEP_RUN_CASE) {
		walk_run_case(walk, step);
	} else if (step->kind > STEP_RUN_CASE) {
		walk_esign_step(walk, step);
	} else if (step->kind == STEP_REOPEN) {
		run_reopen(walk, step);
	} else if (step->kind == STEP_CHECK_TRUST_POINTS && step->unchanged) {
		run_comparison(walk);
	} else if (step->kind == STEP_CHECK_TRUST_POINTS) {
		run_trust_point_check(walk, step);
	} else {
		run_command(walk, step);
	}
}

void walk_free(struct walk *walk)
{
	sm_close(&walk->execution.other_keys);
	buffer_free(&walk->execution.cvca);
	buffer_free(&walk->execution.challenge);
	forget(&walk->execution);
}
