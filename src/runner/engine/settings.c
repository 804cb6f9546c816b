#include "runner/engine/settings.h"

#include <stdlib.h>

#include "base/memory.h"
#include "runner/engine/revision.h"

static json_t *words_json(const struct text_list *words)
{
	json_t *list = json_array();

	for (size_t i = 0; i < words->count; i++)
		json_append(list, json_text(words->items[i]));
	return list;
}

static json_t *suites_json(const struct catalogue *catalogue)
{
	json_t *list = json_array();

	for (size_t i = 0; i < catalogue->suite_count; i++)
		json_append(list, json_text(path_name(catalogue->suites[i].file.path)));
	return list;
}

static json_t *plans_json(const struct catalogue *catalogue)
{
	json_t *list = json_array();

	for (size_t i = 0; i < catalogue->plans.count; i++)
		json_append(list, json_text(catalogue->plans.each[i].name));
	return list;
}

static json_t *lacking_json(const struct certset *set)
{
	json_t *lacking = json_object();

	for (size_t i = 0; set && i < set->recipes.count; i++) {
		const struct set_certificate *certificate = &set->certificates[i];

		if (error_is_set(&certificate->problem))
			json_put(lacking, certificate->recipe->id,
				 json_text(certificate->problem.text));
	}
	for (size_t i = 0; set && i < set->recipes.key_count; i++) {
		if (error_is_set(&set->keys[i].problem))
			json_put(lacking, set->keys[i].recipe->id,
				 json_text(set->keys[i].problem.text));
	}
	return lacking;
}

void settings_record(const struct settings *settings, const char *sample_id,
		     const struct catalogue *catalogue, const struct certset *set,
		     struct trace *trace)
{
	json_t *fields = json_object();

	trace_event(trace, "subject",
		    json_pack("{so so ss*}", "sample", json_text(sample_id), "reader",
			      json_text(settings->reader), "fault", settings->fault));
	json_put(fields, "command", json_text(settings->command));
	json_put_count(fields, "revision", revision_present());
	json_put(fields, "started", json_text(settings->started));
	json_put(fields, "only", words_json(&settings->selection.only));
	json_put(fields, "skip", words_json(&settings->selection.skip));
	json_put(fields, "irreversible", json_boolean(settings->selection.irreversible));
	json_put(fields, "plans", plans_json(catalogue));
	json_put(fields, "suites", suites_json(catalogue));
	json_put_count(fields, "shipped_suites", catalogue->shipped_count);
	json_put(fields, "controls", json_boolean(settings->runs_controls));
	json_put(fields, "throwaway", json_boolean(settings->is_throwaway));
	json_put(fields, "signer_cases", json_boolean(settings->judges_signer));
	json_put(fields, "through_reader", json_boolean(settings->through_reader));
	json_put(fields, "ignore_checks", json_boolean(settings->ignores_checks));
	json_put(fields, "retry_password", json_boolean(settings->retries_password));
	if (settings->repeats != REPEATS_UNRECORDED)
		json_put(fields, "repeats", json_boolean(settings->repeats == REPEATS_ON));
	json_put(fields, "glitches", json_text(settings->glitches));
	json_put_count(fields, "reader_max_input", settings->reader_max_input);
	json_put(fields, "chip", json_text(settings->chip));
	json_put(fields, "certificates", json_text(settings->certificates));
	json_put(fields, "ledger", json_text(settings->ledger));
	json_put(fields, "lacking", lacking_json(set));
	trace_event(trace, "settings", fields);
}

static struct text_list read_words(const json_t *event, const char *field)
{
	const json_t *list = json_object_get(event, field);
	struct text_list words = { 0 };

	for (size_t i = 0; i < json_array_size(list); i++) {
		if (json_is_string(json_array_get(list, i)))
			text_list_add(&words, json_string_value(json_array_get(list, i)));
	}
	return words;
}

static bool read_flag(const json_t *event, const char *field)
{
	return json_is_true(json_object_get(event, field));
}

static enum repeat_mode read_repeats(const json_t *event)
{
	if (!json_object_get(event, "repeats"))
		return REPEATS_UNRECORDED;
	return read_flag(event, "repeats") ? REPEATS_ON : REPEATS_OFF;
}

struct settings settings_read(const json_t *subject, const json_t *event)
{
	return (struct settings){
		.command = json_get_text(event, "command"),
		.selection = { .plans = read_words(event, "plans"),
			       .only = read_words(event, "only"),
			       .skip = read_words(event, "skip"),
			       .irreversible = read_flag(event, "irreversible") },
		.started = json_get_text(event, "started"),
		.suites = read_words(event, "suites"),
		.revision = json_get_count(event, "revision"),
		.runs_controls = read_flag(event, "controls"),
		.is_throwaway = read_flag(event, "throwaway"),
		.judges_signer = read_flag(event, "signer_cases"),
		.through_reader = read_flag(event, "through_reader"),
		.ignores_checks = read_flag(event, "ignore_checks"),
		.retries_password = read_flag(event, "retry_password"),
		.repeats = read_repeats(event),
		.glitches = json_get_text(event, "glitches"),
		.reader = json_get_text(subject, "reader"),
		.reader_max_input = json_get_count(event, "reader_max_input"),
		.fault = json_get_text(subject, "fault"),
		.chip = json_get_text(event, "chip"),
		.certificates = json_get_text(event, "certificates"),
		.ledger = json_get_text(event, "ledger"),
	};
}

void settings_free(struct settings *settings)
{
	text_list_free(&settings->selection.plans);
	text_list_free(&settings->selection.only);
	text_list_free(&settings->selection.skip);
	text_list_free(&settings->suites);
	*settings = (struct settings){ 0 };
}

static void restore_key(const char *problem, struct set_key *key)
{
	struct buffer info = { 0 };

	key_free(key->private_key);
	key->private_key = NULL;
	if (key->public_key) {
		key_encode_public(key->public_key, &info);
		key->private_key = key_decode_public(buffer_view(&info));
	}
	if (problem || key->private_key)
		error_set(&key->problem, "%s", problem ? problem : "");
	buffer_free(&info);
}

void settings_restore_set(const json_t *event, struct certset *set)
{
	const json_t *lacking = json_object_get(event, "lacking");

	for (size_t i = 0; i < set->recipes.count; i++) {
		struct set_certificate *certificate = &set->certificates[i];
		const char *problem = json_get_text(lacking, certificate->recipe->id);

		if (problem)
			error_set(&certificate->problem, "%s", problem);
	}
	for (size_t i = 0; i < set->recipes.key_count; i++)
		restore_key(json_get_text(lacking, set->keys[i].recipe->id), &set->keys[i]);
}

void settings_init_link(const struct settings *settings, const struct ics *ics, struct link *link)
{
	link->repeats.mode = settings->repeats;
	link->has_reader = settings->through_reader || settings->glitches;
	link->reader_max_input = settings->reader_max_input;
	link->own_statuses = ics ? ics->own_statuses : NULL;
	link->own_status_count = ics ? ics->own_status_count : 0;
}

void settings_init_sample(const struct settings *settings, const struct ics *ics,
			  const struct certset *set, struct link *link, struct sample *sample)
{
	sample_init(sample, ics, set, link);
	sample->is_throwaway = settings->is_throwaway;
	sample->runs_controls = settings->runs_controls;
}
