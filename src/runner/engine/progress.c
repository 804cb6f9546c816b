#include "runner/engine/progress.h"

#include <stdlib.h>

#include "formats/iso7816/status.h"

enum step_effect step_effect(const struct certset *set, const struct step *step)
{
	static const enum step_effect effects[] = {
		[EFFECT_NONE] = STEP_CHANGES_NOTHING,
		[EFFECT_DATE] = STEP_SETS_DATE,
		[EFFECT_TRUST_POINT] = STEP_ADDS_TRUST_POINT,
	};
	const struct set_certificate *certificate =
		set && step->kind == STEP_VERIFY_CERTIFICATE
			? certset_certificate(set, step->certificates[0])
			: NULL;

	if (step->kind == STEP_APDU)
		return STEP_MAY_CHANGE_ANYTHING;
	return certificate ? effects[certset_effect(set, certificate)] : STEP_CHANGES_NOTHING;
}

bool step_allows_success(const struct step *step)
{
	for (size_t i = 0; i < step->expectation.status_count; i++) {
		if (step->expectation.statuses[i] == SW_OK)
			return true;
	}
	return false;
}

/* Only then does a pass of the step say that the chip has taken its command. */
static bool demands_success(const struct step *step)
{
	return step_allows_success(step) && step->expectation.status_count == 1 &&
	       !step->expectation.checking_error && !step->expectation.any_error &&
	       !step->expectation.any_tries && step->condition == ALWAYS;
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

	progress->given = &step->preconditions;
	progress->restart = index + 1;
	progress->is_mid_session = false;
	progress->is_stuck = review->has_volatile_state = false;
}

static void review_step(struct review *review, const struct step *step, size_t index)
{
	struct progress *progress = review->progress;
	enum step_effect effect = step_effect(review->set, step);

	progress->is_begun |= effect != STEP_CHANGES_NOTHING;
	if (effect == STEP_ADDS_TRUST_POINT && step_allows_success(step)) {
		progress->primary = demands_success(step) ? step->certificates[0] : NULL;
		progress->restart = index + 1;
		progress->is_mid_session = true;
		progress->is_stuck |= review->has_volatile_state || !demands_success(step);
	} else {
		progress->is_stuck |= effect == STEP_MAY_CHANGE_ANYTHING;
		review->has_volatile_state |= step->kind != STEP_SET_DST;
	}
}

static void review_last(struct review *review, const struct step *step)
{
	struct progress *progress = review->progress;
	enum step_effect effect = step_effect(review->set, step);

	progress->is_begun |= effect != STEP_CHANGES_NOTHING;
	progress->is_stuck |= effect == STEP_MAY_CHANGE_ANYTHING ||
			      (effect == STEP_ADDS_TRUST_POINT && review->has_volatile_state);
	if (effect == STEP_ADDS_TRUST_POINT)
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

static void keep(struct progress *progress, const struct execution *execution,
		 const struct case_result *result)
{
	const struct pass_result *pass = &result->passes[result->pass_count - 1];

	case_result_free(&progress->kept);
	progress->kept = (struct case_result){ .info = result->info };
	copy_controls(result, &progress->kept);
	struct pass_result *copy = case_add_pass(&progress->kept, pass->name);
	for (size_t i = 0; i < pass->step_count; i++)
		copy_step(&pass->steps[i], copy);
	buffer_set(&progress->cvca, buffer_view(&execution->cvca));
	for (size_t i = 0; i < STEP_NUMBER_LIMIT; i++) {
		if (execution->remembered[i].at)
			buffer_set(&progress->remembered[i],
				   buffer_view(&execution->remembered[i]));
	}
}

void progress_note(struct progress *progress, const struct command_case *test,
		   struct step_cursor cursor, const struct execution *execution,
		   const struct case_result *result)
{
	struct review review = { progress, execution->sample->set, false };
	const struct step *next =
		cursor.passed < test->step_count ? &test->steps[cursor.passed] : NULL;

	progress->given = &test->given;
	progress->primary = test->given.primary;
	progress->restart = 0;
	progress->is_mid_session = progress->is_stuck = false;
	progress->unanswered = NULL;
	for (size_t i = 0; i < cursor.passed; i++)
		(test->steps[i].kind == STEP_RESET ? review_reset
						   : review_step)(&review, &test->steps[i], i);
	if (!next) {
		progress->restart = test->step_count;
		progress->is_stuck = false;
	} else if (next->kind == STEP_RESET) {
		review_reset(&review, next, cursor.passed);
	} else if (cursor.next_sent) {
		review_last(&review, next);
	}
	if (cursor.passed > progress->reached)
		progress->reached = cursor.passed;
	keep(progress, execution, result);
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
		if (test->steps[i].kind == STEP_RESET)
			continue;
		if (i >= from)
			copy_step(&kept->steps[position], pass);
		position++;
	}
}

void progress_restore_memory(const struct progress *progress, struct execution *execution)
{
	for (size_t i = 0; i < STEP_NUMBER_LIMIT; i++) {
		if (progress->remembered[i].at)
			buffer_set(&execution->remembered[i],
				   buffer_view(&progress->remembered[i]));
	}
}

void progress_free(struct progress *progress)
{
	if (!progress)
		return;
	case_result_free(&progress->kept);
	buffer_free(&progress->cvca);
	for (size_t i = 0; i < STEP_NUMBER_LIMIT; i++)
		buffer_free(&progress->remembered[i]);
	free(progress);
}
