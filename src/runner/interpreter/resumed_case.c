#include "runner/interpreter/resumed_case.h"

#include <stdlib.h>

#include "runner/steps/given.h"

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
	if (view_equal(now.name[0], before) && !view_equal(now.name[1], link) &&
	    !view_equal(before, link))
		return true;
	if (!view_equal(now.name[0], link) || view_equal(before, link)) {
		pass_conclude(pass->result, VERDICT_INCONCLUSIVE,
			      "the answer to step %u was lost, and EF.CVCA does not show what "
			      "became of %s",
			      step->number, step->inputs.certificates[0]);
		return false;
	}
	progress_restore_steps(progress, pass->test, progress->restart, index, pass->result);
	pass_conclude(
		pass->result, VERDICT_PASS,
		"the run was cut off before the answer to step %u; EF.CVCA shows that the chip "
		"took %s, and the rest ran in a new session",
		step->number, step->inputs.certificates[0]);
	pass_move_to(pass, step->number);
	pass_record(
		pass, step_allows_success(step) ? VERDICT_PASS : VERDICT_FAIL,
		label_format("PSO:Verify Certificate with %s", step->inputs.certificates[0]).text,
		expectation_label(&step->expectation).text,
		"no answer, since the run was cut off, but the new trust point in EF.CVCA");
	pass->cursor.passed = index + 1;
	return true;
}

bool resumed_case_take_up(struct pass_context *pass)
{
	const struct progress *progress = pass->resumed;
	const struct command_case *test = pass->test;
	bool has_session = given_opening(progress->given) != NULL;

	progress_restore_steps(progress, test, 0, progress->restart, pass->result);
	pass->cursor.passed = progress->restart;
	if (progress->restart == test->steps.count && !progress->is_stuck)
		return false;
	if (progress->is_stuck || (progress->unanswered && !has_session)) {
		pass_conclude(
			pass->result, VERDICT_INCONCLUSIVE,
			"it was cut off after it had begun to change the chip, and has no safe "
			"point to go on from");
		return false;
	}
	step_memory_copy(&progress->memory, &pass->memory);
	buffer_free(&pass->memory.cvca); /* the new session reads its own */
	struct step_list given =
		given_with_primary(progress->given, progress->unanswered ? NULL : progress->primary,
				   has_session && (progress->primary || progress->unanswered));
	pass_establish(pass, &given);
	free(given.each);
	if (!pass_goes_on(pass) || (progress->unanswered && !settle_link(pass, progress)))
		return false;
	pass_conclude(pass->result, VERDICT_PASS,
		      "the run was cut off, and went on in a new session from step %u",
		      test->steps.each[progress->restart].number);
	/* The steps name trust points as they were when their session began. */
	if (progress->is_mid_session || pass->cursor.passed > progress->restart)
		buffer_set(&pass->memory.cvca, buffer_view(&progress->memory.cvca));
	return true;
}
