#include "cli/run/resume.h"

#include <stdlib.h>

#include "base/memory.h"
#include "chip/faults/fault.h"
#include "report/stored_results.h"
#include "runner/engine/run_replay.h"
#include "runner/sample/set_match.h"

static bool check_history(const struct run_replay *history, const char *folder, struct error *error)
{
	const char *problem = json_string_value(json_array_get(history->replay.problems, 0));

	if (error_is_set(&history->obstacle))
		error_set(error, "%s", history->obstacle.text);
	else if (problem)
		error_set(error, "%s", problem);
	else if (!text_equal(history->settings.command, "run"))
		error_set(error, "it is no run of cases; give its command again");
	else if (history->settings.is_throwaway &&
		 (!history->is_whole || run_has_work(&history->run)))
		error_set(error, "its throwaway chip is gone; start it again, and for a chip that "
				 "lasts see 'emrtdtest chip create'");
	else
		return true;
	return error_locate(error, "%s cannot be resumed", folder);
}

/* A missing certificate may have been supplied since, but the verdicts so far rest on the others.
 */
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

static bool load_set(const struct run_replay *history, const char *certs, struct certset *set,
		     struct error *error)
{
	const char *folder = certs ? certs : history->latest.certificates;

	return !ics_has(&history->ics, FEATURE_TA) ||
	       (set_load_for_ics(folder, &history->ics, set, error) &&
		check_same_set(&history->set, set, error)) ||
	       error_set(error, "%s; --certs names the run's set", error->text);
}

static bool recall_subject(const struct settings *latest, struct subject_choice *subject,
			   struct error *error)
{
	if (!subject->reader && !subject->chip) {
		subject->reader = latest->through_reader ? latest->reader : NULL;
		subject->chip = latest->chip;
	}
	if (subject->chip && latest->fault)
		subject->fault = fault_by_name(latest->fault);
	if (subject->chip && latest->fault && !subject->fault)
		return error_set(error, "there is no fault \"%s\" any more", latest->fault);
	return subject_check(subject, error);
}

/* The time that a replay takes is not the run's. */
static void recall_seconds(struct run_replay *history, const char *folder)
{
	struct stored_results stored;
	struct error ignored; /* a run that was killed early has no results */

	stored_results_load(folder, &stored, &ignored);
	history->run.results.seconds = json_number_value(json_object_get(stored.facts, "seconds"));
	stored_results_free(&stored);
}

/* Every case has its verdict. At most the reports are missing. */
static enum exit_status finish(const struct job *job, const struct run_replay *history)
{
	const struct run_report report = { &history->run,  &history->ics, &history->latest,
					   job->reporting, job->folder,   NULL };
	struct error error;
	bool saved = path_exists(job->folder, MANIFEST_FILE) || run_report_save(&report, &error);

	if (job->as_json) {
		run_report_print_json(&report, saved, stdout);
	} else {
		puts("No case is left to run.");
		run_report_print_summary(&report, stdout);
	}
	return run_report_status(&report, saved ? NULL : &error);
}

static enum exit_status go_on(struct job *job, struct run_replay *history, const char *certs)
{
	const struct settings given = job->settings;
	struct certset set = { 0 };
	struct error error;
	bool ok = recall_subject(&history->latest, &job->subject, &error) &&
		  load_set(history, certs, &set, &error) &&
		  ics_obtain_secrets(&history->ics, &error);

	job->ics = &history->ics;
	job->set = set.root ? &set : NULL;
	job->run = &history->run;
	job->replay = &history->replay;
	job->settings = history->settings;
	job->settings.ignores_checks = given.ignores_checks || history->latest.ignores_checks;
	job->settings.retries_password = given.retries_password;
	job->settings.ledger = given.ledger ? given.ledger : history->latest.ledger;
	if (ok && !job->reporting->signer && path_exists(job->folder, SIGNATURE_FILE))
		cli_warn("the folder was signed; without --sign-key it no longer will be");
	enum exit_status status = ok ? job_perform(job) : cli_fail(EXIT_WRONG_CALL, &error);
	certset_free(&set);
	return status;
}

enum exit_status resume_run(struct job *job, const char *certs, struct reporting *reporting)
{
	struct run_replay *history = memory_alloc(1, sizeof(*history));
	enum exit_status status = EXIT_WRONG_CALL;
	struct error error;

	job->trace = trace_reopen(job->folder, &error);
	if (job->trace && run_replay_open(history, job->folder, &error) &&
	    check_history(history, job->folder, &error)) {
		reporting_recall(reporting, job->folder);
		recall_seconds(history, job->folder);
		status = history->is_whole && !run_has_work(&history->run)
				 ? finish(job, history)
				 : go_on(job, history, certs);
	} else {
		cli_fail(status, &error);
	}
	trace_close(job->trace);
	run_replay_close(history);
	free(history);
	return status;
}
