#include "runner/engine/run_replay.h"

#include <stdlib.h>

#include "base/memory.h"
#include "runner/engine/changes.h"
#include "runner/engine/recorded_order.h"
#include "runner/engine/revision.h"
#include "runner/read/inspection.h"

/* The events with which an execution begins. Each is borrowed, or NULL if it is not there. */
struct opening {
	const json_t *start, *subject, *settings;
};

static const json_t *take(struct run_replay *played, const char *name)
{
	json_t *event = replay_take(&played->replay, name);

	if (event)
		json_append(played->events, event);
	return event;
}

static struct opening take_opening(struct run_replay *played, const char *first)
{
	struct opening opening = { .start = take(played, first) };

	opening.subject = opening.start ? take(played, "subject") : NULL;
	opening.settings = opening.subject ? take(played, "settings") : NULL;
	return opening;
}

static bool load_set(struct run_replay *played, const json_t *settings, struct error *error)
{
	char *folder = path_join(played->inputs, "certificates");

	certset_free(&played->set);
	bool ok = !path_exists(folder, ".") || certset_load(folder, NULL, &played->set, error);
	if (ok)
		settings_restore_set(settings, &played->set);
	free(folder);
	return ok;
}

static const struct certset *set_of(const struct run_replay *played)
{
	return played->set.root ? &played->set : NULL;
}

static bool load_suites(struct run_replay *played, struct error *error)
{
	const struct settings *settings = &played->settings;
	const struct catalogue_source source = { played->ics.application, settings->selection.plans,
						 settings->suites, played->inputs };

	return catalogue_load(&played->catalogue, &source, error);
}

/* A reading of 0.2.0 keeps no suites, so the procedure that it used is shipped. */
static bool load_suites_of_reading(struct run_replay *played, struct error *error)
{
	const char *name = "reading";
	char *shipped = path_of_resource("suites/0.2.0/reading");
	struct catalogue_source source = { .plans = played->settings.selection.plans,
					   .inputs = played->inputs };

	if (source.plans.count == 0)
		source = (struct catalogue_source){ .plans = { &name, 1 }, .inputs = shipped };
	bool ok = inspection_load_catalogue(&played->catalogue, source, error);
	free(shipped);
	return ok;
}

static bool load_inputs(struct run_replay *played, struct error *error)
{
	if (text_equal(played->settings.command, "read"))
		return load_suites_of_reading(played, error);
	if (!ics_load_kept(played->inputs, &played->ics, error) || !load_suites(played, error))
		return false;
	played->decisions = selection_decide(&played->catalogue, &played->ics,
					     &played->settings.selection, error);
	if (played->decisions &&
	    (revision_differences(played->settings.revision, NULL) & OTHER_SEQUENCE))
		recorded_order_apply(played->folder, &played->catalogue, played->decisions);
	return played->decisions != NULL;
}

bool run_replay_choose(struct run_replay *played, const struct selection *selection,
		       struct error *error)
{
	struct decision *decisions =
		selection_decide(&played->catalogue, &played->ics, selection, error);

	for (size_t i = 0; decisions && i < played->catalogue.count; i++) {
		if (run_may_decide_anew(&played->run, i))
			played->decisions[i] = decisions[i];
	}
	free(decisions);
	return decisions != NULL;
}

static bool has_new_choice(const struct run_replay *played)
{
	const struct selection *first = &played->settings.selection;
	const struct selection *latest = &played->latest.selection;

	return first->irreversible != latest->irreversible ||
	       first->skip.count != latest->skip.count;
}

static bool play_run(struct run_replay *played, struct link *link, struct error *error)
{
	if (has_new_choice(played) && !run_replay_choose(played, &played->latest.selection, error))
		return false;
	/* A run that had no set has recorded no path for one. */
	if ((played->latest.certificates != NULL) != (set_of(played) != NULL) ||
	    (set_of(played) && !ics_has(&played->ics, FEATURE_TA)))
		return error_set(error, "%s: the certificates do not go with the ICS",
				 played->inputs);
	struct sample *sample = memory_alloc(1, sizeof(*sample));
	const struct run_options options = {
		.sample = sample,
		.through_reader = played->latest.through_reader,
		.ignores_checks = played->latest.ignores_checks,
		.retries_password = played->latest.retries_password,
		.resets_card = text_equal(played->settings.command, "reset"),
		.replay = &played->replay,
		.stored = played->stored,
	};

	settings_init_sample(&played->settings, &played->ics, set_of(played), link, sample);
	sample->terminal.source = &played->replay.entropy;
	run_execute(&played->run, &options);
	sample_free(sample);
	free(sample);
	return true;
}

static bool play_inspection(struct run_replay *played, struct link *link, struct error *error)
{
	struct inspection inspection = {
		.ics = &played->ics,
		.set = set_of(played),
		.judges_signer = played->settings.judges_signer,
		.link = link,
		.entropy = &played->replay.entropy,
	};
	bool ok = inspection_load_kept(played->inputs, &played->replay, &inspection, error);

	if (ok)
		inspection_perform(&inspection, &played->run);
	inspection_free(&inspection);
	return ok;
}

static bool is_rule(const struct run_replay *played, const char *case_id)
{
	const struct entry *entry = catalogue_entry(&played->catalogue, case_id);

	return entry && entry->rule;
}

/*
 * True if the engine lacks, for this case at this line, what an earlier segment would have taught
 * it. A case on a file only reads, so only its like can miss it.
 */
static bool follows_gap(const struct run_replay *played, const char *case_id, size_t line)
{
	for (size_t i = 0; i < played->replay.differing_count; i++) {
		const struct replay_segment *segment = &played->replay.differing[i];

		if (segment->line < line && segment->is_left &&
		    (!is_rule(played, segment->case_id) || is_rule(played, case_id)))
			return true;
	}
	return false;
}

/* Such a case builds on the state in which those before it have left the chip. */
static bool is_irreversible(const struct run_replay *played, const char *case_id)
{
	const struct entry *entry = catalogue_entry(&played->catalogue, case_id);

	return entry && entry->info->irreversible;
}

static unsigned allowed_in(void *self, const char *case_id)
{
	const struct run_replay *played = self;
	size_t revision = played->latest.revision;
	unsigned allowed = revision_differences(revision, case_id);

	if (revision == revision_present() ||
	    !follows_gap(played, case_id, played->replay.lines + 1))
		return allowed;
	if (is_irreversible(played, case_id))
		allowed |= OTHER_BYTES | OTHER_VERDICTS;
	return allowed | OTHER_WORDS | OTHER_SEQUENCE;
}

/* Off the trace every exchange is lost, so from there on only a failure says anything. */
static bool is_conclusive(const struct run_replay *played, const struct replay_segment *segment,
			  const char *now)
{
	bool has_failed = text_equal(now, verdict_name(VERDICT_FAIL));

	if (follows_gap(played, segment->case_id, segment->line))
		return has_failed && !is_irreversible(played, segment->case_id);
	return has_failed || !segment->is_left;
}

static void compare_verdicts(struct run_replay *played, const struct replay_segment *segment)
{
	const char *id = segment->case_id;
	const char *recorded = json_get_text(segment->recorded, "verdict");
	const char *now = json_get_text(segment->derived, "verdict");
	size_t revision = played->latest.revision;
	bool is_known = recorded && now && is_conclusive(played, segment, now);

	if (segment->is_left || (!is_known && recorded && !text_equal(recorded, now)))
		json_put(played->kept, id, json_true());
	if (!is_known && json_object_get(played->kept, id)) {
		revision_corrects(revision, id, recorded, NULL, played->corrections);
	} else if (is_known && !text_equal(recorded, now) &&
		   !revision_corrects(revision, id, recorded, now, played->corrections)) {
		char *problem = text_format("%s gives %s the verdict %s, but its responses, from "
					    "line %zu on, lead to %s",
					    TRACE_FILE, id, recorded, segment->line, now);

		json_append(played->replay.problems, json_text(problem));
		free(problem);
	}
}

static bool play_execution(struct run_replay *played, const struct opening *opening,
			   struct error *error)
{
	bool is_run = !text_equal(played->settings.command, "read");
	size_t first = played->replay.differing_count;
	struct link link;

	settings_free(&played->latest);
	played->latest = settings_read(opening->subject, opening->settings);
	if ((played->latest.repeats != REPEATS_UNRECORDED) !=
	    (played->latest.revision >= REVISION_WITH_REPEATS))
		return error_set(
			error, "%s: its settings are not those of the revision %zu that they name",
			TRACE_FILE, played->latest.revision);
	if (!load_set(played, opening->settings, error))
		return false;
	replay_attach(&played->replay, &link);
	settings_init_link(&played->latest, &played->ics, &link);
	if (!is_run)
		played->ics.sample_id = json_get_words(opening->subject, "sample");
	bool ok = (is_run ? play_run : play_inspection)(played, &link, error);
	played->is_whole = replay_detach(&played->replay, &link);
	for (size_t i = first; !played->replay.has_stopped && i < played->replay.differing_count;
	     i++)
		compare_verdicts(played, &played->replay.differing[i]);
	return ok;
}

static bool is_of_later_engine(struct run_replay *played, const json_t *settings)
{
	if (json_get_count(settings, "revision") > revision_present())
		error_set(&played->unplayable, "it was written by a later release than %s",
			  PACKAGE_STRING);
	return error_is_set(&played->unplayable);
}

static bool play(struct run_replay *played, struct opening opening, struct error *error)
{
	played->settings = settings_read(opening.subject, opening.settings);
	if (is_of_later_engine(played, opening.settings))
		return true;
	if (!load_inputs(played, error))
		return false;
	played->has_inputs = true;
	run_init(&played->run, &played->catalogue, played->decisions);
	played->run.results.started =
		label_format("%s", played->settings.started ? played->settings.started : "");
	for (; opening.start; opening = take_opening(played, "resume")) {
		/* Without settings, the process died before it had sent anything. */
		played->is_whole = false;
		if (is_of_later_engine(played, opening.settings))
			return true;
		if (opening.settings && !play_execution(played, &opening, error))
			return false;
	}
	if (played->replay.next)
		replay_stop(&played->replay, "the event \"resume\" and its settings belong here");
	return true;
}

bool run_replay_open(struct run_replay *played, const char *folder, const struct results *stored,
		     struct replay_reader reader, struct error *error)
{
	*played = (struct run_replay){ .events = json_array(),
				       .kept = json_object(),
				       .corrections = json_array(),
				       .stored = stored,
				       .folder = folder,
				       .inputs = path_join(folder, "inputs") };
	if (!replay_open(&played->replay, folder, error))
		return false;
	played->replay.allowed_in = allowed_in;
	played->replay.self = played;
	played->replay.reader = reader;
	struct opening opening = take_opening(played, "start");
	struct error cause;

	if (!opening.settings && played->replay.has_stopped)
		return true;
	if (!opening.settings) {
		error_set(&played->unplayable, "%s",
			  played->replay.next ? "it was written by a release that did not record "
						"a run's settings"
					      : "the run ended before it had sent anything");
		return true;
	}
	if (!play(played, opening, &cause)) {
		json_array_clear(played->replay.problems);
		json_append(played->replay.problems, json_text(cause.text));
		played->replay.has_stopped = true;
	}
	return true;
}

void run_replay_close(struct run_replay *played)
{
	run_free(&played->run);
	free(played->decisions);
	catalogue_free(&played->catalogue);
	certset_free(&played->set);
	ics_free(&played->ics);
	free(played->inputs);
	settings_free(&played->latest);
	settings_free(&played->settings);
	json_decref(played->events);
	json_decref(played->kept);
	json_decref(played->corrections);
	replay_close(&played->replay);
}
