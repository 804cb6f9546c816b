#include "report/export/redact.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "formats/iso7816/apdu.h"

enum {
	APPLICATION_ID_MAX = 16
};

/* A name that may hold anything gives way to its number within `known`. */
static size_t number_of(struct buckets *known, const char *name)
{
	buckets_add(known, name, 0);
	return (size_t)(buckets_find(known, name) - known->at) + 1;
}

/* Controls are named by the program and its suites, never by a sample. */
static char *harmless_pass(struct buckets *passes, const char *name)
{
	if (!*name || text_equal(name, "BAC") || text_equal(name, "PACE") ||
	    strncmp(name, "control: ", strlen("control: ")) == 0)
		return text_copy(name);
	return text_format("pass %zu", number_of(passes, name));
}

static void copy_pass(const struct pass_result *pass, struct buckets *passes,
		      struct case_result *result)
{
	char *name = harmless_pass(passes, pass->name);
	struct pass_result *copy = case_add_pass(result, name);

	for (size_t i = 0; i < pass->step_count; i++)
		pass_add_step(copy, pass->steps[i].number, pass->steps[i].verdict, "", "", "");
	free(copy->reason);
	copy->reason = NULL;
	copy->verdict = pass->verdict;
	free(name);
}

static void copy_case(const struct case_result *result, struct buckets *passes,
		      struct case_result *copy)
{
	for (size_t i = 0; i < result->pass_count; i++)
		copy_pass(&result->passes[i], passes, copy);
	for (size_t i = 0; i < result->control_count; i++)
		case_add_control(copy, result->controls[i].name, result->controls[i].purpose,
				 result->controls[i].outcome, "withheld");
	free(copy->reason);
	copy->reason = NULL;
	copy->verdict = result->verdict;
}

/* A redacted copy must not hide that something was repeated. */
static json_t *copy_repeats(const json_t *repeats)
{
	json_t *copies = json_array();

	for (size_t i = 0; i < json_array_size(repeats); i++) {
		json_t *copy = json_copy(json_array_get(repeats, i));

		json_object_del(copy, "pass");
		json_object_set_new(copy, "answer", json_text("withheld"));
		json_array_append_new(copies, copy);
	}
	return copies;
}

static void copy_results(const struct results *results, struct buckets *passes,
			 struct results *copy)
{
	struct buckets subjects = { 0 };

	copy->subject = text_copy("withheld");
	copy->started = results->started;
	copy->is_on_draft = results->is_on_draft;
	copy->repeats = copy_repeats(results->repeats);
	copy->complete = results->complete && !error_is_set(&results->stopped);
	for (size_t i = 0; i < results->count; i++) {
		const struct case_result *result = &results->cases[i];
		struct case_result *added = results_add_case(copy, result->info);

		copy_case(result, passes, added);
		if (results->subject_count < 2)
			continue;
		size_t number = number_of(&subjects, case_subject(results, result));
		if (number > copy->subject_count)
			results_add_subject(copy, label_format("subject %zu", number).text, NULL);
		added->subject = copy->subjects[number - 1].name;
	}
	buckets_free(&subjects);
}

static void copy_member(const json_t *from, const char *name, json_t *to)
{
	if (json_object_get(from, name))
		json_put(to, name, json_incref(json_object_get(from, name)));
}

static json_t *copy_facts(const json_t *facts)
{
	static const char *const kept[] = { "tool",  "seconds",   "simulated", "partly_simulated",
					    "fault", "excerpt_of" };
	static const char *const parties[] = { "laboratory", "customer", "operator" };
	const json_t *report = json_object_get(facts, "report");
	size_t stated = json_array_size(json_object_get(facts, "deviations")) +
			json_array_size(json_object_get(report, "deviations"));
	json_t *notes = json_array();
	json_t *copy = memory_require(json_pack("{s{} so}", "report", "deviations", notes));

	for (size_t i = 0; i < COUNT_OF(kept); i++)
		copy_member(facts, kept[i], copy);
	copy_member(report, "id", json_object_get(copy, "report"));
	copy_member(report, "issued", json_object_get(copy, "report"));
	for (size_t i = 0; i < COUNT_OF(parties); i++)
		json_put(json_object_get(copy, "report"), parties[i], json_text("withheld"));
	json_append(notes, json_text("This is a redacted copy: names, data and the grounds of the "
				     "verdicts are withheld."));
	if (stated > 0)
		json_append(
			notes,
			json_text(label_format("Deviations that are withheld: %zu.", stated).text));
	return copy;
}

static bool names_a_file(const struct buffer *command)
{
	struct apdu apdu;

	return apdu_decode(buffer_view(command), &apdu) && apdu.cla == 0 &&
	       apdu.ins == INS_SELECT && apdu.data.size <= APPLICATION_ID_MAX;
}

static void copy_message(const struct traffic_message *message, struct buckets *passes,
			 struct traffic *traffic)
{
	char *pass = harmless_pass(passes, message->pass);
	struct traffic_message *copy = traffic_add(traffic, message, pass);
	bool is_command = message->kind == MESSAGE_COMMAND;

	buffer_put(&copy->wire, buffer_view(&message->wire));
	buffer_put(&copy->plain, buffer_view(&message->plain));
	copy->withheld = message->withheld || message->text;
	if (!is_command || !names_a_file(&message->wire))
		message_withhold(copy);
	if (is_command && names_a_file(&message->plain))
		buffer_set(&copy->plain, buffer_view(&message->plain));
	free(pass);
}

struct run_record redact(const struct run_record *record, struct redacted *copy)
{
	struct buckets passes = { 0 };

	*copy = (struct redacted){ .facts = copy_facts(record->facts) };
	copy_results(record->results, &passes, &copy->results);
	for (size_t i = 0; i < record->traffic->count; i++)
		copy_message(&record->traffic->messages[i], &passes, &copy->traffic);
	buckets_free(&passes);
	return (struct run_record){ &copy->results, copy->facts, &copy->traffic, &copy->no_files };
}

void redacted_free(struct redacted *copy)
{
	results_free(&copy->results);
	json_decref(copy->facts);
	traffic_free(&copy->traffic);
}
