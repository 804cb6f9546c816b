/* One case run inside another, as a step or as a precondition. It cannot run a third. */
#include "runner/engine/pass.h"

/* Its steps count as the outer step `number`, and its own demands on the card are not prepared. */
static void run_inside(struct walk *walk, const struct command_case *inner, unsigned number)
{
	enum pin_state outer_pin = walk->pin_at_start;

	walk->inner = (struct inner_case){ .id = inner->info.id, .outer_step = number };
	walk->pin_at_start = walk->execution.sample->card.state.pin;
	walk_establish(walk, &inner->given);
	for (size_t i = 0; i < inner->step_count && walk->pass->verdict < VERDICT_INCONCLUSIVE; i++)
		walk_step(walk, &inner->steps[i]);
	walk->inner = (struct inner_case){ 0 };
	walk->pin_at_start = outer_pin;
	walk->skips_rest = false;
}

void walk_run_case(struct walk *walk, const struct step *step)
{
	run_inside(walk, step->preconditions.called, step->number);
}

bool walk_require_case(struct walk *walk, const struct command_case *inner)
{
	struct case_result outcome = { .info = &inner->info };
	struct pass_result *outer = walk->pass;
	struct pass_result *pass = case_add_pass(&outcome, outer->name);

	walk->pass = pass;
	run_inside(walk, inner, 0);
	walk->pass = outer;
	bool ok = pass->verdict == VERDICT_PASS ||
		  terminal_fail(walk->terminal, FAILURE_HARNESS, "%s did not pass: %s",
				inner->info.id, pass->reason ? pass->reason : "");
	case_result_free(&outcome);
	return ok;
}
