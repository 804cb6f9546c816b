#include "runner/suite/selection.h"

#include "base/memory.h"

/* A mistyped --skip must not let a case run that was meant to be spared. */
static bool check_patterns(const struct catalogue *catalogue, const char *option,
			   struct text_list patterns, struct error *error)
{
	struct text_list ids = { 0 };

	for (size_t i = 0; i < catalogue->count; i++)
		text_list_add(&ids, catalogue->entries[i].info->id);
	const char *idle = patterns_find_unmatched(patterns, ids);
	text_list_free(&ids);
	return !idle || error_set(error,
				  "%s '%s' matches no case; 'emrtdtest list' shows their "
				  "ids, such as ISO7816_J_1",
				  option, idle);
}

static void decide(const struct entry *entry, const struct decision *prerequisite,
		   const struct selection *selection, struct decision *decision)
{
	unsigned missing = entry_missing_profiles(entry, selection->profiles);

	if (!decision->asked_for) {
		decision->reason = label_format("not among the cases of %s",
						selection->only.count ? "--only" : "--suite");
	} else if (patterns_match(selection->skip, entry->info->id)) {
		decision->asked_for = false;
		decision->reason = label_format("left out by --skip");
	} else if (missing) {
		decision->verdict = VERDICT_NOT_APPLICABLE;
		decision->reason =
			label_format("the ICS does not declare %s", profiles_label(missing).text);
	} else if (entry->info->irreversible && !selection->irreversible) {
		decision->reason =
			label_format("it changes the chip for good, and needs --irreversible");
	} else if (prerequisite && !prerequisite->runs) {
		decision->reason =
			label_format("it needs %s, which does not run", entry->after->info->id);
	} else {
		decision->runs = true;
	}
}

static bool is_chosen(const struct catalogue *catalogue, const struct selection *selection,
		      const struct entry *entry)
{
	if (selection->only.count > 0)
		return patterns_match(selection->only, entry->info->id);
	return entry->is_own || catalogue->shipped_count == catalogue->suite_count;
}

struct decision *plan_make(const struct catalogue *catalogue, const struct selection *selection,
			   struct error *error)
{
	const struct entry *entries = catalogue->entries;

	if (!check_patterns(catalogue, "--only", selection->only, error) ||
	    !check_patterns(catalogue, "--skip", selection->skip, error))
		return NULL;
	struct decision *plan = memory_alloc(catalogue->count, sizeof(*plan));
	for (size_t i = 0; i < catalogue->count; i++) {
		/* A case that will not run brings nothing in: its prerequisites may be
		 * irreversible. */
		bool pulls = entry_missing_profiles(&entries[i], selection->profiles) == 0 &&
			     !patterns_match(selection->skip, entries[i].info->id);

		if (!is_chosen(catalogue, selection, &entries[i]))
			continue;
		for (const struct entry *entry = &entries[i]; entry;
		     entry = pulls ? entry->after : NULL)
			plan[entry - entries].asked_for = true;
	}
	for (size_t i = 0; i < catalogue->count; i++)
		decide(&entries[i], entries[i].after ? &plan[entries[i].after - entries] : NULL,
		       selection, &plan[i]);
	return plan;
}
