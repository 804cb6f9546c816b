#include "runner/interpreter/resumed_case.h"

#include <stdlib.h>

#include "runner/ledger/ledger_guard.h"
#include "runner/steps/given.h"

#define UNSEEN "the answer to the step that changed the chip was never seen"

static const char *break_words(const struct progress *progress)
{
	return progress->is_after_doubt ? "the link glitched" : "the run was cut off";
}

static bool holds_name(struct trust_point_names points, struct view name)
{
	return view_equal(points.name[0], name) || view_equal(points.name[1], name);
}

/* After a cut, the checks before the run have settled the ledger already. */
static void settle_ledger(struct pass_context *pass, enum ledger_outcome outcome)
{
	if (ledger_pending(&pass->guard->ledger))
		ledger_guard_settle(pass->guard, outcome);
}

/* EF.CVCA tells whether the chip took the link certificate whose answer was lost. */
static bool settle_link(struct pass_context *pass, const struct progress *progress)
{
	const struct step *step = progress->unanswered;
	struct trust_point_names now = lds_read_cvca(buffer_view(&pass->memory.cvca));
	struct view before = lds_read_cvca(buffer_view(&progress->memory.cvca)).name[0];
	struct view link = pass_holder(pass, step->inputs.certificates[0]);
	size_t index = (size_t)(step - pass->test->steps.each);

	if (progress->primary)
		before = pass_holder(pass, progress->primary);
	if (holds_name(now, before) && !holds_name(now, link)) {
		settle_ledger(pass, LEDGER_REFUSED);
		return true;
	}
	if (!holds_name(now, link) || view_equal(before, link)) {
		pass_conclude(pass->result, VERDICT_INCONCLUSIVE,
			      "the answer to step %u was lost, and EF.CVCA does not show what "
			      "became of %s",
			      step->number, step->inputs.certificates[0]);
		return false;
	}
	settle_ledger(pass, LEDGER_TAKEN);
	pass->doubts.untested = UNSEEN;
	if (progress->is_after_doubt)
		pass->terminal->link->repeats.unseen = progress->answer;
	progress_restore_steps(progress, pass->test, progress->restart, index, pass->result);
	pass_conclude(pass->result, VERDICT_PASS,
		      "%s before the answer to step %u; EF.CVCA shows that the chip "
		      "took %s, and the rest ran in a new session",
		      break_words(progress), step->number, step->inputs.certificates[0]);
	pass_move_to(pass, step->number);
	pass_record(
		pass, step_allows_success(step) ? VERDICT_PASS : VERDICT_FAIL,
		label_format("PSO:Verify Certificate with %s", step->inputs.certificates[0]).text,
		expectation_label(&step->expectation).text,
		label_format("no answer, since %s, but the new trust point in EF.CVCA",
			     break_words(progress))
			.text);
	pass->cursor.passed = index + 1;
	return true;
}

/* True if the rest of the case's present session sends another link certificate. */
static bool has_link_ahead(const struct pass_context *pass)
{
	const struct step_list *steps = &pass->test->steps;
	const struct certset *set = pass->sample->set;

	for (size_t i = pass->cursor.passed;
	     i < steps->count && !steps->each[i].type->starts_session; i++) {
		const struct set_certificate *certificate = step_certificate(&steps->each[i], set);

		if (certificate && certset_effect(set, certificate) == EFFECT_TRUST_POINT)
			return true;
	}
	return false;
}

/* A faulty chip may have taken it. If not, the case runs again from its first step. */
static bool settle_refused_link(struct pass_context *pass, const struct progress *progress)
{
	const struct step *step = progress->unanswered;
	struct step_list given = given_with_primary(&pass->test->given, NULL, true);

	pass_establish(pass, &given);
	free(given.each);
	if (!pass_goes_on(pass) ||
	    view_equal(buffer_view(&pass->memory.cvca), buffer_view(&progress->memory.cvca)))
		return true;
	ledger_guard_announce(pass->guard, pass->test->info.id, step);
	ledger_guard_settle(pass->guard, LEDGER_TAKEN);
	pass->sent_late_certificate = true;
	pass_move_to(pass, step->number);
	pass_record(
		pass, VERDICT_FAIL,
		label_format("PSO:Verify Certificate with %s", step->inputs.certificates[0]).text,
		expectation_label(&step->expectation).text,
		"no answer, since the link glitched, but EF.CVCA has changed");
	return false;
}

/* The step after it opens a session of its own. */
static void take_up_on_card(struct pass_context *pass, const struct progress *progress)
{
	const struct step *step = progress->unanswered;

	progress_restore_steps(progress, pass->test, 0, progress->restart - (step != NULL),
			       pass->result);
	pass_conclude(pass->result, VERDICT_PASS, "%s after step %u, which was not sent again",
		      break_words(progress), pass->test->steps.each[progress->restart - 1].number);
	if (!step)
		return;
	pass->doubts.untested = UNSEEN;
	pass_move_to(pass, step->number);
	pass_record(pass, step_allows_success(step) ? VERDICT_PASS : VERDICT_FAIL,
		    "RESET RETRY COUNTER of the eSign-PIN",
		    expectation_label(&step->expectation).text,
		    label_format("no answer, since %s, but the eSign-PIN works again",
				 break_words(progress))
			    .text);
}

bool resumed_case_take_up(struct pass_context *pass)
{
	const struct progress *progress = pass->resumed;
	const struct command_case *test = pass->test;

	if (!test->info.irreversible)
		return settle_refused_link(pass, progress);
	bool has_session = progress->given && given_opening(progress->given);
	pass->cursor.passed = progress->restart;
	if (!pass->guard && !progress->is_stuck) {
		take_up_on_card(pass, progress);
		return true;
	}
	progress_restore_steps(progress, test, 0, progress->restart, pass->result);
	if (progress->restart == test->steps.count && !progress->is_stuck)
		return false;
	if (progress->is_stuck || (progress->unanswered && !has_session)) {
		pass_conclude(pass->result, VERDICT_INCONCLUSIVE,
			      "%s after it had begun to change the chip, and has no safe "
			      "point to go on from",
			      progress->is_after_doubt ? "it met a glitch" : "it was cut off");
		return false;
	}
	step_memory_copy(&progress->memory, &pass->memory);
	buffer_free(&pass->memory.cvca); /* the new session reads its own */
	/* Within one execution, nobody else has changed the trust points. */
	bool checks_primary = !progress->unanswered && !progress->is_after_doubt;
	struct step_list given =
		given_with_primary(progress->given, checks_primary ? progress->primary : NULL,
				   has_session && (progress->primary || progress->unanswered));
	pass_establish(pass, &given);
	free(given.each);
	if (!pass_goes_on(pass))
		return false;

	if (progress->unanswered && !settle_link(pass, progress))
		return false;
	pass_conclude(pass->result, VERDICT_PASS, "%s, and %swent on in a new session from step %u",
		      break_words(progress), progress->is_after_doubt ? "the case " : "",
		      test->steps.each[progress->restart].number);
	/* The steps name trust points as they were when their session began. */
	if (progress->is_mid_session || pass->cursor.passed > progress->restart) {
		buffer_set(&pass->memory.cvca, buffer_view(&progress->memory.cvca));
		if (has_link_ahead(pass))
			pass->doubts.untested = "the link certificates were not in one session";
	}
	return true;
}
