#include "report/audit/results_check.h"

#include <stdlib.h>

#include "report/results_json.h"
#include "runner/engine/revision.h"
#include "runner/engine/run_replay.h"
#include "runner/read/inspection.h"

/* The worst of the verdicts that the case's own has to reach. */
static enum verdict worst_part(const struct case_result *result)
{
	enum verdict worst = VERDICT_NOT_RUN;

	for (size_t i = 0; i < result->pass_count; i++) {
		const struct pass_result *pass = &result->passes[i];

		if (pass->verdict > worst)
			worst = pass->verdict;
		for (size_t j = 0; j < pass->step_count; j++) {
			if (pass->steps[j].verdict > worst)
				worst = pass->steps[j].verdict;
		}
	}
	return worst;
}

void results_check_sums(struct audit *audit, const struct stored_results *stored)
{
	const struct results *results = &stored->results;
	const json_t *summary = json_object_get(stored->facts, "summary");

	for (size_t i = 0; i < results->count; i++) {
		const struct case_result *result = &results->cases[i];
		enum verdict worst = worst_part(result);

		if (worst > VERDICT_PASS && result->verdict < worst)
			audit_say(audit->problems,
				  "%s gives %s the verdict %s, but its steps give %s", RESULTS_FILE,
				  result->info->id, verdict_name(result->verdict),
				  verdict_name(worst));
	}
	for (enum verdict verdict = 0; verdict < VERDICT_COUNT; verdict++) {
		if (json_get_count(summary, verdict_name(verdict)) !=
		    results_count(results, verdict))
			audit_say(audit->problems, "%s has another \"summary\" than its cases give",
				  RESULTS_FILE);
	}
	if (json_get_count(stored->facts, "findings") != results_count_findings(results))
		audit_say(audit->problems, "%s has other \"findings\" than its cases give",
			  RESULTS_FILE);
}

static bool has_words(const json_t *event, const char *field, const char *words)
{
	return text_equal(json_get_text(event, field), words);
}

/* A case that was taken up again has its earlier steps in the words of the later release. */
static bool is_traced_step(const struct traced_case *traced, const char *pass,
			   const struct step_result *step)
{
	for (size_t i = 0; i < json_array_size(traced->results); i++) {
		const json_t *event = json_array_get(traced->results, i);

		if (has_words(event, "pass", pass) &&
		    json_get_count(event, "step") == step->number &&
		    has_words(event, "verdict", verdict_name(step->verdict)) &&
		    (traced->segments > 1 || (has_words(event, "action", step->action) &&
					      has_words(event, "expected", step->expected) &&
					      has_words(event, "observed", step->observed))))
			return true;
	}
	return step->number == 0;
}

static bool has_step(const struct case_result *result, struct trace_place place)
{
	for (size_t i = 0; i < result->pass_count; i++) {
		const struct pass_result *pass = &result->passes[i];

		for (size_t j = 0; text_equal(pass->name, place.pass) && j < pass->step_count;
		     j++) {
			if (pass->steps[j].number == place.step)
				return true;
		}
	}
	return false;
}

static bool has_control(const struct case_result *result, const json_t *event)
{
	for (size_t i = 0; i < result->control_count; i++) {
		const struct control_result *control = &result->controls[i];

		if (has_words(event, "name", control->name) &&
		    has_words(event, "outcome", control_outcome_name(control->outcome)) &&
		    has_words(event, "observed", control->observed))
			return true;
	}
	return false;
}

static bool has_traced_details(const struct case_result *result, const struct traced_case *traced)
{
	bool ok = true;

	for (size_t i = 0; i < result->pass_count; i++) {
		for (size_t j = 0; ok && j < result->passes[i].step_count; j++)
			ok = is_traced_step(traced, result->passes[i].name,
					    &result->passes[i].steps[j]);
	}
	for (size_t i = traced->first; ok && i < json_array_size(traced->results); i++) {
		const json_t *event = json_array_get(traced->results, i);

		ok = trace_event_is(event, "step") ? has_step(result, trace_place_of(event))
						   : has_control(result, event);
	}
	return ok;
}

/* These come from the folder's own suite, so no release has other words for them. */
static bool has_info_of_suite(const struct case_info *stored, const struct case_info *suite)
{
	char *standard = text_clean(suite->standard ? suite->standard : "");
	char *purpose = text_clean(suite->purpose ? suite->purpose : "");
	bool same = text_equal(stored->standard, standard) &&
		    text_equal(stored->purpose, purpose) &&
		    stored->irreversible == suite->irreversible;

	free(purpose);
	free(standard);
	return same;
}

static void check_case(struct audit *audit, const struct case_result *result,
		       const struct traced_case *traced, const struct catalogue *catalogue,
		       bool is_finished)
{
	const char *id = result->info->id;
	const json_t *event = traced ? traced->verdict : NULL;
	const char *recorded = json_get_text(event, "verdict");
	const struct entry *entry = catalogue_entry(catalogue, id);

	if (entry && entry->commands && !has_info_of_suite(result->info, entry->info))
		audit_say(audit->problems, "%s describes %s otherwise than its suite", RESULTS_FILE,
			  id);
	if (!is_finished && result->verdict != VERDICT_PASS && result->verdict != VERDICT_FAIL)
		return;
	if (!recorded && result->verdict != VERDICT_PASS) /* it was cut off */
		return;
	if (!event || !text_equal(recorded, verdict_name(result->verdict)))
		audit_say(audit->problems, "%s gives %s the verdict %s, but the trace records %s",
			  RESULTS_FILE, id, verdict_name(result->verdict),
			  recorded ? recorded : "nothing");
	else if (is_finished &&
		 !text_equal(json_get_words(event, "reason"), result->reason ? result->reason : ""))
		audit_say(audit->problems, "%s has another reason for %s than the trace records",
			  RESULTS_FILE, id);
	else if (is_finished && entry && entry->commands && !has_traced_details(result, traced))
		audit_say(audit->problems,
			  "%s has other steps or controls for %s than the trace records",
			  RESULTS_FILE, id);
}

void results_check_trace(struct audit *audit, const struct results *stored,
			 const struct trace_summary *trace, const struct run_replay *played,
			 bool is_finished)
{
	static const struct catalogue none;
	bool is_reading = text_equal(played->settings.command, "read");

	for (size_t i = 0; i < stored->count; i++) {
		const struct case_result *result = &stored->cases[i];

		/* A reading's cases on the document signer send nothing, and have no events. */
		if (!is_reading || inspection_has_case(result->info->id))
			check_case(audit, result, traced_case(trace, result->info->id),
				   played->has_inputs ? &played->catalogue : &none, is_finished);
	}
	for (size_t i = 0; is_finished && i < trace->count; i++) {
		if (trace->cases[i].verdict && !results_find(stored, trace->ids.at[i].name))
			audit_say(audit->problems, "%s lacks %s, which the trace has", RESULTS_FILE,
				  trace->ids.at[i].name);
	}
}

bool results_read_saved(const struct audit *audit, enum lds_file file, struct buffer *content)
{
	struct label name = label_format("files/%s", lds_file_info(file)->saved_as);
	struct error ignored; /* a file that cannot be read counts as absent */

	return file_read_in(audit->folder, name.text, LDS_FILE_LIMIT, content, &ignored);
}

void results_check_files(struct audit *audit, const struct exchanges *exchanges)
{
	struct buffer content = { 0 };

	for (enum lds_file file = 0; file < FILE_COUNT; file++) {
		if (results_read_saved(audit, file, &content) &&
		    !exchanges_show(exchanges, buffer_view(&content)))
			audit_say(audit->problems,
				  "files/%s is not what the trace shows to have been read",
				  lds_file_info(file)->saved_as);
	}
	buffer_free(&content);
}

bool results_check_verdict(struct audit *audit, const struct case_result *stored,
			   const struct case_result *derived, size_t revision, const char *source)
{
	const char *recorded = verdict_name(stored->verdict);
	const char *now = verdict_name(derived->verdict);

	if (stored->verdict == derived->verdict)
		return true;
	if (!revision_corrects(revision, stored->info->id, recorded, now, audit->corrections))
		audit_say(audit->problems, "%s gives %s the verdict %s, but %s leads to %s",
			  RESULTS_FILE, stored->info->id, recorded, source, now);
	return false;
}

bool results_have_same_steps(const struct case_result *a, const struct case_result *b)
{
	bool same = a->pass_count == b->pass_count;

	for (size_t i = 0; same && i < a->pass_count; i++) {
		const struct pass_result *ours = &a->passes[i];
		const struct pass_result *theirs = &b->passes[i];

		same = ours->verdict == theirs->verdict && ours->step_count == theirs->step_count;
		for (size_t j = 0; same && j < ours->step_count; j++)
			same = ours->steps[j].number == theirs->steps[j].number &&
			       ours->steps[j].verdict == theirs->steps[j].verdict;
	}
	return same;
}
