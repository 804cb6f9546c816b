#include "report/record.h"

#include <stdlib.h>

#include "report/certifier/conformity.h"

struct tally tally_cases(const struct results *results, const struct bucket *bucket)
{
	struct tally tally = { 0 };

	for (size_t i = 0; i < (bucket ? bucket->count : results->count); i++) {
		enum verdict verdict = results->cases[bucket ? bucket->members[i] : i].verdict;

		tally.of[verdict]++;
		if (verdict > tally.worst)
			tally.worst = verdict;
	}
	return tally;
}

struct label tally_label(const struct tally *tally)
{
	struct label label = { "" };

	for (enum verdict verdict = VERDICT_COUNT; verdict-- > 0;) {
		if (tally->of[verdict] > 0)
			label = label_format("%s%s%zu %s", label.text, label.text[0] ? ", " : "",
					     tally->of[verdict], verdict_name(verdict));
	}
	return label;
}

struct label place_label(const char *pass, unsigned step)
{
	if (step == 0)
		return label_format("%s", pass);
	return label_format("%.120s%sstep %u", pass, *pass ? ", " : "", step);
}

struct buckets cases_by_unit(const struct results *results)
{
	struct buckets units = { 0 };

	for (size_t i = 0; i < results->count; i++)
		buckets_add(&units, case_unit(results->cases[i].info).text, i);
	return units;
}

struct buckets cases_by_subject(const struct results *results)
{
	struct buckets subjects = { 0 };

	for (size_t i = 0; i < results->count; i++)
		buckets_add(&subjects, case_subject(results, &results->cases[i]), i);
	return subjects;
}

/* Takes over `sentence`. */
static void add_sentence(json_t *list, char *sentence)
{
	json_append(list, json_text(sentence));
	free(sentence);
}

static void add_exclusions(json_t *list, const struct results *results)
{
	struct buckets reasons = { 0 };

	for (size_t i = 0; i < results->count; i++) {
		const struct case_result *result = &results->cases[i];

		if (result->verdict == VERDICT_NOT_RUN)
			buckets_add(&reasons, result->reason ? result->reason : "", i);
	}
	for (size_t i = 0; i < reasons.count; i++) {
		const struct bucket *reason = &reasons.at[i];

		add_sentence(list, text_format("%zu %s not run%s%s.", reason->count,
					       reason->count == 1 ? "case was" : "cases were",
					       reason->name[0] ? ": " : "", reason->name));
	}
	buckets_free(&reasons);
}

static void add_stated(json_t *list, const json_t *holder)
{
	const json_t *stated = json_object_get(holder, "deviations");

	for (size_t i = 0; i < json_array_size(stated); i++) {
		if (json_is_string(json_array_get(stated, i)))
			json_array_append(list, json_array_get(stated, i));
	}
}

bool record_keeps_biometrics(const json_t *facts)
{
	return json_is_true(json_object_get(json_object_get(facts, "report"), "biometrics"));
}

void record_add_circumstances(json_t *list, const struct results *results, const json_t *facts)
{
	const char *fault = json_get_text(facts, "fault");
	const char *glitches = json_get_text(facts, "glitches");

	if (fault)
		add_sentence(list,
			     text_format("The simulated chip was given the defect %s.", fault));
	if (glitches)
		add_sentence(list,
			     text_format("The simulated link was given glitches: %s.", glitches));
	if (error_is_set(&results->stopped))
		add_sentence(list,
			     text_format("The run stopped early: %s.", results->stopped.text));
	else if (!results->complete)
		json_append(list, json_text("The run did not reach its end."));
	add_stated(list, facts);
	add_stated(list, json_object_get(facts, "report"));
}

json_t *record_deviations(const struct run_record *record)
{
	const struct results *results = record->results;
	size_t whole = json_get_count(record->facts, "excerpt_of");
	char *versions = conformity_version_note(results);
	json_t *list = json_array();

	if (whole > 0)
		add_sentence(list, text_format("This is an excerpt: %zu of the run's %zu cases.",
					       results->count, whole));
	if (json_object_get(record->facts, "partly_simulated"))
		json_append(
			list,
			json_text("In some of the runs the chip was simulated; see their reader."));
	else if (json_is_true(json_object_get(record->facts, "simulated")))
		json_append(list,
			    json_text("The chip was simulated: no physical sample was tested."));
	record_add_circumstances(list, results, record->facts);
	add_exclusions(list, results);
	if (versions)
		add_sentence(list, versions);
	return list;
}
