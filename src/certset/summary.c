#include "certset/summary.h"

#include "certset/certset.h"

static void add_key(const struct set_key *key, bool is_root, struct set_summary *summary)
{
	summary->keys += key->present;
	if (!error_is_set(&key->problem))
		return;
	if (key->present || (key->recipe->signs_in_cases && !is_root))
		json_append(summary->problems, json_text(key->problem.text));
	else if (is_root)
		json_append(summary->notes, json_text("without the root's private key, the cases "
						      "that sign with it are inconclusive"));
}

struct set_summary certset_summarise(const struct certset *set, bool with_migration)
{
	struct set_summary summary = { .problems = json_array(), .notes = json_array() };

	for (size_t i = 0; i < set->recipes.count; i++) {
		const struct set_certificate *certificate = &set->certificates[i];
		bool declared = with_migration && certificate->recipe->feature == FEATURE_MIG;

		if (!certset_needs(set, certificate) && !declared)
			continue;
		summary.certificates += certificate->present;
		if (error_is_set(&certificate->problem))
			json_append(summary.problems, json_text(certificate->problem.text));
	}
	for (size_t i = 0; i < set->recipes.key_count; i++)
		add_key(&set->keys[i], i == ROOT_KEY && set->recipes.book == BOOK_EAC1, &summary);
	return summary;
}
