#include "runner/interpreter/progress.h"

#include <stdlib.h>

#include "formats/iso7816/status.h"
#include "runner/interpreter/pass.h"
#include "runner/steps/given.h"

void step_memory_copy(const struct step_memory *from, struct step_memory *to)
{
	buffer_set(&to->cvca, buffer_view(&from->cvca));
	for (size_t i = 0; i < STEP_NUMBER_LIMIT; i++) {
		if (from->by_step[i].at)
			buffer_set(&to->by_step[i], buffer_view(&from->by_step[i]));
	}
}

void step_memory_free(struct step_memory *memory)
{
	buffer_free(&memory->cvca);
	for (size_t i = 0; i < STEP_NUMBER_LIMIT; i++)
		buffer_free(&memory->by_step[i]);
}

/* What a step that the chip has taken means for going on after a break. */
enum change {
	CHANGES_NOTHING,
	SETS_DATE,        /* a second time, that changes nothing more */
	ADDS_TRUST_POINT, /* EF.CVCA shows whether it has */
	MAY_CHANGE_ANYTHING,
};

static enum change change_of(const struct certset *set, const struct step *step)
{
	const struct set_certificate *certificate = step_certificate(step, set);
	enum chip_effect effect = step_effect(step, set);

	if (effect <= CHIP_EFFECT_SESSION)
		return CHANGES_NOTHING;
	if (!certificate || step->is_edited)
		return MAY_CHANGE_ANYTHING;
	return certset_effect(set, certificate) == EFFECT_DATE ? SETS_DATE : ADDS_TRUST_POINT;
}

/* Only then does a pass of the step say that the chip has taken its command. */
static bool demands_success(const struct step *step)
{
	return step_allows_success(step) && step->expectation.status_count == 1 &&
	       !step->expectation.checking_error && !step->expectation.any_error &&
	       !step->expectation.any_tries && step->condition == STEP_ALWAYS;
}

/* Going through the steps that have passed. */
struct review {
	struct progress *progress;
	const struct certset *set;
	bool has_volatile_state; /* the session holds something that a new one would lack */
};

static void review_reset(struct review *review, const struct step *step, size_t index)
{
	struct progress *progress = review->progress;

	progress->given = &step->session;
	progress->restart = index + 1;
	progress->is_mid_session = false;
	progress->is_stuck = review->has_volatile_state = false;
}

static void review_step(struct review *review, const struct step *step, size_t index)
{
	struct progress *progress = review->progress;
	enum change change = change_of(review->set, step);

	progress->is_begun |= change != CHANGES_NOTHING;
	if (change == ADDS_TRUST_POINT && step_allows_success(step)) {
		progress->primary = demands_success(step) ? step->inputs.certificates[0] : NULL;
		progress->restart = index + 1;
		progress->is_mid_session = true;
		progress->is_stuck |= review->has_volatile_state || !demands_success(step);
	} else {
		progress->is_stuck |= change == MAY_CHANGE_ANYTHING;
		review->has_volatile_state |=
			step->type->effect != CHIP_EFFECT_NONE && !step->type->only_selects;
	}
}

static void review_last(struct review *review, const struct step *step)
{
	struct progress *progress = review->progress;
	enum change change = change_of(review->set, step);

	progress->is_begun |= change != CHANGES_NOTHING;
	progress->is_stuck |= change == MAY_CHANGE_ANYTHING ||
			      (change == ADDS_TRUST_POINT && review->has_volatile_state);
	if (change == ADDS_TRUST_POINT)
		progress->unanswered = step;
}

static void copy_controls(const struct case_result *from, struct case_result *to)
{
	for (size_t i = 0; i < from->control_count; i++) {
		const struct control_result *control = &from->controls[i];

		case_add_control(to, control->name, control->purpose, control->outcome,
				 control->observed);
	}
}

static void copy_step(const struct step_result *step, struct pass_result *to)
{
	pass_add_step(to, step->number, step->verdict, step->action, step->expected,
		      step->observed);
}

void progress_keep(struct progress *progress, const struct pass_context *pass,
		   const struct case_result *result)
{
	const struct pass_result *last = pass->result;

	case_result_free(&progress->kept);
	progress->kept = (struct case_result){ .info = result->info };
	copy_controls(result, &progress->kept);
	struct pass_result *copy = case_add_pass(&progress->kept, last->name);
	for (size_t i = 0; i < last->step_count; i++)
		copy_step(&last->steps[i], copy);
	step_memory_copy(&pass->memory, &progress->memory);
	progress->is_after_doubt = pass->doubts.is_abandoned;
	progress->answer = pass->terminal->link->answer.words;
}

void progress_note(struct progress *progress, const struct pass_context *pass,
		   const struct case_result *result)
{
	const struct command_case *test = pass->test;
	const struct step_cursor cursor = pass->cursor;
	struct review review = { progress, pass->sample->set, false };
	const struct step *next =
		cursor.passed < test->steps.count ? &test->steps.each[cursor.passed] : NULL;

	progress->given = &test->given;
	progress->primary = given_primary(&test->given);
	progress->restart = 0;
	progress->is_mid_session = progress->is_stuck = false;
	progress->unanswered = NULL;
	for (size_t i = 0; i < cursor.passed; i++) {
		const struct step *step = &test->steps.each[i];

		if (step->type->starts_session)
			review_reset(&review, step, i);
		else
			review_step(&review, step, i);
	}
	if (!next) {
		progress->restart = test->steps.count;
		progress->is_stuck = false;
	} else if (next->type->starts_session) {
		review_reset(&review, next, cursor.passed);
	} else if (cursor.next_sent) {
		review_last(&review, next);
	}
	if (cursor.passed > progress->reached)
		progress->reached = cursor.passed;
	progress_keep(progress, pass, result);
}

void progress_note_refused_link(struct progress *progress, const struct pass_context *pass)
{
	const struct step_list *steps = &pass->test->steps;
	const struct step *step = &steps->each[pass->cursor.passed];

	if (pass->cursor.passed == steps->count || !pass->cursor.next_sent ||
	    pass->memory.cvca.size == 0 || change_of(pass->sample->set, step) != ADDS_TRUST_POINT)
		return;
	progress->unanswered = step;
	buffer_set(&progress->memory.cvca, buffer_view(&pass->memory.cvca));
}

void progress_restore_controls(const struct progress *progress, struct case_result *result)
{
	copy_controls(&progress->kept, result);
}

/* Each step but a reset has one result. */
void progress_restore_steps(const struct progress *progress, const struct command_case *test,
			    size_t from, size_t to, struct pass_result *pass)
{
	const struct pass_result *kept = &progress->kept.passes[0];
	size_t position = 0;

	for (size_t i = 0; i < to && position < kept->step_count; i++) {
		if (test->steps.each[i].type->starts_session)
			continue;
		if (i >= from)
			copy_step(&kept->steps[position], pass);
		position++;
	}
}

void progress_free(struct progress *progress)
{
	if (!progress)
		return;
	case_result_free(&progress->kept);
	step_memory_free(&progress->memory);
	free(progress);
}
