#include "report/audit/final_check.h"

#include <stdlib.h>

#include "base/memory.h"
#include "report/audit/report_check.h"
#include "report/audit/verification.h"
#include "report/final/final_report.h"
#include "report/final/review.h"
#include "report/layout.h"
#include "report/results_json.h"
#include "runner/engine/changes.h"
#include "runner/engine/revision.h"

enum {
	FIRST_FINAL_LAYOUT = 2
};

static size_t layout_of(const json_t *facts)
{
	return json_get_count(json_object_get(facts, "report"), "layout");
}

/* The report can only know of the corrections that its own release knew. */
static json_t *corrections_then(const json_t *facts, const char *name, const struct audit *now)
{
	const json_t *runs = json_object_get(facts, "runs");

	for (size_t i = 0;
	     json_get_count(facts, "revision") < revision_present() && i < json_array_size(runs);
	     i++) {
		json_t *stated = json_object_get(json_array_get(runs, i), "corrections");

		if (text_equal(json_get_text(json_array_get(runs, i), "folder"), name) &&
		    json_is_array(stated))
			return stated;
	}
	return now->corrections;
}

static bool take_run(struct audit *audit, const json_t *facts, const char *name,
		     struct sources *sources)
{
	char *folder = path_join(audit->folder, name);
	struct audit own;
	struct error error;
	bool ok = audit_run(&own, folder, NULL, &error);

	if (ok)
		audit_include(audit, &own, name);
	ok = ok && sources_add(sources, folder, corrections_then(facts, name, &own), &error);
	if (!ok)
		audit_say(audit->problems, "%s", error.text);
	audit_free(&own);
	free(folder);
	return ok;
}

static bool take_runs(struct audit *audit, const json_t *facts, struct sources *sources)
{
	char *folder = path_join(audit->folder, RUNS_FOLDER);
	struct folder_list names = { 0 };
	struct error error;
	bool ok = folder_list(folder, &names, &error);

	if (!ok)
		audit_say(audit->problems, "%s", error.text);
	audit->is_replayed = names.count > 0;
	for (size_t i = 0; i < names.count; i++) {
		char *name = path_join(RUNS_FOLDER, names.names[i]);

		ok &= take_run(audit, facts, name, sources);
		free(name);
	}
	if (ok && sources->count != names.count)
		audit_say(audit->problems, "%s holds a run twice", RUNS_FOLDER);
	folder_list_free(&names);
	free(folder);
	return ok;
}

static void compare_member(struct audit *audit, const json_t *stored, const json_t *derived,
			   const char *name)
{
	const json_t *theirs = json_object_get(stored, name);
	const json_t *ours = json_object_get(derived, name);

	if (theirs != ours && !json_equal(theirs, ours))
		audit_say(audit->problems,
			  "%s has another \"%s\" than the runs and the review lead to",
			  RESULTS_FILE, name);
}

static void compare_facts(struct audit *audit, const json_t *stored, const json_t *derived)
{
	static const char *const lasting[] = {
		"started",   "complete", "stopped",    "subject",   "summary",          "findings",
		"repeats",   "draft",    "apdus",      "simulated", "partly_simulated", "runs",
		"decisions", "open",     "open_plans", "review",    "statement"
	};
	/* Another release may word these otherwise. */
	static const char *const worded[] = { "sample", "deviations", "algorithms", "units",
					      "conformity" };
	bool is_same_release = layout_of(stored) == report_layout() &&
			       json_get_count(stored, "revision") == revision_present();

	for (size_t i = 0; i < COUNT_OF(lasting); i++)
		compare_member(audit, stored, derived, lasting[i]);
	for (size_t i = 0; is_same_release && i < COUNT_OF(worded); i++)
		compare_member(audit, stored, derived, worded[i]);
	compare_member(audit, json_object_get(stored, "conformity"),
		       json_object_get(derived, "conformity"), "result");
	compare_member(audit, json_object_get(stored, "sample"), json_object_get(derived, "sample"),
		       "product");
	compare_member(audit, json_object_get(stored, "sample"), json_object_get(derived, "sample"),
		       "vendor");
	if (json_array_size(json_object_get(stored, "deviations")) <
	    json_array_size(json_object_get(derived, "deviations")))
		compare_member(audit, stored, derived, "deviations");
}

/* Member by member of the stored case, since a later release may write more of them. */
static void compare_case(struct audit *audit, json_t *stored, const json_t *derived)
{
	static const char *const demanded[] = { "id",     "subject", "verdict",
						"reason", "passes",  "controls" };
	const char *field = NULL;

	for (void *at = json_object_iter(stored); at; at = json_object_iter_next(stored, at)) {
		if (!json_equal(json_object_iter_value(at),
				json_object_get(derived, json_object_iter_key(at))))
			field = field ? field : json_object_iter_key(at);
	}
	for (size_t i = 0; !field && i < COUNT_OF(demanded); i++) {
		if (json_object_get(derived, demanded[i]) && !json_object_get(stored, demanded[i]))
			field = demanded[i];
	}
	if (field)
		audit_say(audit->problems,
			  "%s has another \"%s\" for %s than the runs lead to, whose verdict is %s",
			  RESULTS_FILE, field, json_get_words(derived, "id"),
			  json_get_words(derived, "verdict"));
}

static void compare_merge(struct audit *audit, const struct stored_results *stored,
			  const struct final_report *again)
{
	json_t *cases = results_cases_json(&again->merge.results, again->facts);

	for (size_t i = 0; i < again->sources.count; i++) {
		const struct source_run *run = again->sources.runs[i];

		if (!text_equal(path_name(run->folder), path_name(run->name.text)))
			audit_say(audit->problems, "%s/%s belongs in %s", RUNS_FOLDER,
				  path_name(run->folder), run->name.text);
	}
	if (json_array_size(cases) != json_array_size(stored->cases))
		audit_say(audit->problems, "%s has %zu cases, but the runs have %zu", RESULTS_FILE,
			  json_array_size(stored->cases), json_array_size(cases));
	for (size_t i = 0;
	     json_array_size(cases) == json_array_size(stored->cases) && i < json_array_size(cases);
	     i++)
		compare_case(audit, json_array_get(stored->cases, i), json_array_get(cases, i));
	compare_facts(audit, stored->facts, again->facts);
	json_decref(cases);
}

static void check_reports(struct audit *audit, const struct stored_results *stored,
			  const struct merge *merge, const struct manifest *files)
{
	struct manifest shown = manifest_outside_runs(files);
	struct traffic traffic;
	struct error error;

	if (merge_traffic(merge, record_keeps_biometrics(stored->facts), &traffic, &error))
		report_check(audit, &(struct run_record){ &stored->results, stored->facts, &traffic,
							  &shown });
	else
		audit_say(audit->problems, "%s", error.text);
	traffic_free(&traffic);
	manifest_free(&shown);
}

static void check_merge(struct audit *audit, const struct stored_results *stored,
			struct final_report *again, const struct manifest *files)
{
	char *review = path_exists(audit->folder, KEPT_REVIEW)
			       ? path_join(audit->folder, KEPT_REVIEW)
			       : NULL;
	size_t before = json_array_size(audit->problems);
	json_t *particulars = json_object();
	struct error error;

	if (final_report_merge(again, review, particulars, &error)) {
		compare_merge(audit, stored, again);
		if (json_array_size(audit->problems) == before)
			audit_say(audit->held,
				  "The verdicts in %s are those that merging the runs gives%s.",
				  RESULTS_FILE,
				  review ? ", and its review is that of " KEPT_REVIEW : "");
		check_reports(audit, stored, &again->merge, files);
	} else {
		audit_say(audit->problems, "%s", error.text);
	}
	json_decref(particulars);
	free(review);
}

void final_check(struct audit *audit, const struct stored_results *stored,
		 const struct manifest *files)
{
	struct final_report again = { 0 };
	bool has_runs = take_runs(audit, stored->facts, &again.sources);

	if (layout_of(stored->facts) < FIRST_FINAL_LAYOUT ||
	    json_get_count(stored->facts, "revision") < REVISION_WITH_REPEATS)
		audit_say(audit->problems,
			  "%s names a layout or revision that no final report has had",
			  RESULTS_FILE);
	else if (json_get_count(stored->facts, "revision") > revision_present() ||
		 layout_of(stored->facts) > report_layout())
		audit_say(audit->unchecked, "The runs were merged by a later release than %s.",
			  PACKAGE_STRING);
	else if (has_runs)
		check_merge(audit, stored, &again, files);
	final_report_free(&again);
}
