#include "cli/audit/verification.h"

#include <stdlib.h>

#include "base/memory.h"
#include "cli/run/run_report.h"
#include "report/audit/evidence.h"
#include "report/results_json.h"
#include "runner/engine/run_replay.h"

static void say(json_t *list, const char *format, ...) PRINTF_LIKE(2);

static void say(json_t *list, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	char *text = text_vformat(format, arguments);
	va_end(arguments);
	json_append(list, json_text(text));
	free(text);
}

static bool check_manifest(struct audit *audit, const char *signer, struct error *error)
{
	struct manifest_check check;
	bool ok = evidence_check(audit->folder, signer, &check, error);

	audit->has_manifest = ok && check.present;
	for (size_t i = 0; ok && i < check.problem_count; i++)
		say(audit->problems, "%s", check.problems[i]);
	if (audit->has_manifest && check.problem_count == 0) {
		say(audit->held, "The %zu files match the manifest.", check.files);
		if (check.reports_compared)
			say(audit->held,
			    "The reports are those that the results and the trace give.");
		if (check.is_signed)
			say(audit->held, "The manifest is signed by %s%s.", check.signer,
			    check.is_trusted ? "" : "; --signer CERT checks who that is");
		else
			say(audit->held, "The manifest is not signed.");
	}
	manifest_check_free(&check);
	return ok;
}

static json_t *derive_results(const struct run_replay *history)
{
	const struct run_report report = { .run = &history->run,
					   .ics = &history->ics,
					   .settings = &history->latest };
	char *text = NULL;
	size_t size = 0;
	FILE *out = memory_require(open_memstream(&text, &size));

	run_report_print_json(&report, false, out);
	fclose(out);
	json_t *results = memory_require(json_loadb(text, size, 0, NULL));
	free(text);
	return results;
}

static const char *shown(const json_t *object, const char *field)
{
	return json_get_text(object, field) ? json_get_text(object, field) : "nothing";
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

/* A run that was cut off saved its results at some earlier moment, and in other words. */
static void compare_case(struct audit *audit, const json_t *stored, json_t *derived, bool is_whole)
{
	const char *id = shown(derived, "id");
	const char *verdict = shown(stored, "verdict");
	const char *field = find_changed_field(stored, derived);

	if (!is_whole && (!stored || text_equal(verdict, "inconclusive") ||
			  text_equal(verdict, "not-applicable")))
		return;
	if (!text_equal(shown(stored, "id"), id))
		say(audit->problems, "%s has %s where %s belongs", RESULTS_FILE,
		    shown(stored, "id"), id);
	else if (!text_equal(verdict, shown(derived, "verdict")))
		say(audit->problems, "%s gives %s the verdict %s, but the trace leads to %s",
		    RESULTS_FILE, id, verdict, shown(derived, "verdict"));
	else if (is_whole && !json_equal(stored, derived))
		say(audit->problems, "%s has other %s for %s than the trace leads to", RESULTS_FILE,
		    field ? label_format("\"%s\"", field).text : "fields", id);
}

static void compare_results(struct audit *audit, const struct run_replay *history, bool is_whole)
{
	static const char *const not_in_trace[] = { "cases", "report", "seconds", "tool" };
	json_t *derived = derive_results(history);
	const json_t *cases = json_object_get(derived, "cases");
	const json_t *stored = json_object_get(audit->stored, "cases");
	size_t before = json_array_size(audit->problems);

	for (size_t i = 0; i < json_array_size(cases); i++) {
		compare_case(audit, json_array_get(stored, i), json_array_get(cases, i), is_whole);
		if (!text_equal(shown(json_array_get(stored, i), "id"),
				shown(json_array_get(cases, i), "id")))
			break; /* all after it would be out of place too */
	}
	if (json_array_size(stored) > json_array_size(cases))
		say(audit->problems, "%s has more cases than the run", RESULTS_FILE);
	for (size_t i = 0; i < COUNT_OF(not_in_trace); i++)
		json_object_del(derived, not_in_trace[i]);
	const char *field = is_whole ? find_changed_field(audit->stored, derived) : NULL;
	if (field && json_array_size(audit->problems) == before)
		say(audit->problems, "%s has another \"%s\" than the trace leads to", RESULTS_FILE,
		    field);
	json_decref(derived);
}

static void compare_files(struct audit *audit, const struct run *run)
{
	char *folder = path_join(audit->folder, "files");
	struct buffer content = { 0 };
	struct error error;

	for (enum lds_file file = 0; file < FILE_COUNT; file++) {
		const char *name = lds_file_info(file)->saved_as;

		if (!run->files[file].at && !path_exists(folder, name))
			continue;
		if (!run->files[file].at ||
		    !file_read_in(folder, name, LDS_FILE_LIMIT, &content, &error) ||
		    !view_equal(buffer_view(&content), buffer_view(&run->files[file])))
			say(audit->problems,
			    "files/%s is not what the trace shows to have been read", name);
	}
	buffer_free(&content);
	free(folder);
}

/* The verdict that the trace gives each case last, for a trace that cannot be played back. */
static void compare_recorded_verdicts(struct audit *audit)
{
	const json_t *cases = json_object_get(audit->stored, "cases");
	json_t *verdicts = json_object();
	size_t before = json_array_size(audit->problems);
	struct replay replay;
	struct error ignored; /* it has been opened before */

	replay_open(&replay, audit->folder, &ignored);
	for (json_t *event = replay_take(&replay, NULL); event;
	     event = replay_take(&replay, NULL)) {
		if (text_equal(shown(event, "event"), "verdict"))
			json_put(verdicts, shown(event, "case"),
				 json_text(shown(event, "verdict")));
		json_decref(event);
	}
	json_array_extend(audit->problems, replay.problems);
	for (size_t i = 0; !replay.derailed && i < json_array_size(cases); i++) {
		const char *id = shown(json_array_get(cases, i), "id");
		const char *verdict = shown(json_array_get(cases, i), "verdict");

		if (!text_equal(verdict, shown(verdicts, id)) &&
		    (json_get_text(verdicts, id) || text_equal(verdict, "pass")))
			say(audit->problems, "%s gives %s the verdict %s, but the trace records %s",
			    RESULTS_FILE, id, verdict, shown(verdicts, id));
	}
	if (json_array_size(audit->problems) == before && json_array_size(cases) > 0)
		say(audit->held, "The verdicts in %s are those that the trace records.",
		    RESULTS_FILE);
	replay_close(&replay);
	json_decref(verdicts);
}

/* The replay follows the folder's suites, so edited expectations would not show otherwise. */
static void compare_input(struct audit *audit, const struct plan *plan, const char *name,
			  const struct xml_file *kept)
{
	const size_t limit = 1 << 20;
	struct label resource = label_format("suites/%s/%s", plan->name, name);
	char *path = path_of_resource(resource.text);
	struct buffer shipped = { 0 };
	struct error ignored;

	if (!file_read(path, limit, &shipped, &ignored) ||
	    !view_equal(buffer_view(&shipped), buffer_view(&kept->source)))
		say(audit->gaps, "The run did not use %s as this release ships it.", resource.text);
	buffer_free(&shipped);
	free(path);
}

static void compare_suites(struct audit *audit, const struct run_replay *history)
{
	const struct catalogue *catalogue = &history->catalogue;

	for (size_t i = 0; i < history->settings.selection.plans.count; i++)
		compare_input(audit, &catalogue->plans.each[i], PLAN_FILE,
			      &catalogue->plans.each[i].file);
	for (size_t i = 0; i < catalogue->shipped_count; i++) {
		const struct suite *suite = &catalogue->suites[i];

		compare_input(audit, suite->plan, path_name(suite->file.path), &suite->file);
	}
}

static void judge_history(struct audit *audit, const struct run_replay *history)
{
	bool is_finished =
		history->is_whole &&
		(audit->has_manifest || json_is_true(json_object_get(audit->stored, "complete")));
	size_t before = json_array_size(audit->problems);

	json_array_extend(audit->problems, history->replay.problems);
	if (history->replay.derailed) {
		say(audit->gaps, "Nothing after that could be judged again.");
		return;
	}
	audit->is_replayed = true;
	if (history->plan) /* a reading keeps no suites */
		compare_suites(audit, history);
	compare_results(audit, history, is_finished);
	if (is_finished && audit->has_manifest)
		compare_files(audit, &history->run);
	if (!is_finished)
		say(audit->gaps, "The run was cut off; 'emrtdtest run --resume' goes on with it.");
	if (json_array_size(audit->problems) == before)
		say(audit->held,
		    "The trace was played back without the chip: %zu APDUs, %zu responses whose "
		    "MAC verifies, and the same verdicts for %zu cases.",
		    history->run.results.apdus, history->replay.macs, history->run.results.count);
}

static bool check_trace(struct audit *audit, struct error *error)
{
	bool was_on_chip = !audit->stored || json_object_get(audit->stored, "sample") ||
			   json_object_get(audit->stored, "apdus") ||
			   path_exists(audit->folder, "inputs/ics.xml");

	if (!was_on_chip) {
		say(audit->held, "No chip took part, so there is no trace to judge again.");
		return true;
	}
	if (!path_exists(audit->folder, TRACE_FILE)) {
		say(audit->problems, "%s is missing", TRACE_FILE);
		return true;
	}
	struct run_replay *history = memory_alloc(1, sizeof(*history));
	bool ok = run_replay_open(history, audit->folder, error);
	if (ok && error_is_set(&history->obstacle)) {
		say(audit->gaps, "The run cannot be judged again from its trace: %s.",
		    history->obstacle.text);
		compare_recorded_verdicts(audit);
	} else if (ok) {
		judge_history(audit, history);
	}
	run_replay_close(history);
	free(history);
	return ok;
}

static bool load_results(struct audit *audit, struct error *error)
{
	if (path_exists(audit->folder, RESULTS_FILE))
		audit->stored = json_open_large(audit->folder, RESULTS_FILE, RESULTS_FORMAT,
						RESULTS_SIZE_LIMIT, error);
	else if (path_exists(audit->folder, TRACE_FILE)) /* killed before its first verdict */
		return true;
	else
		error_set(error, "%s: not a run folder: it has no %s", audit->folder, RESULTS_FILE);
	return audit->stored != NULL;
}

bool audit_perform(struct audit *audit, const char *folder, const char *signer, struct error *error)
{
	*audit = (struct audit){
		.folder = folder,
		.held = json_array(),
		.problems = json_array(),
		.gaps = json_array(),
	};
	if (!load_results(audit, error) || !check_manifest(audit, signer, error) ||
	    !check_trace(audit, error))
		return false;
	if (!audit->has_manifest)
		say(audit->gaps, "There is no manifest; a run that was cut off has none, nor has "
				 "one of the first release.");
	return true;
}

void audit_free(struct audit *audit)
{
	json_decref(audit->stored);
	json_decref(audit->held);
	json_decref(audit->problems);
	json_decref(audit->gaps);
}
