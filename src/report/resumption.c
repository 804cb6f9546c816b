#include "report/resumption.h"

#include <stdlib.h>
#include <string.h>

#include "report/audit/trace_check.h"
#include "report/run_results.h"
#include "runner/ledger/ledger_guard.h"
#include "runner/sample/set_match.h"

static bool has_no_problem(const json_t *problems, struct error *error)
{
	const char *first = json_string_value(json_array_get(problems, 0));

	return !first || error_set(error, "%s", first);
}

/*
 * From the segments that were not played back: the files of rules, and DG14, which tells the chip.
 */
static void recover_files(struct run_replay *played, const struct exchanges *exchanges)
{
	struct run *run = &played->run;
	struct view dg14 = exchanges_file(exchanges, FILE_DG14);

	if (!*run->chip.text && dg14.at)
		run->chip = ledger_guard_fingerprint_of(dg14);
	for (size_t i = 0; i < run->results.count; i++) {
		const struct rule *rule = played->catalogue.entries[i].rule;
		enum verdict verdict = run->results.cases[i].verdict;

		if (!rule || rule->needs_chip ||
		    (verdict != VERDICT_PASS && verdict != VERDICT_FAIL))
			continue;
		for (enum lds_file file = 0; file < FILE_COUNT; file++) {
			if (rule_reads(rule, file) && !run->files[file].at &&
			    exchanges_file(exchanges, file).at)
				buffer_set(&run->files[file], exchanges_file(exchanges, file));
		}
	}
}

/* A result that the replay has adopted from the record must pass the check of that record. */
static bool check_adopted(struct resumption *resumption, struct error *error)
{
	struct run_replay *played = &resumption->played;
	struct trace_summary summary;
	struct audit audit;

	audit_init(&audit, resumption->folder);
	trace_check_begin(&summary, &audit, played, NULL);
	trace_check_end(&summary);
	recover_files(played, &summary.exchanges);
	bool ok = has_no_problem(audit.problems, error);
	trace_summary_free(&summary);
	audit_free(&audit);
	return ok;
}

static bool can_go_on(struct resumption *resumption, struct error *error)
{
	const struct run_replay *played = &resumption->played;

	if (played->settings.command && !text_equal(played->settings.command, "run"))
		return error_set(error, "it is no run of cases; give its command again");
	if (error_is_set(&played->unplayable))
		return error_set(error, "%s", played->unplayable.text);
	if (!has_no_problem(played->replay.problems, error))
		return false;
	if (played->settings.is_throwaway && resumption_has_work(resumption))
		return error_set(error,
				 "its throwaway chip is gone; start it again, and for a chip "
				 "that lasts see 'emrtdtest chip create'");
	return played->replay.differing_count == 0 || check_adopted(resumption, error);
}

/* As report_make_id() of any release makes it, and so not one that the lab has given. */
static bool is_generated(const char *id)
{
	return text_matches(id, "[0-9][0-9][0-9][0-9]-[0-9][0-9]-[0-9][0-9]-+([0-9A-F])",
			    PATTERN_EXTENDED) &&
	       strlen(id) >= strlen("YYYY-MM-DD-12345678");
}

/* ISO/IEC 17025, 7.8.8: a report that is issued again has its own id, and names the old one. */
static void take_particulars(const char *folder, json_t *earlier, json_t *particulars)
{
	const char *id = json_get_words(earlier, "id");
	bool was_issued = path_exists(folder, MANIFEST_FILE) && *id;
	char *replaced = text_format("%s, issued at %s", id, json_get_words(earlier, "issued"));
	json_t *taken = json_copy(earlier);

	if (json_object_get(particulars, "laboratory"))
		json_object_del(taken, "lab");
	if (was_issued && is_generated(id))
		json_object_del(taken, "id");
	json_object_update_missing(particulars, taken);
	if (was_issued)
		json_put(particulars, "replaces", json_text(replaced));
	json_decref(taken);
	free(replaced);
}

bool resumption_open(struct resumption *resumption, const char *folder, struct reporting *reporting,
		     struct error *error)
{
	struct stored_results *stored = &resumption->stored;
	struct error ignored; /* a run that was killed early has no results */

	*resumption = (struct resumption){ .folder = folder, .trace = trace_reopen(folder, error) };
	if (!resumption->trace)
		return false;
	bool has_results = stored_results_load(folder, stored, &ignored);
	if (!run_replay_open(&resumption->played, folder, has_results ? &stored->results : NULL,
			     (struct replay_reader){ 0 }, error))
		return false;
	if (!can_go_on(resumption, error))
		return error_locate(error, "%s cannot be resumed", folder);
	if (has_results)
		take_particulars(folder, json_object_get(stored->facts, "report"),
				 reporting->particulars);
	/* The time that a replay takes is not the run's. */
	resumption->played.run.results.seconds = stored->results.seconds;
	return true;
}

void resumption_close(struct resumption *resumption)
{
	trace_close(resumption->trace);
	certset_free(&resumption->set);
	run_replay_close(&resumption->played);
	stored_results_free(&resumption->stored);
}

bool resumption_choose(struct resumption *resumption, const struct selection *given,
		       struct error *error)
{
	struct run_replay *played = &resumption->played;
	struct selection *selection = &played->latest.selection;

	resumption->has_new_choice =
		given->skip.count > 0 || (given->irreversible && !selection->irreversible);
	if (!resumption->has_new_choice)
		return true;
	if (played->settings.is_throwaway)
		return error_set(error,
				 "%s has run on a throwaway chip, so its choice of cases stands",
				 resumption->folder);
	selection->irreversible |= given->irreversible;
	for (size_t i = 0; i < given->skip.count; i++)
		text_list_add(&selection->skip, given->skip.items[i]);
	return run_replay_choose(played, selection, error);
}

bool resumption_has_work(const struct resumption *resumption)
{
	return resumption->has_new_choice || !resumption->played.is_whole ||
	       run_has_work(&resumption->played.run);
}

bool resumption_finish(const struct resumption *resumption, const struct reporting *reporting,
		       struct error *error)
{
	const struct run_replay *played = &resumption->played;
	const struct run_report report = { &played->run, &played->ics,       &played->latest,
					   reporting,    resumption->folder, NULL };

	return path_exists(resumption->folder, MANIFEST_FILE) || run_report_save(&report, error);
}

/* A missing certificate may have been supplied since, but the verdicts so far rest on the rest. */
static bool check_same_set(const struct certset *kept, const struct certset *set,
			   struct error *error)
{
	for (size_t i = 0; i < kept->recipes.count; i++) {
		const struct set_certificate *before = &kept->certificates[i];

		if (before->parsed &&
		    !(set->certificates[i].parsed &&
		      view_equal(before->cvc.content, set->certificates[i].cvc.content)))
			return error_set(error, "%s: %s is not the one that the run began with",
					 set->folder, certset_file(before->recipe).text);
	}
	return true;
}

bool resumption_load_keys(struct resumption *resumption, const char *certificates,
			  struct error *error)
{
	struct run_replay *played = &resumption->played;
	const char *folder = certificates ? certificates : played->latest.certificates;

	if (ics_has(&played->ics, FEATURE_TA) &&
	    !(set_load_for_ics(folder, &played->ics, &resumption->set, error) &&
	      check_same_set(&played->set, &resumption->set, error)))
		return error_set(error, "%s; --certs names the run's set", error->text);
	return ics_obtain_secrets(&played->ics, error);
}

struct settings resumption_settings(const struct resumption *resumption,
				    const struct settings *given)
{
	const struct settings *latest = &resumption->played.latest;
	struct settings settings = resumption->played.settings;

	settings.selection = latest->selection;
	settings.ignores_checks = given->ignores_checks || latest->ignores_checks;
	settings.retries_password = given->retries_password;
	settings.ledger = given->ledger ? given->ledger : latest->ledger;
	return settings;
}
