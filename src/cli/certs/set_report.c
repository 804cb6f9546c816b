#include "cli/certs/set_report.h"

#include "certset/summary.h"
#include "runner/sample/set_match.h"

bool check_has_ta(const struct ics *ics, struct error *error)
{
	return ics_has(ics, FEATURE_TA) ||
	       error_set(error,
			 "%s declares no Terminal Authentication, so it needs no certificates",
			 ics->file.path);
}

bool load_ics_with_ta(const char *path, struct ics *ics, struct error *error)
{
	return ics_load(path, ics, error) && check_has_ta(ics, error);
}

static struct set_summary summarise(const struct certset *set, const struct ics *ics)
{
	struct set_summary summary = certset_summarise(set, ics && ics_has(ics, FEATURE_MIG));
	struct error mismatch;

	if (ics && !set_matches_ics(set, ics, &mismatch))
		json_append(summary.problems, json_text(mismatch.text));
	return summary;
}

/* Takes over the summary's arrays. */
static json_t *as_object(const struct certset *set, const struct set_summary *summary)
{
	json_t *json =
		json_pack("{sb so so so so}", "sound", json_array_size(summary->problems) == 0,
			  "trust_point", json_text(trust_anchor_label(&set->anchor).text),
			  "algorithm", json_text(algorithm_label(&set->algorithm).text), "problems",
			  summary->problems, "notes", summary->notes);

	if (set->recipes.root_count > 1)
		json_put(json, "second_trust_point",
			 json_text(trust_anchor_label(&set->second_anchor).text));
	return json;
}

json_t *set_report_json(const struct certset *set, const struct ics *ics)
{
	const struct set_summary summary = summarise(set, ics);

	return as_object(set, &summary);
}

static void print_lines(const char *prefix, const json_t *lines)
{
	for (size_t i = 0; i < json_array_size(lines); i++)
		printf("%s: %s\n", prefix, json_string_value(json_array_get(lines, i)));
}

enum exit_status set_report_print(const struct certset *set, const struct ics *ics, bool as_json)
{
	const struct set_summary summary = summarise(set, ics);
	const bool sound = json_array_size(summary.problems) == 0;
	json_t *json = as_object(set, &summary);
	struct label roots = trust_anchor_label(&set->anchor);

	if (set->recipes.root_count > 1)
		roots = label_format("%s and %s", roots.text,
				     trust_anchor_label(&set->second_anchor).text);
	if (as_json) {
		json_print(json, stdout);
	} else {
		text_print_line(stdout, "%s: %zu certificates and %zu private keys under %s, %s",
				set->folder, summary.certificates, summary.keys, roots.text,
				algorithm_label(&set->algorithm).text);
		print_lines("problem", summary.problems);
		print_lines("note", summary.notes);
		puts(sound ? "The set is sound." : "The set is not sound.");
	}
	json_decref(json);
	return sound ? EXIT_CLEAN : EXIT_CASE_FAILED;
}
