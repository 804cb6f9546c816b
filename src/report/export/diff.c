#include "report/export/diff.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

enum {
	DIFF_FORMAT = 1
};

/* Takes over `name`. A name that is taken gets a mark, so that both entries are compared. */
static void put_distinct(json_t *map, char *name, json_t *value)
{
	char *key = text_clean(name);

	if (json_object_get(map, key)) {
		char *marked = text_format("%s (entry %zu)", key, json_object_size(map) + 1);

		free(key);
		key = marked;
	}
	json_put(map, key, value);
	free(key);
	free(name);
}

static void add_change(json_t *changes, const char *name, json_t *before, json_t *after)
{
	if (!json_equal(before, after))
		json_append(changes, json_pack("{ss sO? sO?}", "name", name, "before", before,
					       "after", after));
}

/* Takes over both objects, and lists the members in which they differ. */
static json_t *compare(json_t *before, json_t *after)
{
	json_t *changes = json_array();

	for (void *at = json_object_iter(before); at; at = json_object_iter_next(before, at))
		add_change(changes, json_object_iter_key(at), json_object_iter_value(at),
			   json_object_get(after, json_object_iter_key(at)));
	for (void *at = json_object_iter(after); at; at = json_object_iter_next(after, at)) {
		if (!json_object_get(before, json_object_iter_key(at)))
			add_change(changes, json_object_iter_key(at), NULL,
				   json_object_iter_value(at));
	}
	json_decref(before);
	json_decref(after);
	return changes;
}

static void put_text(json_t *map, const char *name, const char *text)
{
	if (text)
		json_put(map, name, json_text(text));
}

static json_t *facts_of(const struct run_record *record)
{
	static const char *const of_run[] = { "tool", "reader", "atr", "fault", "stopped" };
	static const char *const of_sample[] = { "vendor", "product", "description" };
	const json_t *sample = json_object_get(record->facts, "sample");
	json_t *map = json_object();

	put_text(map, "subject", record->results->subject);
	for (size_t i = 0; i < COUNT_OF(of_sample); i++)
		put_text(map, of_sample[i], json_get_text(sample, of_sample[i]));
	for (size_t i = 0; i < COUNT_OF(of_run); i++)
		put_text(map, of_run[i], json_get_text(record->facts, of_run[i]));
	return map;
}

/* Those in subfolders: what was used and what was read. The rest differs in any two runs. */
static json_t *files_of(const struct run_record *record)
{
	json_t *map = json_object();

	for (size_t i = 0; i < record->files->count; i++) {
		const struct manifest_entry *file = &record->files->entries[i];

		if (strchr(file->name, '/'))
			put_distinct(map, text_copy(file->name), json_text(file->digest));
	}
	return map;
}

static json_t *outcome_json(const char *verdict, const char *observed)
{
	char *text = text_format("%s: %s", verdict, observed);
	json_t *outcome = json_text(text);

	free(text);
	return outcome;
}

static json_t *steps_of(const struct case_result *result)
{
	json_t *map = json_object();

	for (size_t i = 0; i < result->pass_count; i++) {
		const struct pass_result *pass = &result->passes[i];

		for (size_t j = 0; j < pass->step_count; j++)
			put_distinct(map,
				     text_format("%s, step %u", pass->name, pass->steps[j].number),
				     outcome_json(verdict_name(pass->steps[j].verdict),
						  pass->steps[j].observed));
	}
	for (size_t i = 0; i < result->control_count; i++) {
		const struct control_result *control = &result->controls[i];

		put_distinct(
			map, text_format("control: %s", control->name),
			outcome_json(control_outcome_name(control->outcome), control->observed));
	}
	return map;
}

static bool has_steps(const struct case_result *result)
{
	return result && result->pass_count + result->control_count > 0;
}

/* Either case may be NULL. */
static void compare_case(const struct case_result *before, const struct case_result *after,
			 const char *id, const char *subject, json_t *changes)
{
	json_t *steps = has_steps(before) && has_steps(after)
				? compare(steps_of(before), steps_of(after))
				: json_array();

	if (before && after && before->verdict == after->verdict && json_array_size(steps) == 0) {
		json_decref(steps);
		return;
	}
	json_append(changes, json_pack("{so so ss? ss? so so}", "id", json_text(id), "subject",
				       json_text(subject), "before",
				       before ? verdict_name(before->verdict) : NULL, "after",
				       after ? verdict_name(after->verdict) : NULL, "reason",
				       json_text(after && after->reason ? after->reason : ""),
				       "steps", steps));
}

static struct buckets index_cases(const struct results *results, bool by_subject)
{
	struct buckets index = { 0 };

	for (size_t i = 0; i < results->count; i++) {
		char *key =
			text_format("%s\n%s", results->cases[i].info->id,
				    by_subject ? case_subject(results, &results->cases[i]) : "");

		buckets_add(&index, key, i);
		free(key);
	}
	return index;
}

/* Two runs on one subject each are compared whatever the subjects are called. */
static json_t *compare_cases(const struct results *before, const struct results *after)
{
	bool by_subject = before->subject_count > 1 || after->subject_count > 1;
	struct buckets index = index_cases(before, by_subject);
	struct buckets later = index_cases(after, by_subject);
	bool *paired = memory_alloc(before->count, sizeof(bool));
	json_t *changes = json_array();

	for (size_t i = 0; i < later.count; i++) {
		const struct bucket *earlier = buckets_find(&index, later.at[i].name);

		for (size_t j = 0; j < later.at[i].count; j++) {
			const struct case_result *result = &after->cases[later.at[i].members[j]];

			if (j < earlier->count)
				paired[earlier->members[j]] = true;
			compare_case(j < earlier->count ? &before->cases[earlier->members[j]]
							: NULL,
				     result, result->info->id,
				     by_subject ? case_subject(after, result) : NULL, changes);
		}
	}
	for (size_t i = 0; i < before->count; i++) {
		const struct case_result *result = &before->cases[i];

		if (!paired[i])
			compare_case(result, NULL, result->info->id,
				     by_subject ? case_subject(before, result) : NULL, changes);
	}
	free(paired);
	buckets_free(&later);
	buckets_free(&index);
	return changes;
}

json_t *diff_runs(const struct run_record *before, const struct run_record *after)
{
	json_t *diff = json_object();

	json_put_count(diff, "format", DIFF_FORMAT);
	json_put(diff, "facts", compare(facts_of(before), facts_of(after)));
	json_put(diff, "files", compare(files_of(before), files_of(after)));
	json_put(diff, "cases", compare_cases(before->results, after->results));
	return diff;
}

static void add_sample(json_t *diff, const char *sample, const struct run_record *before,
		       const struct run_record *after)
{
	static const char *const named[] = { "facts", "files" };
	json_t *own = diff_runs(before, after);
	const json_t *cases = json_object_get(own, "cases");

	for (size_t i = 0; i < COUNT_OF(named); i++) {
		json_t *changes = json_object_get(own, named[i]);

		for (size_t j = 0; j < json_array_size(changes); j++) {
			char *name =
				text_format("%s: %s", sample,
					    json_get_words(json_array_get(changes, j), "name"));

			json_put(json_array_get(changes, j), "name", json_text(name));
			free(name);
		}
		json_array_extend(json_object_get(diff, named[i]), changes);
	}
	for (size_t i = 0; i < json_array_size(cases); i++) {
		json_t *change = json_array_get(cases, i);

		if (!json_get_text(change, "subject"))
			json_put(change, "subject", json_text(sample));
		json_array_append(json_object_get(diff, "cases"), change);
	}
	json_decref(own);
}

static const char *sample_of(const struct run_record *record)
{
	return record->results->subject ? record->results->subject : "";
}

json_t *diff_samples(const struct run_record *before, size_t before_count,
		     const struct run_record *after, size_t after_count)
{
	const struct run_record absent = { .results = &(struct results){ 0 },
					   .files = &(struct manifest){ 0 } };
	json_t *diff = diff_runs(&absent, &absent);
	bool *paired = memory_alloc(before_count, sizeof(bool));

	for (size_t i = 0; i < after_count; i++) {
		size_t twin = 0;

		while (twin < before_count && (paired[twin] || !text_equal(sample_of(&before[twin]),
									   sample_of(&after[i]))))
			twin++;
		if (twin < before_count)
			paired[twin] = true;
		add_sample(diff, sample_of(&after[i]),
			   twin < before_count ? &before[twin] : &absent, &after[i]);
	}
	for (size_t i = 0; i < before_count; i++) {
		if (!paired[i])
			add_sample(diff, sample_of(&before[i]), &before[i], &absent);
	}
	free(paired);
	return diff;
}

static const char *side(const json_t *change, const char *name)
{
	return json_get_text(change, name) ? json_get_text(change, name) : "absent";
}

static bool changes_verdict(const json_t *change)
{
	return !text_equal(side(change, "before"), side(change, "after"));
}

static void print_case(FILE *out, const json_t *change)
{
	const json_t *steps = json_object_get(change, "steps");
	const char *subject = json_get_text(change, "subject");

	text_print_line(out, "  %s%s%s: %s -> %s", side(change, "id"), subject ? " on " : "",
			subject ? subject : "", side(change, "before"), side(change, "after"));
	if (json_array_size(steps) == 0 && *side(change, "reason"))
		text_print_line(out, "    %s", side(change, "reason"));
	for (size_t i = 0; i < json_array_size(steps); i++) {
		const json_t *step = json_array_get(steps, i);

		text_print_line(out, "    %s", side(step, "name"));
		text_print_line(out, "      - %s", side(step, "before"));
		text_print_line(out, "      + %s", side(step, "after"));
	}
}

static size_t print_cases(FILE *out, const json_t *cases, bool with_verdict, const char *title)
{
	size_t count = 0;

	for (size_t i = 0; i < json_array_size(cases); i++) {
		if (changes_verdict(json_array_get(cases, i)) != with_verdict)
			continue;
		if (count++ == 0)
			fprintf(out, "%s\n", title);
		print_case(out, json_array_get(cases, i));
	}
	return count;
}

static const char *fate_of(const json_t *file)
{
	if (!json_get_text(file, "before"))
		return "is new";
	return json_get_text(file, "after") ? "differs" : "is gone";
}

void diff_print(FILE *out, const json_t *diff)
{
	const json_t *facts = json_object_get(diff, "facts");
	const json_t *files = json_object_get(diff, "files");
	const json_t *cases = json_object_get(diff, "cases");

	fputs(json_array_size(facts) + json_array_size(files) ? "Circumstances:\n" : "", out);
	for (size_t i = 0; i < json_array_size(facts); i++) {
		const json_t *fact = json_array_get(facts, i);

		text_print_line(out, "  %s: %s -> %s", side(fact, "name"), side(fact, "before"),
				side(fact, "after"));
	}
	for (size_t i = 0; i < json_array_size(files); i++)
		text_print_line(out, "  %s %s", side(json_array_get(files, i), "name"),
				fate_of(json_array_get(files, i)));
	size_t verdicts = print_cases(out, cases, true, "Another verdict:");
	size_t answers = print_cases(out, cases, false, "The same verdict on other answers:");
	if (verdicts + answers == 0)
		fputs("No verdict, step or control differs.\n", out);
	else
		fprintf(out,
			"Cases that differ: %zu in their verdict, %zu in their answers only.\n",
			verdicts, answers);
}
