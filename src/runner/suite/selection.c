#include "runner/suite/selection.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/xml/xml.h"
#include "ics/ics.h"
#include "results/case_patterns.h"

/* Wrong names in a statement are refused even if --plan overrides them, like any other slip. */
bool selection_load_catalogue(const struct selection *selection, const struct ics *ics,
			      struct text_list own_suites, struct catalogue *catalogue,
			      struct error *error)
{
	const struct catalogue_source source = {
		.application = ics->application,
		.plans = selection->plans.count > 0 ? selection->plans : ics->plans,
		.suites = own_suites,
	};

	if (ics->plans.count > 0 && !plans_check_names(ics->application, ics->plans, error))
		return xml_error(error, xml_child(ics->file.root, "plans"), "%s", error->text);
	return catalogue_load(catalogue, &source, error);
}

/* The patterns of a selection, as they read in one catalogue. */
struct choice {
	const struct selection *selection;
	struct case_patterns only, skip;
};

static struct text_list ids_of(const struct catalogue *catalogue)
{
	struct text_list ids = { 0 };

	for (size_t i = 0; i < catalogue->count; i++)
		text_list_add(&ids, catalogue->entries[i].info->id);
	return ids;
}

char *selection_meanings(const struct catalogue *catalogue, const char *pattern)
{
	struct text_list ids = ids_of(catalogue);
	char *meanings = short_pattern_meanings(pattern, ids);

	text_list_free(&ids);
	return meanings;
}

bool selection_needs_irreversible(const struct entry *entry)
{
	while (entry && !entry->info->irreversible)
		entry = entry->after;
	return entry != NULL;
}

/* A short id with several meanings takes them all, unless that could spend a sample. */
static bool check_short_id(const struct catalogue *catalogue, const char *pattern,
			   struct error *error)
{
	char *meanings = selection_meanings(catalogue, pattern);
	bool ok = true;

	for (size_t i = 0; meanings && ok && i < catalogue->count; i++) {
		const struct entry *entry = &catalogue->entries[i];

		if (short_pattern_find(pattern, entry->info->id) &&
		    selection_needs_irreversible(entry))
			ok = error_set(error,
				       "--only '%s' stands for %s, and %s changes the chip for "
				       "good; give the whole id",
				       pattern, meanings, entry->info->id);
	}
	free(meanings);
	return ok;
}

static bool read_choice(const struct catalogue *catalogue, const struct ics *ics,
			struct choice *choice, struct error *error)
{
	struct text_list ids = ids_of(catalogue);
	bool ok =
		case_patterns_read(&choice->only, "--only", choice->selection->only, ids, error) &&
		case_patterns_read(&choice->skip, "--skip", choice->selection->skip, ids, error);

	for (size_t i = 0; ok && ics && i < choice->only.shortened.count; i++)
		ok = check_short_id(catalogue, choice->only.shortened.items[i], error);
	text_list_free(&ids);
	return ok;
}

static bool check_profiles(const struct catalogue *catalogue, const struct ics *ics,
			   struct error *error)
{
	for (size_t i = 0; ics && i < catalogue->plans.count; i++) {
		const struct plan *plan = &catalogue->plans.each[i];

		for (size_t j = 0; j < plan->profile_count; j++) {
			if (!profile_check(&plan->profiles[j], ics, error))
				return false;
		}
	}
	return true;
}

static bool applies(const struct entry *entry, const struct ics *ics, struct label *missing)
{
	return !ics || entry_applies(entry, ics, &ics->features, missing);
}

static void decide(const struct entry *entry, const struct ics *ics,
		   const struct decision *prerequisite, const struct choice *choice,
		   struct decision *decision)
{
	const struct selection *selection = choice->selection;
	struct label missing;

	if (!decision->asked_for) {
		decision->reason = label_format("not among the cases of %s",
						selection->only.count ? "--only" : "--suite");
	} else if (case_patterns_match(&choice->skip, entry->info->id)) {
		decision->asked_for = false;
		decision->reason = label_format("left out by --skip");
	} else if (!applies(entry, ics, &missing)) {
		decision->verdict = VERDICT_NOT_APPLICABLE;
		decision->reason = label_format("the ICS does not declare %s", missing.text);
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

static bool is_chosen(const struct catalogue *catalogue, const struct choice *choice,
		      const struct entry *entry)
{
	if (choice->selection->only.count > 0)
		return case_patterns_match(&choice->only, entry->info->id);
	return !entry->plan || catalogue->shipped_count == catalogue->suite_count;
}

static struct decision *decide_all(const struct catalogue *catalogue, const struct ics *ics,
				   const struct choice *choice)
{
	const struct entry *entries = catalogue->entries;
	struct decision *decisions = memory_alloc(catalogue->count, sizeof(*decisions));

	for (size_t i = 0; i < catalogue->count; i++) {
		struct label missing;

		if (!is_chosen(catalogue, choice, &entries[i]))
			continue;
		/* A case that will not run brings in no prerequisite, which may be irreversible. */
		bool pulls = applies(&entries[i], ics, &missing) &&
			     !case_patterns_match(&choice->skip, entries[i].info->id);
		for (const struct entry *entry = &entries[i]; entry;
		     entry = pulls ? entry->after : NULL)
			decisions[entry - entries].asked_for = true;
	}
	for (size_t i = 0; i < catalogue->count; i++)
		decide(&entries[i], ics,
		       entries[i].after ? &decisions[entries[i].after - entries] : NULL, choice,
		       &decisions[i]);
	return decisions;
}

struct decision *selection_decide(const struct catalogue *catalogue, const struct ics *ics,
				  const struct selection *selection, struct error *error)
{
	struct choice choice = { .selection = selection };
	struct decision *decisions = NULL;

	if (read_choice(catalogue, ics, &choice, error) && check_profiles(catalogue, ics, error))
		decisions = decide_all(catalogue, ics, &choice);
	case_patterns_free(&choice.only);
	case_patterns_free(&choice.skip);
	return decisions;
}
