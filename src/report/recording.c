#include "report/recording.h"

#include <stdlib.h>

#include "base/date.h"
#include "base/system/file_system.h"
#include "report/results_json.h"
#include "runner/ledger/ledger.h"

static void checked(void *self, const json_t *checks)
{
	const struct run_observer *observer = ((struct recording *)self)->observer;

	if (observer->checked)
		observer->checked(observer->self, checks);
}

/* The trace has every verdict at once; results.json follows each second, in case of a crash. */
static void case_done(void *self, const struct results *results, const struct decision *decision)
{
	struct recording *recording = self;
	const struct run_observer *observer = recording->observer;
	struct error ignored; /* the final save reports it */

	if (observer->case_done)
		observer->case_done(observer->self, results, decision);
	if (recording->last_saved > 0 && clock_seconds() - recording->last_saved < 1)
		return;
	json_t *facts = run_report_facts(&recording->report);
	results_save(recording->folder, results, facts, WRITE_ATOMIC, &ignored);
	json_decref(facts);
	recording->last_saved = clock_seconds();
}

static bool interrupted(void *self)
{
	const struct run_observer *observer = ((struct recording *)self)->observer;

	return observer->interrupted && observer->interrupted(observer->self);
}

/* A run may be resumed from another working folder. NULL stays NULL. */
static char *absolute(const char *path)
{
	char *here = path && path[0] != '/' ? path_resolve(".") : NULL;
	char *whole = NULL;

	if (path)
		whole = here ? path_join(here, path) : text_copy(path);
	free(here);
	return whole;
}

static void complete_settings(struct recording *recording)
{
	struct settings *settings = recording->settings;
	char *ledger_dir =
		settings->is_throwaway ? NULL : ledger_dir_choose(settings->ledger, settings->chip);

	recording->ledger_dir = absolute(ledger_dir);
	settings->ledger = settings->ledger ? recording->ledger_dir : NULL;
	settings->chip = recording->chip = absolute(settings->chip);
	settings->certificates = recording->certificates =
		absolute(recording->set ? recording->set->folder : NULL);
	settings->reader = recording->link.transport.name;
	free(ledger_dir);
}

static bool check_ledger_dir(const struct recording *recording, struct error *error)
{
	const struct settings *settings = recording->settings;

	return recording->ledger_dir || settings->is_throwaway ||
	       !settings->selection.irreversible || error_set(error, LEDGER_NO_DIR);
}

bool recording_open(struct recording *recording, const char *folder, struct error *error)
{
	const struct replay *replay = recording->replay;

	complete_settings(recording);
	if (!check_ledger_dir(recording, error))
		return false;
	recording->folder = replay ? text_copy(folder) : run_folder_create(folder, error);
	if (replay)
		manifest_withdraw(recording->folder);
	if (!recording->folder ||
	    !run_folder_save_inputs(recording->folder, recording->ics, recording->run->catalogue,
				    recording->set, error))
		return false;
	if (replay)
		trace_resume(recording->link.trace, replay->lines, replay->size);
	else
		recording->link.trace = trace_create(recording->folder, error);
	recording->report =
		(struct run_report){ recording->run,       recording->ics,    recording->settings,
				     recording->reporting, recording->folder, NULL };
	return recording->link.trace != NULL;
}

void recording_execute(struct recording *recording, const struct run_observer *observer)
{
	struct settings *settings = recording->settings;
	struct run *run = recording->run;
	struct sample sample = { 0 };
	struct error ignored; /* the run has stopped with it */
	const struct run_observer saver = { checked, case_done, interrupted, recording };
	const struct run_options options = {
		.sample = &sample,
		.through_reader = settings->through_reader,
		.ignores_checks = settings->ignores_checks,
		.retries_password = settings->retries_password,
		.resets_card = text_equal(settings->command, "reset"),
		.ledger_dir = recording->ledger_dir,
		.observer = &saver,
	};

	recording->observer = observer;
	settings_init_link(settings, recording->ics, &recording->link);
	settings_init_sample(settings, recording->ics, recording->set, &recording->link, &sample);
	if (!recording->replay) {
		run->results.started = clock_timestamp();
		traffic_follow(&recording->traffic, recording->link.trace);
	}
	settings->started = run->results.started.text;
	settings_record(settings, recording->ics->sample_id, run->catalogue, recording->set,
			recording->link.trace);
	run_execute(run, &options);
	sample_free(&sample);
	if (!recording->replay && trace_is_sound(recording->link.trace, &ignored))
		recording->report.traffic = &recording->traffic;
}

void recording_close(struct recording *recording)
{
	link_close(&recording->link);
	if (!recording->replay)
		trace_close(recording->link.trace);
	traffic_free(&recording->traffic);
	free(recording->folder);
	free(recording->chip);
	free(recording->certificates);
	free(recording->ledger_dir);
}
