#include "report/audit/verification.h"

#include <stdlib.h>

#include "base/memory.h"
#include "report/audit/final_check.h"
#include "report/audit/replay_check.h"
#include "report/audit/report_check.h"
#include "report/audit/results_check.h"
#include "report/audit/rule_check.h"
#include "report/audit/shell_check.h"
#include "report/audit/suites_check.h"
#include "report/results_json.h"
#include "report/run_group.h"
#include "report/show/kept_portraits.h"
#include "runner/engine/changes.h"
#include "runner/engine/revision.h"
#include "runner/engine/run_replay.h"
#include "runner/read/inspection.h"

/* The parts of the folder, each read once. */
struct folder {
	struct audit *audit;
	struct stored_results stored;
	bool has_results; /* and they are sound enough to be loaded */
	struct manifest_check manifest;
	struct traffic traffic;
	bool has_traffic;
	struct run_replay played;
	struct trace_summary trace;
};

static bool load_results(struct folder *folder, struct error *error)
{
	struct audit *audit = folder->audit;

	/* A run may have been killed before its first verdict. */
	if (!path_exists(audit->folder, RESULTS_FILE))
		return path_exists(audit->folder, TRACE_FILE) ||
		       error_set(error, "%s: not a run folder: it has no %s", audit->folder,
				 RESULTS_FILE);
	folder->has_results = stored_results_load(audit->folder, &folder->stored, error);
	if (folder->stored.facts && !folder->has_results)
		audit_say(audit->problems, "%s", error->text);
	return folder->stored.facts != NULL;
}

static bool check_manifest(struct folder *folder, const char *signer, struct error *error)
{
	const struct manifest_check *check = &folder->manifest;
	struct audit *audit = folder->audit;

	if (!manifest_check(audit->folder, signer, &folder->manifest, error))
		return false;
	for (size_t i = 0; i < check->problem_count; i++)
		audit_say(audit->problems, "%s", check->problems[i]);
	if (check->present && !folder->stored.facts)
		audit_say(audit->problems, "%s is missing", RESULTS_FILE);
	if (!check->present || check->problem_count > 0)
		return true;
	audit_say(audit->held, "The %zu files match the manifest.", check->files);
	if (check->is_signed)
		audit_say(audit->held, "The manifest is signed by %s%s.", check->signer,
			  check->is_trusted ? "" : "; --signer CERT checks who that is");
	else
		audit_say(audit->held, "The manifest is not signed.");
	return true;
}

static bool has_case_on_chip(const struct results *results)
{
	struct catalogue shipped;
	struct error ignored; /* the cases that did load still tell */
	bool found = false;

	catalogue_load(&shipped, &(struct catalogue_source){ 0 }, &ignored);
	for (size_t i = 0; !found && i < results->count; i++) {
		const struct case_result *result = &results->cases[i];
		const struct entry *entry = catalogue_entry(&shipped, result->info->id);

		found = result->apdus > 0 || inspection_has_case(result->info->id) ||
			(entry && entry->commands) ||
			(entry && entry->rule->needs_chip && result->verdict >= VERDICT_PASS);
	}
	catalogue_free(&shipped);
	return found;
}

/* Any one sign is enough, so that no edit of some files can spare the others their check. */
static bool was_on_chip(struct folder *folder)
{
	static const char *const inputs[] = { "inputs/ics.xml", "inputs/suites", "inputs/plans",
					      "inputs/" KEPT_MRZ };
	static const char *const facts[] = { "sample", "apdus",     "reader",      "atr",
					     "checks", "simulated", "power_cycles" };
	struct error ignored; /* the check of the reports meets it again */
	bool found = !folder->stored.facts;

	for (size_t i = 0; i < COUNT_OF(inputs); i++)
		found |= path_exists(folder->audit->folder, inputs[i]);
	for (size_t i = 0; i < COUNT_OF(facts); i++)
		found |= json_object_get(folder->stored.facts, facts[i]) != NULL;
	if (found || (folder->has_results && has_case_on_chip(&folder->stored.results)))
		return true;
	folder->has_traffic = traffic_load(folder->audit->folder, &folder->traffic, &ignored);
	for (size_t i = 0; i < folder->traffic.count; i++)
		found |= folder->traffic.messages[i].kind == MESSAGE_COMMAND;
	return found;
}

static void check_without_chip(struct folder *folder)
{
	const struct results *results = &folder->stored.results;
	size_t revision = json_get_count(folder->stored.facts, "revision");
	struct audit *audit = folder->audit;

	audit_say(audit->held, "No chip took part, so there is no trace to judge again.");
	if (revision > revision_present()) {
		audit_say(audit->unchecked, "The results are of a later release than %s.",
			  PACKAGE_STRING);
		return;
	}
	if (revision < REVISION_WITH_REPEATS &&
	    json_get_count(json_object_get(folder->stored.facts, "report"), "layout") > 1)
		audit_say(audit->problems, "%s names an earlier revision than its reports have",
			  RESULTS_FILE);
	if (folder->has_results)
		rule_check_saved(audit, results, revision);
}

/*
 * Where the replay has adopted the record, a rule can still judge its file. A resumed run may have
 * read that again since, after a failure that the link had caused.
 */
static void check_rules(struct folder *folder)
{
	const struct run_replay *played = &folder->played;
	const struct results *stored = &folder->stored.results;

	for (size_t i = 0; played->replay.differing_count > 0 && i < stored->count; i++) {
		if (played->run.executions <= 1 || stored->cases[i].verdict == VERDICT_PASS)
			rule_check_read(folder->audit, &stored->cases[i], played->settings.revision,
					&played->ics.features, &folder->trace.exchanges);
	}
}

static void confirm_replay(struct audit *audit, const struct run_replay *played)
{
	const struct results *results = &played->run.results;
	const struct replay *replay = &played->replay;
	size_t apdus = results->apdus;
	size_t same = 0;

	for (size_t i = 0; i < replay->differing_count; i++)
		apdus -= replay->differing[i].is_left ? replay->differing[i].apdus : 0;
	for (size_t i = 0; i < results->count; i++) {
		const char *id = results->cases[i].info->id;
		bool is_same = !json_object_get(played->kept, id);

		for (size_t j = 0; j < json_array_size(audit->corrections); j++)
			is_same &= !text_equal(
				json_get_text(json_array_get(audit->corrections, j), "id"), id);
		same += is_same;
	}
	audit_say(audit->held,
		  "The trace was played back without the chip: %zu APDUs, %zu responses whose MAC "
		  "verifies, and the same verdicts for %zu cases.",
		  apdus, replay->macs, same);
}

static void check_replay(struct folder *folder, bool is_finished)
{
	const struct run_replay *played = &folder->played;
	struct audit *audit = folder->audit;

	audit->is_replayed = true;
	json_array_extend(audit->corrections, played->corrections);
	suites_check(audit, played);
	if (folder->has_results)
		replay_check_results(audit, &folder->stored, played, is_finished);
	if (is_finished && folder->manifest.present)
		replay_check_files(audit, played);
	if (is_finished && folder->has_results)
		check_rules(folder);
	for (void *at = json_object_iter(played->kept); at;
	     at = json_object_iter_next(played->kept, at))
		json_append(audit->kept, json_text(json_object_iter_key(at)));
	if (!is_finished)
		audit_say(audit->unchecked,
			  "The run was cut off; 'emrtdtest run --resume' goes on with it.");
}

static void check_record(struct folder *folder, bool is_finished)
{
	const struct run_replay *played = &folder->played;
	struct audit *audit = folder->audit;

	trace_check_end(&folder->trace);
	folder->has_traffic = folder->trace.is_read;
	if (!folder->has_results || (!folder->trace.is_read && played->replay.has_stopped))
		return;
	results_check_trace(audit, &folder->stored.results, &folder->trace, played, is_finished);
	if (is_finished && played->has_inputs)
		results_check_files(audit, &folder->trace.exchanges);
	if (json_array_size(audit->problems) == 0 && folder->stored.results.count > 0)
		audit_say(audit->held, "The verdicts in %s are those that the trace records.",
			  RESULTS_FILE);
}

static bool check_run_on_chip(struct folder *folder, struct error *error)
{
	const struct run_replay *played = &folder->played;
	struct audit *audit = folder->audit;
	size_t before = json_array_size(audit->problems);

	if (!path_exists(audit->folder, TRACE_FILE)) {
		audit_say(audit->problems, "%s is missing", TRACE_FILE);
		return true;
	}
	if (folder->stored.results.count == 0 && shell_check(audit))
		return true;
	traffic_free(&folder->traffic);
	struct replay_reader reader =
		trace_check_begin(&folder->trace, audit, played, &folder->traffic);
	if (!run_replay_open(&folder->played, audit->folder,
			     folder->has_results ? &folder->stored.results : NULL, reader, error))
		return false;
	for (size_t i = 0; i < json_array_size(played->replay.problems); i++)
		audit_say(audit->problems, "%s",
			  json_string_value(json_array_get(played->replay.problems, i)));
	bool is_playable = !error_is_set(&played->unplayable) && !played->replay.has_stopped;
	bool is_finished = (played->is_whole || !is_playable) &&
			   (folder->manifest.present || folder->stored.results.complete);
	check_record(folder, is_finished);
	if (error_is_set(&played->unplayable))
		audit_say(audit->unchecked, "The run cannot be judged again from its trace: %s.",
			  played->unplayable.text);
	else if (played->replay.has_stopped)
		audit_say(audit->unchecked, "Nothing after that could be judged again.");
	else
		check_replay(folder, is_finished);
	if (is_playable && json_array_size(audit->problems) == before)
		confirm_replay(audit, played);
	return true;
}

static void check_reports(struct folder *folder)
{
	const struct run_record record = { &folder->stored.results, folder->stored.facts,
					   &folder->traffic, &folder->manifest.found };
	struct error error;

	bool keeps_biometrics = record_keeps_biometrics(record.facts);
	if (!folder->has_traffic || keeps_biometrics) {
		traffic_free(&folder->traffic);
		folder->has_traffic = traffic_load_with(folder->audit->folder, keeps_biometrics,
							&folder->traffic, &error);
	}
	if (folder->has_traffic)
		report_check(folder->audit, &record);
	else
		audit_say(folder->audit->unchecked, "The reports were not checked: %s.",
			  error.text);
}

static bool check_final_report(struct folder *folder, const char *signer, struct error *error)
{
	if (!load_results(folder, error) || !check_manifest(folder, signer, error))
		return false;
	if (!folder->manifest.present)
		audit_say(folder->audit->problems, "%s is missing", MANIFEST_FILE);
	if (folder->has_results)
		final_check(folder->audit, &folder->stored, &folder->manifest.found);
	return true;
}

static bool check_folder(struct folder *folder, const char *signer, struct error *error)
{
	if (!load_results(folder, error) || !check_manifest(folder, signer, error))
		return false;
	if (json_object_get(folder->stored.facts, "runs"))
		audit_say(folder->audit->problems,
			  "%s names runs, but %s is missing or out of place", RESULTS_FILE,
			  RUNS_FOLDER);
	if (!was_on_chip(folder))
		check_without_chip(folder);
	else if (!check_run_on_chip(folder, error))
		return false;
	if (folder->has_results)
		results_check_sums(folder->audit, &folder->stored);
	portraits_check(folder->audit);
	if (!folder->manifest.present)
		audit_say(
			folder->audit->unchecked,
			"There is no manifest; a run that was cut off has none, nor has one of the "
			"first release.");
	else if (folder->has_results)
		check_reports(folder);
	return true;
}

static bool examine(struct audit *audit, const char *path, const char *signer,
		    bool (*check)(struct folder *folder, const char *signer, struct error *error),
		    struct error *error)
{
	struct folder *folder = memory_alloc(1, sizeof(*folder));

	audit_init(audit, path);
	folder->audit = audit;
	bool ok = check(folder, signer, error);
	trace_summary_free(&folder->trace);
	run_replay_close(&folder->played);
	traffic_free(&folder->traffic);
	manifest_check_free(&folder->manifest);
	stored_results_free(&folder->stored);
	free(folder);
	return ok;
}

bool audit_run(struct audit *audit, const char *path, const char *signer, struct error *error)
{
	return examine(audit, path, signer, check_folder, error);
}

static bool audit_one(struct audit *audit, const char *path, const char *signer,
		      struct error *error)
{
	bool is_final = path_exists(path, RUNS_FOLDER) && path_exists(path, RESULTS_FILE);

	return examine(audit, path, signer, is_final ? check_final_report : check_folder, error);
}

static void check_member(struct audit *audit, const char *path, const char *signer)
{
	struct audit own;
	struct error error;

	if (audit_one(&own, path, signer, &error))
		audit_include(audit, &own, path_name(path));
	else
		audit_say(audit->problems, "%s", error.text);
	audit_free(&own);
}

static bool check_group(struct audit *audit, const struct folder_list *members, const char *signer,
			struct error *error)
{
	struct trust *trust = signer ? trust_load(signer, error) : NULL;
	unsigned last = 0;

	if (signer && !trust)
		return false;
	trust_free(trust);
	audit->is_replayed = true;
	for (size_t i = 0; i < members->count; i++) {
		unsigned number = run_group_number(members->names[i]);

		if (number > last + 1)
			audit_say(audit->unchecked, "There is no folder of sample %u.", last + 1);
		last = number;
		check_member(audit, members->names[i], signer);
	}
	return true;
}

bool audit_perform(struct audit *audit, const char *path, const char *signer, struct error *error)
{
	struct folder_list members = run_group_list(path);
	bool ok = false;

	if (members.count == 0) {
		ok = audit_one(audit, path, signer, error);
	} else {
		audit_init(audit, path);
		ok = check_group(audit, &members, signer, error);
	}
	folder_list_free(&members);
	return ok;
}
