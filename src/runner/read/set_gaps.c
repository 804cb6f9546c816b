#include "runner/read/set_gaps.h"

#include <stdlib.h>

#include "base/memory.h"
#include "runner/interpreter/needs.h"
#include "runner/suite/selection.h"

static void list_missing(const struct certset *set, const struct ics *ics, json_t *missing)
{
	for (size_t i = 0; i < set->recipes.count; i++) {
		const struct set_certificate *certificate = &set->certificates[i];
		const struct recipe *recipe = certificate->recipe;
		bool is_needed = recipe->feature == FEATURE_MIG ? ics_has(ics, FEATURE_MIG)
								: certset_needs(set, certificate);

		if (is_needed && !certificate->present)
			json_append(missing, json_text(recipe->id));
	}
	for (size_t i = 0; i < set->recipes.key_count; i++) {
		if (set->keys[i].recipe->signs_in_cases && !set->keys[i].present)
			json_append(missing, json_text(set->keys[i].recipe->id));
	}
}

/* It asks what a run asks before the first command of a case. */
static bool lacks_input(const struct sample *sample, const struct entry *entry)
{
	for (; entry; entry = entry->after) {
		struct case_result result = { .info = entry->info, .verdict = VERDICT_NOT_RUN };
		struct case_effects effects = { 0 };

		if (entry->commands)
			needs_are_met(sample, entry->commands, &result, &effects);
		bool lacks = result.verdict == VERDICT_INCONCLUSIVE;
		case_result_free(&result);
		if (lacks)
			return true;
	}
	return false;
}

bool set_gaps_find(const struct certset *set, const struct ics *ics, struct set_gaps *gaps,
		   struct error *error)
{
	const struct selection all = { .irreversible = true };
	struct sample *sample = memory_alloc(1, sizeof(*sample));
	struct catalogue catalogue = { 0 };
	struct decision *decisions = NULL;

	*gaps = (struct set_gaps){ json_array(), json_array() };
	list_missing(set, ics, gaps->missing);
	sample->ics = ics;
	sample->set = set;
	sample->dg14.cvca = lds_file_info(FILE_CVCA)->address;
	if (selection_load_catalogue(&all, ics, (struct text_list){ 0 }, &catalogue, error))
		decisions = selection_decide(&catalogue, ics, &all, error);
	for (size_t i = 0; decisions && i < catalogue.count; i++) {
		if (decisions[i].runs && lacks_input(sample, &catalogue.entries[i]))
			json_append(gaps->cases, json_text(catalogue.entries[i].info->id));
	}
	bool ok = decisions != NULL;
	free(decisions);
	catalogue_free(&catalogue);
	free(sample);
	return ok;
}
