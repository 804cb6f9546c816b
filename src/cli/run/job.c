#include "cli/run/job.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/system/process.h"
#include "cli/run/apdu_log.h"
#include "cli/run/follow_up.h"
#include "cli/run/run_progress.h"
#include "cli/run/status_line.h"
#include "link/pcsc.h"
#include "report/recording.h"
#include "results/console.h"
#include "results/notices.h"

struct work {
	struct job *job;
	struct recording recording;
	bool stop_shown;
	bool failed_check; /* the cure may be another ICS or set, and so another run */
	struct run_timing timing;
	struct label status;
	struct status_line line;
	struct apdu_log log;
};

static void show_status(struct work *work)
{
	fflush(stdout);
	status_line_show(&work->line, work->status.text);
}

static void show_progress(struct work *work)
{
	struct run_progress progress = run_progress_of(work->job->run, &work->timing);

	if (work->job->progress)
		*work->job->progress = progress;
	work->status = run_progress_label(&progress);
	show_status(work);
}

static void show_apdu(void *self, const struct trace_entry *entry)
{
	struct work *work = self;

	status_line_erase(&work->line);
	apdu_log_add(&work->log, entry);
	show_status(work);
}

static void show_checks(void *self, const json_t *checks)
{
	struct work *work = self;

	status_line_erase(&work->line);
	for (size_t i = 0; i < json_array_size(checks); i++) {
		const json_t *check = json_array_get(checks, i);
		const char *outcome = json_get_text(check, "outcome");

		if (text_equal(outcome, "notice") && work->job->as_json)
			text_print_line(stderr, "emrtdtest: %s: %s", work->job->ics->sample_id,
					json_get_text(check, "reason"));
		else if (!text_equal(outcome, "ok") && !work->job->as_json)
			text_print_line(stdout, "%-14s  %s", label_format("check %s", outcome).text,
					json_get_text(check, "reason"));
		work->failed_check |= text_equal(outcome, "stops");
	}
	work->stop_shown = work->failed_check;
	work->timing.case_start = clock_seconds();
	show_progress(work);
}

static void case_done(void *self, const struct results *results, const struct decision *decision)
{
	struct work *work = self;
	const struct job *job = work->job;
	const size_t index = results->count - 1;

	run_timing_note(&work->timing, job->run);
	if (decision->asked_for && !work->stop_shown && !job->as_json) {
		status_line_erase(&work->line);
		console_case(stdout, &results->cases[index]);
		if (results->cases[index].verdict == VERDICT_FAIL)
			follow_up_print_failure(stdout, job, work->recording.folder,
						&job->run->catalogue->entries[index]);
	}
	work->stop_shown |= error_is_set(&results->stopped);
	if (decision->asked_for)
		show_progress(work);
}

static bool was_interrupted(void *self)
{
	(void)self;
	return interrupts_seen();
}

static bool is_reset(const struct job *job)
{
	return text_equal(job->settings.command, "reset");
}

static struct recording recording_of(struct job *job)
{
	struct settings *settings = &job->settings;

	settings->chip = job->subject.chip;
	settings->is_throwaway = job->subject.simulates;
	settings->through_reader = job->subject.reader != NULL;
	settings->fault = subject_fault_name(&job->subject);
	return (struct recording){ .ics = job->ics,
				   .set = job->set,
				   .run = job->run,
				   .settings = settings,
				   .reporting = job->reporting,
				   .link.trace = job->trace,
				   .replay = job->replay };
}

static void warn_of_short_ids(const struct job *job, const char *option, struct text_list patterns)
{
	for (size_t i = 0; i < patterns.count; i++) {
		char *meanings = selection_meanings(job->run->catalogue, patterns.items[i]);

		if (meanings)
			cli_warn("%s '%s' stands for %s", option, patterns.items[i], meanings);
		free(meanings);
	}
}

static void execute(struct work *work)
{
	const struct job *job = work->job;
	const struct run_observer observer = { show_checks, case_done, was_interrupted, work };

	if (!job->as_json)
		text_print_line(stdout, "Sample %s, on %s%s", job->ics->sample_id,
				job->settings.reader, job->trace ? ", resumed" : "");
	if (job->ics->check_marks > 0)
		cli_warn("%s: %s", job->ics->file.path, DRAFT_NOTICE);
	warn_of_short_ids(job, "--only", job->settings.selection.only);
	warn_of_short_ids(job, "--skip", job->settings.selection.skip);
	if (job->is_verbose)
		trace_follow(work->recording.link.trace, show_apdu, work);
	work->status = label_format("Checking the sample");
	show_status(work);
	interrupts_catch();
	recording_execute(&work->recording, &observer);
	status_line_erase(&work->line);
	apdu_log_close(&work->log);
}

static void print_end(const struct work *work, bool is_saved)
{
	const struct job *job = work->job;
	const struct run_report *report = &work->recording.report;
	bool has_stopped = error_is_set(&job->run->results.stopped);

	if (is_reset(job)) {
		if (!has_stopped)
			text_print_line(stdout, "The card has no eSign-PIN and no key. Trace: %s",
					report->folder);
		return;
	}
	run_report_print_summary(report, stdout);
	if (!job->subject.simulates && !work->failed_check && (!is_saved || has_stopped))
		follow_up_print_resume(stdout, report->folder);
}

static enum exit_status conclude(struct work *work)
{
	const struct job *job = work->job;
	const struct run_report *report = &work->recording.report;
	struct error error;
	bool saved = run_report_save(report, &error);

	if (!job->as_json)
		print_end(work, saved);
	else if (!job->is_one_of_several)
		run_report_print_json(report, saved, stdout);
	return run_report_status(report, saved ? NULL : &error);
}

enum exit_status job_perform(struct job *job)
{
	struct work *work = memory_alloc(1, sizeof(*work));
	struct error error;

	work->job = job;
	work->recording = recording_of(job);
	work->line = status_line_open(job->as_json);
	work->log.out = job->as_json ? stderr : stdout;
	work->log.traffic.keeps_biometrics =
		json_is_true(json_object_get(job->reporting->particulars, "biometrics"));
	enum exit_status status = subject_connect(&job->subject, job->ics, job->set,
						  &work->recording.link.transport, &error);
	if (status == EXIT_CLEAN) {
		job->settings.reader_max_input = pcsc_max_input(&work->recording.link.transport);
		link_options_apply(&job->link, &work->recording.link, &job->settings);
	}
	if (status == EXIT_CLEAN && !recording_open(&work->recording, job->folder, &error))
		status = EXIT_WRONG_CALL;
	if (status == EXIT_CLEAN) {
		execute(work);
		status = conclude(work);
	} else {
		if (job->is_one_of_several)
			error_locate(&error, "%s", job->ics->sample_id);
		cli_fail(status, &error);
	}
	recording_close(&work->recording);

	free(work);
	return status;
}
