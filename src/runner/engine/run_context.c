#include "runner/engine/run_context.h"

#include "base/memory.h"
#include "runner/interpreter/progress.h"

struct progress *run_progress(struct run *run, size_t index)
{
	if (!run->states[index].progress)
		run->states[index].progress = memory_alloc(1, sizeof(struct progress));
	return run->states[index].progress;
}

/* Whatever the user allows, the verdicts of two chips are never mixed in one run. */
bool run_is_same_chip(struct run_context *context, struct label found, bool is_telling,
		      const char *mark)
{
	struct label *known = &context->run->chip;
	struct error cause;

	if (!*known->text && is_telling)
		*known = found;
	if (!*known->text || text_equal(known->text, found.text))
		return true;
	error_set(&cause, "this is not the chip that the run began with: its %s is another", mark);
	link_halt(context->link, &cause);
	return false;
}

/*
 * The first check that has found the sample to be other than its statement, or NULL. A date that
 * has moved is no such thing, and blocks just the cases that it affects.
 */
static const char *find_disagreement(const struct run_context *context)
{
	const json_t *checks = context->run->checks;

	if (context->options->ignores_checks || context->link->repeats.mode == REPEATS_UNRECORDED)
		return NULL;
	for (size_t i = 0; i < json_array_size(checks); i++) {
		const json_t *check = json_array_get(checks, i);

		if (text_equal(json_get_text(check, "outcome"), "differs") &&
		    !text_equal(json_get_text(check, "name"), "date"))
			return json_get_words(check, "reason");
	}
	return NULL;
}

bool run_holds_back(struct run_context *context, const struct entry *entry,
		    struct case_result *result)
{
	const struct run *run = context->run;
	const struct case_result *prerequisite =
		entry->after ? results_find(&run->results, entry->after->info->id) : NULL;

	if (prerequisite && prerequisite->verdict != VERDICT_PASS) {
		case_conclude(result, VERDICT_INCONCLUSIVE, "it needs %s to have passed",
			      entry->after->info->id);
		return true;
	}
	if (entry->info->irreversible && context->to_repeat && !context->sample->is_throwaway) {
		case_conclude(result, VERDICT_INCONCLUSIVE,
			      "held back, since %s has no verdict yet and could not be repeated "
			      "afterwards; cure that case or leave it out with --skip",
			      context->to_repeat);
		return true;
	}
	if (entry->info->irreversible && find_disagreement(context) &&
	    !context->sample->is_throwaway) {
		case_conclude(result, VERDICT_INCONCLUSIVE,
			      "held back, since %s; correct that before the sample is spent, or go "
			      "on with --ignore-checks",
			      find_disagreement(context));
		return true;
	}
	return date_blocks(&run->date, context->sample->set, entry->commands, result);
}
