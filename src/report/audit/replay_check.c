#include "report/audit/replay_check.h"

#include <stdlib.h>

#include "base/memory.h"
#include "report/audit/results_check.h"
#include "report/certifier/conformity.h"
#include "report/results_json.h"
#include "report/run_results.h"
#include "runner/engine/revision.h"
#include "runner/engine/run_replay.h"
#include "runner/read/inspection.h"

static bool is_reading(const struct run_replay *played)
{
	return text_equal(played->settings.command, "read");
}

static unsigned differences_in(const struct run_replay *played, const char *case_id)
{
	return revision_differences(played->settings.revision, case_id);
}

/* The first field of `derived` that `stored` has otherwise, or NULL. */
static const char *find_changed_field(const json_t *stored, json_t *derived)
{
	const char *field = NULL;
	json_t *value = NULL;

	json_object_foreach(derived, field, value)
	{
		if (!json_equal(value, json_object_get(stored, field)))
			return field;
	}
	return NULL;
}

static void compare_words(struct audit *audit, const json_t *stored, json_t *derived)
{
	const char *field = find_changed_field(stored, derived);

	if (!json_equal(stored, derived))
		audit_say(audit->problems, "%s has other %s for %s than the trace leads to",
			  RESULTS_FILE, field ? label_format("\"%s\"", field).text : "fields",
			  json_get_words(derived, "id"));
}

static bool has_same_controls(const struct case_result *a, const struct case_result *b)
{
	bool same = a->control_count == b->control_count;

	for (size_t i = 0; same && i < a->control_count; i++)
		same = a->controls[i].outcome == b->controls[i].outcome &&
		       text_equal(a->controls[i].name, b->controls[i].name);
	return same;
}

static void compare_outline(struct audit *audit, const struct case_result *stored,
			    const struct case_result *derived)
{
	const char *field = NULL;

	if (!results_have_same_steps(stored, derived))
		field = "passes";
	else if (!has_same_controls(stored, derived))
		field = "controls";
	else if (stored->apdus != derived->apdus)
		field = "apdus";
	if (field)
		audit_say(audit->problems, "%s has other \"%s\" for %s than the trace leads to",
			  RESULTS_FILE, field, stored->info->id);
}

/* A run adopts the record of what was not played back. A reading does not. */
static bool is_derived(const struct run_replay *played)
{
	return !is_reading(played) || json_object_size(played->kept) == 0;
}

/* True if the details of the case are still to be compared. */
static bool compare_verdict(struct audit *audit, const struct case_result *saved,
			    const struct case_result *derived, const struct run_replay *played,
			    bool is_finished)
{
	if (!is_reading(played) && saved->subject)
		audit_say(audit->problems, "%s has %s for another subject", RESULTS_FILE,
			  saved->info->id);
	if (!is_derived(played) && inspection_has_case(saved->info->id))
		return false;
	if (!is_finished &&
	    (saved->verdict == VERDICT_INCONCLUSIVE || saved->verdict == VERDICT_NOT_APPLICABLE))
		return false;
	return results_check_verdict(audit, saved, derived, played->settings.revision,
				     "the trace") &&
	       is_finished;
}

/* With `words`, a case of results.json must be exactly as there, unless its words have changed. */
static void compare_cases(struct audit *audit, const struct stored_results *stored,
			  const struct run_replay *played, json_t *words, bool is_finished)
{
	const struct results *results = &played->run.results;
	size_t next = 0;

	for (size_t i = 0; i < results->count && (is_finished || next < stored->results.count);
	     i++) {
		const struct case_result *derived = &results->cases[i];
		const char *id = derived->info->id;
		const char *saved_id = next < stored->results.count
					       ? stored->results.cases[next].info->id
					       : "nothing";

		if (next == stored->results.count || !text_equal(saved_id, id)) {
			/* A reading has no plan that would say which cases it had. */
			if (is_reading(played) && (differences_in(played, id) & OTHER_SEQUENCE))
				continue;
			audit_say(audit->problems, "%s has %s where %s belongs", RESULTS_FILE,
				  saved_id, id);
			return; /* all after it would be out of place too */
		}
		const struct case_result *saved = &stored->results.cases[next++];
		if (!compare_verdict(audit, saved, derived, played, is_finished))
			continue;
		if (words && differences_in(played, id) == 0)
			compare_words(audit, json_array_get(stored->cases, next - 1),
				      json_array_get(words, i));
		else if (!(differences_in(played, id) & OTHER_VERDICTS))
			compare_outline(audit, saved, derived);
	}
	if (next < stored->results.count && is_derived(played))
		audit_say(audit->problems, "%s has more cases than the run", RESULTS_FILE);
}

static bool is_same_member(const json_t *a, const json_t *b, const char *field)
{
	const json_t *ours = json_object_get(a, field);
	const json_t *theirs = json_object_get(b, field);

	return ours == theirs || json_equal(ours, theirs);
}

/* A later release may find more profiles in the same statement. */
static bool has_same_sample(const json_t *stored, const json_t *derived, bool is_alike)
{
	static const char *const fields[] = { "id", "vendor", "product", "description" };
	const json_t *theirs = json_object_get(stored, "profiles");
	const json_t *ours = json_object_get(derived, "profiles");
	size_t found = 0;

	for (size_t i = 0; i < COUNT_OF(fields); i++) {
		if (!is_same_member(stored, derived, fields[i]))
			return false;
	}
	for (size_t i = 0; i < json_array_size(ours); i++)
		found += json_equal(json_array_get(ours, i), json_array_get(theirs, found)) != 0;
	return found == json_array_size(theirs) && (!is_alike || found == json_array_size(ours));
}

/* Every release has a sentence for each of these. */
static size_t least_deviations(const struct run_replay *played)
{
	const struct run *run = &played->run;
	size_t count = 0;

	if (is_reading(played))
		return 0;
	for (size_t i = 0; i < json_array_size(run->checks); i++)
		count += text_equal(json_get_text(json_array_get(run->checks, i), "outcome"),
				    "differs");
	return count + !played->settings.runs_controls + run->ignored_checks +
	       (run->executions > 1);
}

/* Its words may be other ones, but its result follows from the recorded verdicts. */
static bool has_sound_conformity(const struct stored_results *stored)
{
	const json_t *stated = json_object_get(stored->facts, "conformity");
	json_t *due = conformity_json(&stored->results, false, NULL);
	bool ok = !stated || is_same_member(stated, due, "result");

	json_decref(due);
	return ok;
}

/* The same for an earlier engine's results, which have fewer fields and other words. */
static const char *find_changed_fact(const struct stored_results *stored, const json_t *derived,
				     const struct run_replay *played)
{
	static const char *const fields[] = { "started", "complete", "subject",   "reader",
					      "atr",     "apdus",    "simulated", "fault",
					      "checks",  "repeats",  "draft",     "statement" };
	const struct results *results = &played->run.results;
	bool is_alike = !(differences_in(played, NULL) & OTHER_SEQUENCE);

	for (size_t i = 0; i < COUNT_OF(fields); i++) {
		if (!is_same_member(stored->facts, derived, fields[i]))
			return fields[i];
	}
	if (is_derived(played) && !has_same_sample(json_object_get(stored->facts, "sample"),
						   json_object_get(derived, "sample"), is_alike))
		return "sample";
	if (!has_sound_conformity(stored))
		return "conformity";
	if (error_is_set(&stored->results.stopped) != error_is_set(&results->stopped))
		return "stopped";
	if (is_alike && stored->results.power_cycles != results->power_cycles)
		return "power_cycles";
	if (stored->results.deviation_count <
	    (is_alike ? results->deviation_count : least_deviations(played)))
		return "deviations";
	return NULL;
}

/* The first layout had none of these. */
static void drop_later_facts(const json_t *stored, json_t *derived)
{
	static const char *const fields[] = { "algorithms", "statement", "units", "conformity" };
	bool is_first = json_get_count(json_object_get(stored, "report"), "layout") <= 1;

	for (size_t i = 0; is_first && i < COUNT_OF(fields); i++) {
		if (!json_object_get(stored, fields[i]))
			json_object_del(derived, fields[i]);
	}
}

void replay_check_results(struct audit *audit, const struct stored_results *stored,
			  const struct run_replay *played, bool is_finished)
{
	static const char *const not_in_trace[] = { "report", "seconds", "tool" };
	const struct run_report report = { .run = &played->run,
					   .ics = &played->ics,
					   .settings = &played->latest };
	bool is_exact = differences_in(played, NULL) == 0;
	json_t *facts = run_report_facts(&report);
	bool has_same_cases = is_finished && !(differences_in(played, NULL) & OTHER_SEQUENCE);
	json_t *words = has_same_cases ? results_cases_json(&played->run.results, facts) : NULL;
	size_t before = json_array_size(audit->problems);
	const char *field = NULL;

	compare_cases(audit, stored, played, words, is_finished);
	for (size_t i = 0; i < COUNT_OF(not_in_trace); i++)
		json_object_del(facts, not_in_trace[i]);
	drop_later_facts(stored->facts, facts);
	if (is_finished && is_exact)
		field = find_changed_field(stored->facts, facts);
	else if (is_finished)
		field = find_changed_fact(stored, facts, played);
	if (field && json_array_size(audit->problems) == before)
		audit_say(audit->problems, "%s has another \"%s\" than the trace leads to",
			  RESULTS_FILE, field);
	json_decref(words);
	json_decref(facts);
}

void replay_check_files(struct audit *audit, const struct run_replay *played)
{
	const struct run *run = &played->run;
	bool may_have_more = differences_in(played, NULL) & OTHER_SEQUENCE;
	bool may_be_newer = json_object_size(played->kept) > 0;
	char *folder = path_join(audit->folder, "files");
	struct buffer content = { 0 };
	struct error error;

	for (enum lds_file file = 0; file < FILE_COUNT; file++) {
		const char *name = lds_file_info(file)->saved_as;

		if (!run->files[file].at && (may_have_more || !path_exists(folder, name)))
			continue;
		if (!run->files[file].at ||
		    !file_read_in(folder, name, LDS_FILE_LIMIT, &content, &error) ||
		    !(may_be_newer ||
		      view_equal(buffer_view(&content), buffer_view(&run->files[file]))))
			audit_say(audit->problems,
				  "files/%s is not what the trace shows to have been read", name);
	}
	buffer_free(&content);
	free(folder);
}
