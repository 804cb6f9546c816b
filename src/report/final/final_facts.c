#include "report/final/final_facts.h"

#include "base/memory.h"
#include "report/certifier/conformity.h"
#include "report/certifier/statement.h"
#include "report/certifier/units.h"
#include "report/final/decisions.h"
#include "report/results_json.h"

static void copy_member(json_t *to, const char *name, const json_t *from, const char *its_name)
{
	if (json_object_get(from, its_name))
		json_put(to, name, json_incref(json_object_get(from, its_name)));
}

static json_t *run_json(const struct source_run *run, size_t number)
{
	static const char *const kept[] = { "started", "tool",  "reader",  "atr",    "simulated",
					    "fault",   "draft", "stopped", "summary" };
	const json_t *report = json_object_get(run->stored.facts, "report");
	json_t *object = json_object();

	json_put_count(object, "run", number);
	json_put(object, "sample", json_text(run->ics.sample_id));
	json_put(object, "folder", json_text(run->name.text));
	json_put(object, "manifest", json_text(run->digest.text));
	copy_member(object, "report", report, "id");
	copy_member(object, "operator", report, "operator");
	copy_member(object, "received", report, "received");
	for (size_t i = 0; i < COUNT_OF(kept); i++)
		copy_member(object, kept[i], run->stored.facts, kept[i]);
	json_put(object, "corrections", json_incref(run->corrections));
	return object;
}

static bool list_has(const json_t *list, const json_t *entry)
{
	for (size_t i = 0; i < json_array_size(list); i++) {
		if (json_equal(json_array_get(list, i), entry))
			return true;
	}
	return false;
}

/* The samples' statements may differ in what is not the product's, such as a trust point. */
static json_t *gather(const struct sources *sources, json_t *(*list_of)(const struct ics *ics))
{
	json_t *all = json_array();

	for (size_t i = 0; i < sources->count; i++) {
		json_t *own = list_of(&sources->runs[i]->ics);

		for (size_t j = 0; j < json_array_size(own); j++) {
			if (!list_has(all, json_array_get(own, j)))
				json_array_append(all, json_array_get(own, j));
		}
		json_decref(own);
	}
	return all;
}

static json_t *open_cases(const struct results *results)
{
	json_t *ids = json_array();

	for (size_t i = 0; i < results->count; i++) {
		if (verdict_is_open(results->cases[i].verdict))
			json_append(ids, json_text(results->cases[i].info->id));
	}
	return ids;
}

/* A pass in a run that needs no correction settles the doubt, unless the case now fails. */
static bool is_in_doubt(const struct merge *merge, const json_t *correction)
{
	const char *id = json_get_words(correction, "id");
	const json_t *attempts = json_object_get(json_object_get(merge->decisions, id), "attempts");

	for (size_t i = 0; i < json_array_size(attempts); i++) {
		const json_t *attempt = json_array_get(attempts, i);
		const json_t *its_own =
			merge->sources->runs[json_get_count(attempt, "run") - 1]->corrections;
		bool is_corrected = false;

		for (size_t j = 0; j < json_array_size(its_own); j++)
			is_corrected |=
				text_equal(json_get_text(json_array_get(its_own, j), "id"), id);
		if (!is_corrected &&
		    text_equal(json_get_text(attempt, "verdict"), verdict_name(VERDICT_PASS)))
			return text_equal(json_get_text(correction, "now"),
					  verdict_name(VERDICT_FAIL));
	}
	return true;
}

static const char *find_doubt(const struct merge *merge, const json_t *facts)
{
	if (json_array_size(json_object_get(facts, "open_plans")) > 0)
		return "a plan that the statement names was not run";
	if (json_object_get(facts, "partly_simulated"))
		return "some runs were on a simulated chip";
	for (size_t i = 0; i < merge->sources->count; i++) {
		const json_t *corrections = merge->sources->runs[i]->corrections;

		for (size_t j = 0; j < json_array_size(corrections); j++) {
			if (is_in_doubt(merge, json_array_get(corrections, j)))
				return "a verdict of an earlier release has been corrected since";
		}
	}
	return NULL;
}

json_t *final_facts(const struct merge *merge, json_t *review, json_t *particulars)
{
	const struct sources *sources = merge->sources;
	const struct results *results = &merge->results;
	json_t *facts = results_facts(results, NULL, NULL, particulars);
	json_t *sample = sample_json(&sources->runs[0]->ics);
	json_t *runs = json_array();
	size_t simulated = 0;

	for (size_t i = 0; i < sources->count; i++) {
		json_append(runs, run_json(sources->runs[i], i + 1));
		simulated +=
			json_is_true(json_object_get(sources->runs[i]->stored.facts, "simulated"));
	}
	json_put(sample, "id", json_text(results->subject));
	json_put(facts, "sample", sample);
	json_put_count(facts, "apdus", results->apdus);
	json_put_count(facts, "power_cycles", results->power_cycles);
	json_put(facts, "simulated", json_boolean(simulated > 0));
	if (simulated > 0 && simulated < sources->count)
		json_put(facts, "partly_simulated", json_true());
	json_put(facts, "algorithms", gather(sources, statement_algorithms));
	json_put(facts, "statement", gather(sources, statement_items));
	json_put(facts, "units", units_json(results));
	json_put(facts, "runs", runs);
	json_put(facts, "open", open_cases(results));
	json_put(facts, "open_plans", sources_open_plans(sources));
	json_put(facts, "conformity",
		 conformity_json(results, simulated == sources->count, find_doubt(merge, facts)));
	json_put(facts, "review", json_incref(review));
	json_put(facts, "decisions", json_incref(merge->decisions));
	return facts;
}
