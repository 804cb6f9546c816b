#include "report/final/merge.h"

#include <stdlib.h>

#include "base/memory.h"
#include "report/record.h"

/* A case in one of the runs. */
struct attempt {
	size_t run; /* counted from 1 */
	const char *sample;
	struct case_result *result;
	struct case_info *info;
	const json_t *stored;
};

/* A failure stands. A pass settles what another run could not decide, but nothing else does. */
static unsigned weight_of(enum verdict verdict)
{
	static const unsigned weights[VERDICT_COUNT] = {
		[VERDICT_NOT_RUN] = 0, [VERDICT_NOT_APPLICABLE] = 1, [VERDICT_INCONCLUSIVE] = 2,
		[VERDICT_PASS] = 3,    [VERDICT_FAIL] = 4,
	};

	return weights[verdict];
}

static struct attempt *list_attempts(const struct sources *sources, struct buckets *by_id)
{
	struct attempt *attempts = NULL;
	size_t count = 0;

	for (size_t i = 0; i < sources->count; i++) {
		struct stored_results *stored = &sources->runs[i]->stored;

		for (size_t j = 0; j < stored->results.count; j++) {
			attempts = memory_grow(attempts, count, sizeof(*attempts));
			attempts[count] =
				(struct attempt){ i + 1, sources->runs[i]->ics.sample_id,
						  &stored->results.cases[j], &stored->infos[j],
						  json_array_get(stored->cases, j) };
			buckets_add(by_id, stored->infos[j].id, count++);
		}
	}
	return attempts;
}

/* Among equals the earliest decides. */
static const struct attempt *find_deciding(const struct attempt *attempts, const struct bucket *own)
{
	const struct attempt *best = &attempts[own->members[0]];

	for (size_t i = 1; i < own->count; i++) {
		const struct attempt *other = &attempts[own->members[i]];

		if (weight_of(other->result->verdict) > weight_of(best->result->verdict))
			best = other;
	}
	return best;
}

static json_t *decision_json(const struct attempt *attempts, const struct bucket *own,
			     const struct attempt *deciding)
{
	json_t *decision = json_object();
	json_t *list = json_array();

	if (deciding->result->verdict != VERDICT_NOT_RUN) {
		json_put_count(decision, "run", deciding->run);
		json_put(decision, "sample", json_text(deciding->sample));
	}
	for (size_t i = 0; i < own->count; i++) {
		const struct attempt *each = &attempts[own->members[i]];

		if (each->result->verdict != VERDICT_NOT_RUN)
			json_append(list,
				    json_pack("{sI so ss so}", "run", (json_int_t)each->run,
					      "sample", json_text(each->sample), "verdict",
					      verdict_name(each->result->verdict), "reason",
					      json_text(json_get_words(each->stored, "reason"))));
	}
	json_put(decision, "attempts", list);
	return decision;
}

static bool has_finding(const struct case_result *result, const char *name)
{
	for (size_t i = 0; i < result->control_count; i++) {
		if (result->controls[i].outcome == CONTROL_FINDING &&
		    text_equal(result->controls[i].name, name))
			return true;
	}
	return false;
}

/* A defect that any run has found stays in the report, once for each control. */
static void carry_findings(const struct attempt *other, struct case_result *merged)
{
	for (size_t i = 0; i < other->result->control_count; i++) {
		const struct control_result *control = &other->result->controls[i];

		if (control->outcome != CONTROL_FINDING || has_finding(merged, control->name))
			continue;
		char *observed = text_format("in run %zu, on %s: %s", other->run, other->sample,
					     control->observed);
		case_add_control(merged, control->name, control->purpose, CONTROL_FINDING,
				 observed);
		free(observed);
	}
}

/* A stored case is loaded without them. In `profile_names`, a _ stands for a space. */
static void restore_profiles(struct merge *merge, const struct attempt *attempt)
{
	const json_t *names = json_object_get(attempt->stored, "profiles");
	struct buffer text = { 0 };
	bool has_space = false;

	for (size_t i = 0; i < json_array_size(names); i++) {
		for (const char *at = json_string_value(json_array_get(names, i)); at && *at;
		     at++) {
			has_space |= *at == ' ';
			buffer_put_byte(&text, *at == ' ' ? '_' : (uint8_t)*at);
		}
		buffer_put_byte(&text, ' ');
	}
	buffer_put_byte(&text, 0);
	json_t *profiles = json_text((const char *)text.at);
	if (has_space)
		attempt->info->profile_names = json_string_value(profiles);
	else
		attempt->info->profiles = json_string_value(profiles);
	json_append(merge->profiles, profiles);
	buffer_free(&text);
}

static void merge_case(struct merge *merge, const struct attempt *attempts,
		       const struct bucket *own)
{
	const struct attempt *deciding = find_deciding(attempts, own);
	struct case_result *merged = results_add_case(&merge->results, deciding->info);

	json_put(merge->decisions, own->name, decision_json(attempts, own, deciding));
	restore_profiles(merge, deciding);
	*merged = *deciding->result;
	*deciding->result =
		(struct case_result){ .info = merged->info, .verdict = merged->verdict };
	merged->subject = merged->verdict == VERDICT_NOT_RUN ? NULL : deciding->sample;
	for (size_t i = 0; i < own->count; i++)
		carry_findings(&attempts[own->members[i]], merged);
}

static char *join_samples(const struct sources *sources)
{
	struct buckets samples = { 0 };
	struct buffer text = { 0 };

	for (size_t i = 0; i < sources->count; i++)
		buckets_add(&samples, sources->runs[i]->ics.sample_id, i);
	for (size_t i = 0; i < samples.count; i++) {
		buffer_put(&text, view_of_text(i ? ", " : ""));
		buffer_put(&text, view_of_text(samples.at[i].name));
	}
	buffer_put_byte(&text, 0);
	buckets_free(&samples);
	return (char *)text.at;
}

static void add_run(struct results *merged, const struct source_run *run, size_t number)
{
	const struct results *results = &run->stored.results;
	json_t *sentences = json_array();

	merged->seconds += results->seconds;
	merged->apdus += results->apdus;
	merged->power_cycles += results->power_cycles;
	merged->is_on_draft |= results->is_on_draft || run->ics.check_marks > 0;
	for (size_t i = 0; i < json_array_size(results->repeats); i++) {
		json_t *repeat = json_copy(json_array_get(results->repeats, i));

		json_object_set_new(repeat, "run", json_integer((json_int_t)number));
		json_append(merged->repeats, repeat);
	}
	record_add_circumstances(sentences, results, run->stored.facts);
	for (size_t i = 0; i < json_array_size(sentences); i++)
		results_add_deviation(merged, "Run %zu, on %s: %s", number, run->ics.sample_id,
				      json_string_value(json_array_get(sentences, i)));
	for (size_t i = 0; i < json_array_size(run->corrections); i++) {
		const json_t *correction = json_array_get(run->corrections, i);

		results_add_deviation(merged,
				      "Run %zu, on %s: %s is recorded as %s, which a later "
				      "release has corrected or put in doubt: %s.",
				      number, run->ics.sample_id, json_get_words(correction, "id"),
				      json_get_words(correction, "recorded"),
				      json_get_words(correction, "why"));
	}
	json_decref(sentences);
}

void merge_cases(struct merge *merge, const struct sources *sources)
{
	struct buckets by_id = { 0 };
	struct attempt *attempts = list_attempts(sources, &by_id);

	*merge = (struct merge){
		.sources = sources,
		.results = { .subject = join_samples(sources),
			     .started = sources->runs[0]->stored.results.started,
			     .complete = true,
			     .repeats = json_array() },
		.decisions = json_object(),
		.profiles = json_array(),
	};
	for (size_t i = 0; attempts && i < by_id.count; i++)
		merge_case(merge, attempts, &by_id.at[i]);
	for (size_t i = 0; i < sources->count; i++)
		add_run(&merge->results, sources->runs[i], i + 1);
	buckets_free(&by_id);
	free(attempts);
}

static bool has_decided(const struct merge *merge, size_t run, const char *id)
{
	return json_get_count(json_object_get(merge->decisions, id), "run") == run;
}

bool merge_traffic(const struct merge *merge, bool keeps_biometrics, struct traffic *traffic,
		   struct error *error)
{
	bool ok = true;

	*traffic = (struct traffic){ .keeps_biometrics = keeps_biometrics };
	for (size_t run = 1; ok && run <= merge->sources->count; run++) {
		struct traffic own = { 0 };
		bool is_needed = false;

		for (size_t i = 0; i < merge->results.count; i++)
			is_needed |= has_decided(merge, run, merge->results.cases[i].info->id);
		ok = !is_needed || traffic_load_with(merge->sources->runs[run - 1]->folder,
						     keeps_biometrics, &own, error);
		for (size_t i = 0; i < own.count; i++) {
			if (has_decided(merge, run, own.messages[i].case_id))
				traffic_move_message(traffic, &own.messages[i]);
		}
		traffic_free(&own);
	}
	return ok;
}

void merge_free(struct merge *merge)
{
	results_free(&merge->results);
	json_decref(merge->decisions);
	json_decref(merge->profiles);
	*merge = (struct merge){ 0 };
}
