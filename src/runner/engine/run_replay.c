#include "runner/engine/run_replay.h"

#include <stdlib.h>

#include "base/memory.h"
#include "runner/read/inspection.h"

/* The events with which an execution begins. Each is borrowed, or NULL if it is not there. */
struct opening {
	const json_t *start, *subject, *settings;
};

static const json_t *take(struct run_replay *history, const char *name)
{
	json_t *event = replay_take(&history->replay, name);

	if (event)
		json_append(history->events, event);
	return event;
}

static struct opening take_opening(struct run_replay *history, const char *first)
{
	struct opening opening = { .start = take(history, first) };

	opening.subject = opening.start ? take(history, "subject") : NULL;
	opening.settings = opening.subject ? take(history, "settings") : NULL;
	return opening;
}

static bool load_set(struct run_replay *history, const json_t *settings, struct error *error)
{
	char *folder = path_join(history->inputs, "certificates");

	certset_free(&history->set);
	bool ok = !path_exists(folder, ".") || certset_load(folder, NULL, &history->set, error);
	if (ok)
		settings_restore_set(settings, &history->set);
	free(folder);
	return ok;
}

static const struct certset *set_of(const struct run_replay *history)
{
	return history->set.root ? &history->set : NULL;
}

static bool load_suites(struct run_replay *history, struct error *error)
{
	const struct settings *settings = &history->settings;
	const struct catalogue_source source = { history->ics.application,
						 settings->selection.plans, settings->suites,
						 history->inputs };

	return catalogue_load(&history->catalogue, &source, error);
}

static bool load_inputs(struct run_replay *history, struct error *error)
{
	if (text_equal(history->settings.command, "read"))
		return inspection_load_catalogue(&history->catalogue, error);
	if (!ics_load_kept(history->inputs, &history->ics, error) || !load_suites(history, error))
		return false;
	history->plan = selection_decide(&history->catalogue, &history->ics,
					 &history->settings.selection, error);
	return history->plan != NULL;
}

static bool play_run(struct run_replay *history, struct link *link, struct error *error)
{
	if (ics_has(&history->ics, FEATURE_TA) != (set_of(history) != NULL))
		return error_set(error, "%s: the certificates do not go with the ICS",
				 history->inputs);
	struct sample *sample = memory_alloc(1, sizeof(*sample));
	const struct run_options options = {
		.sample = sample,
		.through_reader = history->latest.through_reader,
		.ignores_checks = history->latest.ignores_checks,
		.retries_password = history->latest.retries_password,
		.resets_card = text_equal(history->settings.command, "reset"),
		.replay = &history->replay,
	};

	settings_init_sample(&history->settings, &history->ics, set_of(history), link, sample);
	sample->terminal.source = &history->replay.entropy;
	run_execute(&history->run, &options);
	sample_free(sample);
	free(sample);
	return true;
}

static bool play_inspection(struct run_replay *history, struct link *link, struct error *error)
{
	struct inspection inspection = {
		.ics = &history->ics,
		.set = set_of(history),
		.judges_signer = history->settings.judges_signer,
		.link = link,
		.entropy = &history->replay.entropy,
	};
	bool ok = inspection_load_kept(history->inputs, &history->replay, &inspection, error);

	if (ok)
		inspection_perform(&inspection, &history->run);
	inspection_free(&inspection);
	return ok;
}

static bool play_execution(struct run_replay *history, const struct opening *opening,
			   struct error *error)
{
	bool is_run = !text_equal(history->settings.command, "read");
	struct link link;

	settings_free(&history->latest);
	history->latest = settings_read(opening->subject, opening->settings);
	if (!load_set(history, opening->settings, error))
		return false;
	replay_attach(&history->replay, &link);
	if (!is_run)
		history->ics.sample_id = json_get_words(opening->subject, "sample");
	bool ok = (is_run ? play_run : play_inspection)(history, &link, error);
	history->is_whole = replay_detach(&history->replay, &link);
	return ok;
}

static bool play(struct run_replay *history, struct opening opening, struct error *error)
{
	history->settings = settings_read(opening.subject, opening.settings);
	if (!load_inputs(history, error))
		return false;
	run_init(&history->run, &history->catalogue, history->plan);
	history->run.results.started =
		label_format("%s", history->settings.started ? history->settings.started : "");
	for (; opening.start; opening = take_opening(history, "resume")) {
		/* Without settings, the process died before it had sent anything. */
		history->is_whole = false;
		if (opening.settings && !play_execution(history, &opening, error))
			return false;
	}
	if (history->replay.next)
		replay_derail(&history->replay, "a sitting's settings belong here");
	return true;
}

/* Another release may send other commands or word a verdict differently, without any edit. */
static void excuse_other_tool(struct run_replay *history)
{
	for (size_t i = 0; i < json_array_size(history->events); i++) {
		const char *tool = json_get_text(json_array_get(history->events, i), "tool");

		if (tool && !text_equal(tool, PACKAGE_STRING)) {
			error_set(&history->obstacle,
				  "it was written by %s, whose steps %s does not repeat; use that "
				  "release",
				  tool, PACKAGE_STRING);
			json_array_clear(history->replay.problems);
		}
	}
}

bool run_replay_open(struct run_replay *history, const char *folder, struct error *error)
{
	*history = (struct run_replay){ .events = json_array(),
					.inputs = path_join(folder, "inputs") };
	if (!replay_open(&history->replay, folder, error))
		return false;
	struct opening opening = take_opening(history, "start");
	struct error cause;

	if (!opening.settings && history->replay.derailed)
		return true;
	if (!opening.settings) {
		error_set(&history->obstacle, "%s",
			  history->replay.next ? "it was written by a release that did not record "
						 "a run's settings"
					       : "the run ended before it had sent anything");
		return true;
	}
	if (!play(history, opening, &cause)) {
		json_array_clear(history->replay.problems);
		json_append(history->replay.problems, json_text(cause.text));
		history->replay.derailed = true;
	}
	if (json_array_size(history->replay.problems) > 0)
		excuse_other_tool(history);
	return true;
}

void run_replay_close(struct run_replay *history)
{
	run_free(&history->run);
	free(history->plan);
	catalogue_free(&history->catalogue);
	certset_free(&history->set);
	ics_free(&history->ics);
	free(history->inputs);
	settings_free(&history->latest);
	settings_free(&history->settings);
	json_decref(history->events);
	replay_close(&history->replay);
}
