#include "cli/run/job.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/system/stream.h"
#include "cli/run/processes.h"

#include "report/recording.h"
#include "results/console.h"
#include "results/notices.h"
#include "link/pcsc.h"

struct work {
	struct job *job;
	struct recording recording;
	bool stop_shown;
	bool failed_check; /* the cure may be another ICS or set, and so another run */

	/* Lines are gathered, so that those of several processes do not mingle. */
	struct memory_stream lines;
};

static void show_lines(struct work *work)
{
	const struct job *job = work->job;

	size_t size = memory_stream_view(&work->lines).size;
	const char *end = work->lines.text + size;
	for (const char *line = work->lines.text; !job->as_json && line < end;) {
		int length = (int)strcspn(line, "\n");

		if (!job->is_one_of_several)
			printf("%.*s\n", length, line);
		else if (length > 0)
			text_print_line(stdout, "[%s] %.*s", job->ics->sample_id, length, line);
		line += length + 1;
	}
	fflush(stdout);
	rewind(work->lines.out);
}

static void show_checks(void *self, const json_t *checks)
{
	struct work *work = self;

	for (size_t i = 0; i < json_array_size(checks); i++) {
		const json_t *check = json_array_get(checks, i);
		const char *outcome = json_get_text(check, "outcome");

		if (text_equal(outcome, "notice") && work->job->as_json)
			text_print_line(stderr, "emrtdtest: %s: %s", work->job->ics->sample_id,
					json_get_text(check, "reason"));
		else if (!text_equal(outcome, "ok"))
			text_print_line(work->lines.out, "%-14s  %s",
					label_format("check %s", outcome).text,
					json_get_text(check, "reason"));
		work->failed_check |= text_equal(outcome, "stops");
	}
	work->stop_shown = work->failed_check;
	show_lines(work);
}

static void case_done(void *self, const struct results *results, const struct decision *decision)
{
	struct work *work = self;

	if (decision->asked_for && !work->stop_shown) {
		console_case(work->lines.out, &results->cases[results->count - 1]);
		show_lines(work);
	}
	work->stop_shown |= error_is_set(&results->stopped);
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

static void execute(struct work *work)
{
	const struct job *job = work->job;
	const struct run_observer observer = { show_checks, case_done, was_interrupted, work };

	text_print_line(work->lines.out, "Sample %s, on %s%s", job->ics->sample_id,
			job->settings.reader, job->trace ? ", resumed" : "");
	show_lines(work);
	if (job->ics->check_marks > 0)
		cli_warn("%s: %s", job->ics->file.path, DRAFT_NOTICE);
	interrupts_catch();
	recording_execute(&work->recording, &observer);
}

static enum exit_status conclude(struct work *work)
{
	const struct job *job = work->job;
	const struct run_report *report = &work->recording.report;
	struct error error;
	bool saved = run_report_save(report, &error);

	if (job->as_json && !job->is_one_of_several)
		run_report_print_json(report, saved, stdout);
	if (!is_reset(job))
		run_report_print_summary(report, work->lines.out);
	else if (!error_is_set(&job->run->results.stopped))
		text_print_line(work->lines.out, "The card has no eSign-PIN and no key. Trace: %s",
				report->folder);
	if (!job->subject.simulates && !is_reset(job) && !work->failed_check &&
	    (!saved || error_is_set(&job->run->results.stopped)))
		text_print_line(work->lines.out, "To go on: emrtdtest run --resume %s",
				report->folder);
	show_lines(work);
	return run_report_status(report, saved ? NULL : &error);
}

enum exit_status job_perform(struct job *job)
{
	struct work *work = memory_alloc(1, sizeof(*work));
	struct error error;

	work->job = job;
	work->recording = recording_of(job);
	memory_stream_open(&work->lines);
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
	memory_stream_close(&work->lines);
	free(work);
	return status;
}
