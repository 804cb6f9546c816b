#include "report/results_json.h"

#include <stdlib.h>
#include <string.h>

#include "base/date.h"
#include "base/memory.h"
#include "base/system/process.h"
#include "base/system/stream.h"
#include "crypto/hash.h"
#include "report/certifier/statement.h"
#include "report/certifier/units.h"
#include "report/layout.h"
#include "runner/engine/revision.h"

static json_t *profiles_json(const char *profiles, const char *names)
{
	json_t *list = json_array();
	struct label name;

	while (names && text_next_word(&names, &name)) {
		for (char *gap = strchr(name.text, '_'); gap; gap = strchr(gap, '_'))
			*gap = ' ';
		json_append(list, json_text(name.text));
	}
	while (profiles && text_next_word(&profiles, &name))
		json_append(list, json_text(name.text));
	return list;
}

json_t *case_info_json(const struct case_info *info)
{
	json_t *object = json_object();

	json_put(object, "id", json_text(info->id));
	json_put(object, "standard", json_text(info->standard));
	json_put(object, "version", json_text(info->version));
	json_put(object, "purpose", json_text(info->purpose));
	if (info->clause)
		json_put(object, "clause", json_text(info->clause));
	if (info->reading)
		json_put(object, "reading", json_text(info->reading));
	json_put(object, "profiles", profiles_json(info->profiles, info->profile_names));
	json_put_count(object, "steps", info->steps);
	json_put(object, "irreversible", json_boolean(info->irreversible));
	return object;
}

/* The cases are printed directly: as a tree, those of a master list take seconds and 300 MB. */
static void print_member(FILE *out, const char *name, const char *text)
{
	static const struct escapes in_json = { "\"\\", { "\\\"", "\\\\" } };

	fputs(name, out);
	fputc('"', out);
	text_print_escaped(out, text ? text : "", &in_json);
	fputc('"', out);
}

static void print_verdict(FILE *out, enum verdict verdict, const char *reason)
{
	print_member(out, ", \"verdict\": ", verdict_name(verdict));
	print_member(out, ", \"reason\": ", reason);
}

static void print_pass(FILE *out, const struct pass_result *pass)
{
	print_member(out, "\n   {\"name\": ", pass->name);
	print_verdict(out, pass->verdict, pass->reason);
	fputs(", \"steps\": [", out);
	for (size_t i = 0; i < pass->step_count; i++) {
		const struct step_result *step = &pass->steps[i];

		fprintf(out, "%s\n    {\"step\": %u", i ? "," : "", step->number);
		print_member(out, ", \"verdict\": ", verdict_name(step->verdict));
		print_member(out, ", \"action\": ", step->action);
		print_member(out, ", \"expected\": ", step->expected);
		print_member(out, ", \"observed\": ", step->observed);
		fputc('}', out);
	}
	fputs("]}", out);
}

static void print_controls(FILE *out, const struct case_result *result)
{
	fputs(", \"controls\": [", out);
	for (size_t i = 0; i < result->control_count; i++) {
		const struct control_result *control = &result->controls[i];

		fputs(i ? "," : "", out);
		print_member(out, "\n   {\"name\": ", control->name);
		print_member(out, ", \"purpose\": ", control->purpose);
		print_member(out, ", \"outcome\": ", control_outcome_name(control->outcome));
		print_member(out, ", \"observed\": ", control->observed);
		fputc('}', out);
	}
	fputc(']', out);
}

/* An object's text without the closing brace, so that more members can follow. */
static json_t *opened_text(const json_t *object, size_t flags)
{
	struct buffer text = { 0 };

	json_encode(object, flags, &text);
	size_t size = text.size - strlen(flags ? "\n}\n" : "}\n");
	json_t *opened = memory_require(json_stringn_nocheck((const char *)text.at, size));
	buffer_free(&text);
	return opened;
}

/* `known` keeps the text for each case of the catalogue, which many subjects share. */
static void print_info(FILE *out, const struct case_info *info, json_t *known)
{
	struct label key = label_format("%p", (const void *)info);

	if (!json_object_get(known, key.text)) {
		json_t *object = case_info_json(info);

		json_put(known, key.text, opened_text(object, 0));
		json_decref(object);
	}
	fputs(json_get_text(known, key.text), out);
}

static void print_case(FILE *out, const struct case_result *result, const char *subject)
{
	print_member(out, ", \"subject\": ", subject);
	print_verdict(out, result->verdict, result->reason);
	fprintf(out, ", \"apdus\": %zu, \"passes\": [", result->apdus);
	for (size_t i = 0; i < result->pass_count; i++) {
		fputs(i ? "," : "", out);
		print_pass(out, &result->passes[i]);
	}
	fputc(']', out);
	if (result->control_count > 0)
		print_controls(out, result);
	fputc('}', out);
}

void results_print(FILE *out, const struct results *results, const json_t *facts)
{
	json_t *head = opened_text(facts, JSON_INDENT(1));
	json_t *known = json_object();

	fprintf(out, "%s,\n \"cases\": [", json_string_value(head));
	for (size_t i = 0; i < results->count; i++) {
		fputs(i ? ",\n  " : "\n  ", out);
		print_info(out, results->cases[i].info, known);
		print_case(out, &results->cases[i], case_subject(results, &results->cases[i]));
	}
	fputs("\n ]\n}\n", out);
	json_decref(known);
	json_decref(head);
}

json_t *results_cases_json(const struct results *results, const json_t *facts)
{
	struct memory_stream stream;

	memory_stream_open(&stream);
	results_print(stream.out, results, facts);
	size_t size = memory_stream_view(&stream).size;
	json_t *whole = memory_require(json_loadb(stream.text, size, 0, NULL));
	json_t *cases = json_incref(json_object_get(whole, "cases"));
	json_decref(whole);
	memory_stream_close(&stream);
	return cases;
}

bool results_save(const char *folder, const struct results *results, const json_t *facts,
		  enum durability durability, struct error *error)
{
	struct draft draft;

	if (!draft_open(&draft, folder, RESULTS_FILE, error))
		return false;
	results_print(draft.out, results, facts);
	return draft_commit(&draft, durability, error);
}

static json_t *subjects_json(const struct results *results)
{
	json_t *list = json_array();

	for (size_t i = 0; i < results->subject_count; i++) {
		const struct subject *subject = &results->subjects[i];
		json_t *object = subject->details ? json_copy(subject->details) : json_object();

		json_put(object, "name", json_text(subject->name));
		json_append(list, object);
	}
	return list;
}

json_t *sample_json(const struct ics *ics)
{
	json_t *object = json_object();
	char *features = features_text(&ics->features);

	json_put(object, "id", json_text(ics->sample_id));
	json_put(object, "vendor", json_text(ics->vendor));
	json_put(object, "product", json_text(ics->product));
	json_put(object, "description", json_text(ics->description));
	json_put(object, "profiles", profiles_json(features, NULL));
	free(features);
	return object;
}

static json_t *summary_json(const struct results *results)
{
	json_t *object = json_object();

	for (enum verdict verdict = 0; verdict < VERDICT_COUNT; verdict++)
		json_put_count(object, verdict_name(verdict), results_count(results, verdict));
	return object;
}

struct label report_make_id(const struct results *results)
{
	const size_t id_size = 8;
	struct label seed = label_format("%s %ld %p", results->started.text, process_id(),
					 (const void *)results);
	struct buffer digest = { 0 };

	hash_put(&digest, HASH_SHA256, view_of_text(seed.text));
	struct label id = label_format("%.10s-%s", results->started.text,
				       label_hex(view_head(buffer_view(&digest), id_size)).text);
	buffer_free(&digest);
	return id;
}

static json_t *report_json(const struct results *results, json_t *particulars)
{
	json_t *report = json_object();

	json_put(report, "id", json_text(report_make_id(results).text));
	json_object_update(report, particulars);
	json_put_count(report, "layout", report_layout());
	json_put(report, "issued", json_text(clock_timestamp().text));
	return report;
}

static json_t *deviations_json(const struct results *results)
{
	json_t *list = json_array();

	for (size_t i = 0; i < results->deviation_count; i++)
		json_append(list, json_text(results->deviations[i]));
	return list;
}

json_t *results_facts(const struct results *results, const struct ics *ics, const struct link *link,
		      json_t *particulars)
{
	json_t *root = json_object();

	json_put_count(root, "format", RESULTS_FORMAT);
	json_put(root, "tool", json_text(PACKAGE_STRING));
	json_put_count(root, "revision", revision_present());
	json_put(root, "started", json_text(results->started.text));
	json_put(root, "complete", json_boolean(results->complete));
	json_put(root, "stopped",
		 json_text(error_is_set(&results->stopped) ? results->stopped.text : NULL));
	json_put(root, "report", report_json(results, particulars));
	json_put(root, "deviations", deviations_json(results));
	json_put(root, "subject", json_text(results->subject));
	if (ics && link) {
		json_put(root, "sample", sample_json(ics));
		json_put(root, "algorithms", statement_algorithms(ics));
		json_put(root, "units", units_json(results));
		json_put(root, "reader", json_text(link->transport.name));
		json_put(root, "atr", json_hex(buffer_view(&link->atr)));
		json_put_count(root, "apdus", results->apdus);
		json_put_count(root, "power_cycles", results->power_cycles);
	}
	/* In whole milliseconds, which the reports show alike from memory and from the file. */
	if ((ics && link) || results->seconds > 0)
		json_put(root, "seconds",
			 json_real((double)(long)(results->seconds * 1000) / 1000));
	json_put(root, "summary", summary_json(results));
	json_put_count(root, "findings", results_count_findings(results));
	if (results->repeats)
		json_put(root, "repeats", json_deep_copy(results->repeats));
	if (results->is_on_draft)
		json_put(root, "draft", json_true());
	if (results->subject_count > 0)
		json_put(root, "subjects", subjects_json(results));
	return root;
}
