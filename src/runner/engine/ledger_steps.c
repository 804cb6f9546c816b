/* Keeps the ledger around the steps that change a chip, and takes up a case that was cut off. */
#include "formats/iso7816/status.h"
#include "runner/engine/pass.h"
#include "runner/ledger/ledger_guard.h"

static enum step_effect effect_of(const struct walk *walk, const struct step *step)
{
	return walk->watch ? step_effect(walk->execution.sample->set, step) : STEP_CHANGES_NOTHING;
}

void watch_before(struct walk *walk, const struct step *step)
{
	if (effect_of(walk, step) != STEP_CHANGES_NOTHING && walk->test->info.irreversible)
		ledger_guard_announce(walk->watch->guard, walk->test->info.id, step);
}

void watch_after(struct walk *walk, const struct step *step, bool answered)
{
	enum step_effect effect = effect_of(walk, step);
	bool taken = answered && walk->terminal->response.status == SW_OK;

	if (effect == STEP_CHANGES_NOTHING)
		return;
	if (walk->test->info.irreversible) {
		if (answered || !walk->cursor.next_sent)
			ledger_guard_settle(walk->watch->guard,
					    taken ? LEDGER_TAKEN : LEDGER_REFUSED);
	} else if (taken && effect != STEP_MAY_CHANGE_ANYTHING) {
		/* A faulty chip has accepted what it should have refused. */
		ledger_guard_announce(walk->watch->guard, walk->test->info.id, step);
		ledger_guard_settle(walk->watch->guard, LEDGER_TAKEN);
	}
}

static struct view holder_of(const struct certset *set, const char *id)
{
	return id ? certset_holder(set, certset_certificate(set, id)) : NO_BYTES;
}

/* EF.CVCA tells whether the chip took the link certificate whose answer was lost. */
static bool settle_link(struct walk *walk, const struct progress *progress)
{
	const struct certset *set = walk->execution.sample->set;
	const struct step *step = progress->unanswered;
	struct trust_point_names now = lds_read_cvca(buffer_view(&walk->execution.cvca));
	struct view before = progress->primary
				     ? holder_of(set, progress->primary)
				     : lds_read_cvca(buffer_view(&progress->cvca)).name[0];
	struct view link = holder_of(set, step->certificates[0]);
	size_t index = (size_t)(step - walk->test->steps);

	if (view_equal(now.name[0], before) && !view_equal(now.name[1], link) &&
	    !view_equal(before, link))
		return true;
	if (!view_equal(now.name[0], link) || view_equal(before, link)) {
		pass_conclude(walk->pass, VERDICT_INCONCLUSIVE,
			      "the answer to step %u was lost, and EF.CVCA does not show what "
			      "became of %s",
			      step->number, step->certificates[0]);
		return false;
	}
	progress_restore_steps(progress, walk->test, progress->restart, index, walk->pass);
	pass_conclude(
		walk->pass, VERDICT_PASS,
		"the run was cut off before the answer to step %u; EF.CVCA shows that the chip "
		"took %s, and the rest ran in a new session",
		step->number, step->certificates[0]);
	walk_move_to(walk, step->number);
	walk_record(walk, step_allows_success(step) ? VERDICT_PASS : VERDICT_FAIL,
		    label_format("PSO:Verify Certificate with %s", step->certificates[0]).text,
		    expectation_label(&step->expectation).text,
		    "no answer, since the run was cut off, but the new trust point in EF.CVCA");
	walk->cursor.passed = index + 1;
	return true;
}

bool watch_take_up(struct walk *walk)
{
	const struct progress *progress = walk->watch->progress;
	const struct command_case *test = walk->test;
	struct preconditions given = *progress->given;

	progress_restore_steps(progress, test, 0, progress->restart, walk->pass);
	walk->cursor.passed = progress->restart;
	if (progress->restart == test->step_count && !progress->is_stuck)
		return false;
	if (progress->is_stuck || (progress->unanswered && !given.open)) {
		pass_conclude(
			walk->pass, VERDICT_INCONCLUSIVE,
			"it was cut off after it had begun to change the chip, and has no safe "
			"point to go on from");
		return false;
	}
	progress_restore_memory(progress, &walk->execution);
	given.read_trust_points |= given.open && (progress->primary || progress->unanswered);
	given.primary = progress->unanswered ? NULL : progress->primary;
	walk_establish(walk, &given);
	if (walk->pass->verdict >= VERDICT_INCONCLUSIVE ||
	    (progress->unanswered && !settle_link(walk, progress)))
		return false;
	pass_conclude(walk->pass, VERDICT_PASS,
		      "the run was cut off, and went on in a new session from step %u",
		      test->steps[progress->restart].number);
	/* The steps name trust points as they were when their session began. */
	if (progress->is_mid_session || walk->cursor.passed > progress->restart)
		buffer_set(&walk->execution.cvca, buffer_view(&progress->cvca));
	return true;
}
