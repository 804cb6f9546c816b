#include "runner/suite/selection.h"

#include "base/memory.h"
#include "base/xml/xml.h"
#include "ics/ics.h"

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
		   const struct decision *prerequisite, const struct selection *selection,
		   struct decision *decision)
{
	struct label missing;

	if (!decision->asked_for) {
		decision->reason = label_format("not among the cases of %s",
						selection->only.count ? "--only" : "--suite");
	} else if (patterns_match(selection->skip, entry->info->id)) {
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

static bool is_chosen(const struct catalogue *catalogue, const struct selection *selection,
		      const struct entry *entry)
{
	if (selection->only.count > 0)
		return patterns_match(selection->only, entry->info->id);
	return !entry->plan || catalogue->shipped_count == catalogue->suite_count;
}

struct decision *selection_decide(const struct catalogue *catalogue, const struct ics *ics,
				  const struct selection *selection, struct error *error)
{
	const struct entry *entries = catalogue->entries;

	if (!check_patterns(catalogue, "--only", selection->only, error) ||
	    !check_patterns(catalogue, "--skip", selection->skip, error) ||
	    !check_profiles(catalogue, ics, error))
		return NULL;
	struct decision *decisions = memory_alloc(catalogue->count, sizeof(*decisions));
	for (size_t i = 0; i < catalogue->count; i++) {
		struct label missing;

		if (!is_chosen(catalogue, selection, &entries[i]))
			continue;
		/* A case that will not run brings in no prerequisite, which may be irreversible. */
		bool pulls = applies(&entries[i], ics, &missing) &&
			     !patterns_match(selection->skip, entries[i].info->id);
		for (const struct entry *entry = &entries[i]; entry;
		     entry = pulls ? entry->after : NULL)
			decisions[entry - entries].asked_for = true;
	}
	for (size_t i = 0; i < catalogue->count; i++)
		decide(&entries[i], ics,
		       entries[i].after ? &decisions[entries[i].after - entries] : NULL, selection,
		       &decisions[i]);
	return decisions;
}
