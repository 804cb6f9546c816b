#include "cli/run/resume.h"

#include <stdlib.h>

#include "base/memory.h"
#include "chip/faults/fault.h"
#include "report/resumption.h"

static bool recall_subject(const struct settings *latest, struct subject_choice *subject,
			   struct error *error)
{
	if (!subject->reader && !subject->chip) {
		subject->reader = latest->through_reader ? latest->reader : NULL;
		subject->chip = latest->chip;
		if (!subject_may_recall(subject->reader, error))
			return false;
	}
	if (subject->chip && latest->fault)
		subject->fault = fault_by_name(latest->fault);
	if (subject->chip && latest->fault && !subject->fault)
		return error_set(error, "there is no fault \"%s\" any more", latest->fault);
	return subject_check(subject, error);
}

static void warn_of_corrections(const json_t *corrections)
{
	for (size_t i = 0; i < json_array_size(corrections); i++) {
		const json_t *correction = json_array_get(corrections, i);

		cli_warn("%s keeps its verdict %s, which a later release has corrected: %s",
			 json_get_words(correction, "id"), json_get_words(correction, "recorded"),
			 json_get_words(correction, "why"));
	}
}

static enum exit_status finish(const struct job *job, const struct resumption *resumption)
{
	const struct run_replay *played = &resumption->played;
	const struct run_report report = { &played->run,   &played->ics, &played->latest,
					   job->reporting, job->folder,  NULL };
	struct error error;
	bool saved = resumption_finish(resumption, job->reporting, &error);

	warn_of_corrections(played->corrections);
	if (job->as_json) {
		run_report_print_json(&report, saved, stdout);
	} else {
		puts("No case is left to run.");
		run_report_print_summary(&report, stdout);
	}
	return run_report_status(&report, saved ? NULL : &error);
}

static enum exit_status go_on(struct job *job, struct resumption *resumption, const char *certs)
{
	struct run_replay *played = &resumption->played;
	struct error error;

	if (!recall_subject(&played->latest, &job->subject, &error) ||
	    !resumption_load_keys(resumption, certs, &error))
		return cli_fail(EXIT_WRONG_CALL, &error);
	job->ics = &played->ics;
	job->set = resumption->set.root ? &resumption->set : NULL;
	job->run = &played->run;
	job->trace = resumption->trace;
	job->replay = &played->replay;
	job->settings = resumption_settings(resumption, &job->settings);
	if (!job->reporting->signer && path_exists(job->folder, SIGNATURE_FILE))
		cli_warn("the folder was signed; without --sign-key it no longer will be");
	warn_of_corrections(played->corrections);
	return job_perform(job);
}

enum exit_status resume_run(struct job *job, const char *certs, struct reporting *reporting)
{
	struct resumption *resumption = memory_alloc(1, sizeof(*resumption));
	enum exit_status status = EXIT_WRONG_CALL;
	struct error error;

	if (!resumption_open(resumption, job->folder, reporting, &error) ||
	    !resumption_choose(resumption, &job->settings.selection, &error))
		cli_fail(status, &error);
	else if (resumption_has_work(resumption))
		status = go_on(job, resumption, certs);
	else
		status = finish(job, resumption);
	resumption_close(resumption);
	free(resumption);
	return status;
}
