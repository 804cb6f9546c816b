#include "report/export/redact.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "formats/iso7816/apdu.h"
#include "formats/iso7816/status.h"

#define REDACTED_NOTE                                                                              \
	"This is a redacted copy: names, data and the grounds of the verdicts are withheld."
#define VENDOR_NOTE                                                                                \
	"This is a copy for the vendor: names, the sample's data and cryptograms are withheld."

enum {
	APPLICATION_ID_MAX = 16,
	SECURE_MESSAGING_BITS = 0x0C,
};

struct redactor {
	const struct traffic *traffic;
	struct buckets passes;
	bool is_for_vendor;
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

/* How much of `observed` says only the size, status and form of a response; 0 for other words. */
static size_t status_words_length(const char *observed)
{
	static const char *const sizes[] = { " byte and ", " bytes and " };
	static const char *const forms[] = { " under secure messaging", " in plain",
					     " with invalid secure messaging" };
	const char *after_number = observed + strspn(observed, "0123456789");
	const char *at = observed;

	for (size_t i = 0; i < COUNT_OF(sizes); i++) {
		if (strncmp(after_number, sizes[i], strlen(sizes[i])) == 0)
			at = after_number + strlen(sizes[i]);
	}
	struct label status = status_label((uint16_t)strtoul(at, NULL, 16));
	for (size_t i = 0; i < COUNT_OF(forms); i++) {
		struct label words = label_format("%s%s", status.text, forms[i]);
		size_t length = strlen(words.text);

		if (strncmp(at, words.text, length) == 0)
			return (size_t)(at - observed) + length;
	}
	return 0;
}

/* The steps of a rule on a file's content send nothing in a pass. */
static bool sends_commands(const struct traffic *traffic, const char *id, const char *pass)
{
	const struct bucket *messages = buckets_find(&traffic->by_case, id);

	for (size_t i = 0; *pass && i < messages->count; i++) {
		const struct traffic_message *message = &traffic->messages[messages->members[i]];

		if (message->kind == MESSAGE_COMMAND && message->step > 0 &&
		    text_equal(message->pass, pass))
			return true;
	}
	return false;
}

/*
 * A step among commands has its action and expectation from the suite. Any other may quote the
 * sample in each of its words.
 */
static void copy_step_for_vendor(const struct step_result *step, bool is_among_commands,
				 struct pass_result *copy)
{
	size_t length = status_words_length(step->observed);
	bool has_words = is_among_commands || length > 0;
	struct label observed = { "withheld, since it may quote the sample" };

	if (length > 0)
		observed = label_format("%.*s%s", (int)length, step->observed,
					step->observed[length] ? " [the rest is withheld]" : "");
	pass_add_step(copy, step->number, step->verdict, has_words ? step->action : "",
		      has_words ? step->expected : "", observed.text);
}

static void copy_pass(const struct pass_result *pass, struct redactor *redactor,
		      struct case_result *result)
{
	char *name = harmless_pass(&redactor->passes, pass->name);
	struct pass_result *copy = case_add_pass(result, name);
	bool has_commands = redactor->is_for_vendor &&
			    sends_commands(redactor->traffic, result->info->id, pass->name);

	for (size_t i = 0; i < pass->step_count; i++) {
		const struct step_result *step = &pass->steps[i];

		if (redactor->is_for_vendor)
			copy_step_for_vendor(step, has_commands, copy);
		else
			pass_add_step(copy, step->number, step->verdict, "", "", "");
	}
	free(copy->reason);
	copy->reason = NULL;
	copy->verdict = pass->verdict;
	free(name);
}

static void copy_case(const struct case_result *result, struct redactor *redactor,
		      struct case_result *copy)
{
	for (size_t i = 0; i < result->pass_count; i++)
		copy_pass(&result->passes[i], redactor, copy);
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

static void copy_results(const struct results *results, struct redactor *redactor,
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

		copy_case(result, redactor, added);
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

static json_t *copy_facts(const json_t *facts, bool is_for_vendor)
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
	json_append(notes, json_text(is_for_vendor ? VENDOR_NOTE : REDACTED_NOTE));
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

/*
 * Offsets, certificates and the choice of an algorithm or key. MSE:Set AT of Terminal
 * Authentication is not among them, since it may carry a date of birth.
 */
static bool has_public_data(const struct buffer *command)
{
	static const struct {
		uint8_t ins;
		uint16_t p1p2;
	} harmless[] = {
		{ INS_SECURITY_OPERATION, 0x00BE }, /* PSO:Verify Certificate */
		{ INS_MANAGE_ENVIRONMENT, 0x81B6 }, /* MSE:Set DST */
		{ INS_MANAGE_ENVIRONMENT, 0xC1A4 }, /* MSE:Set AT of PACE */
		{ INS_MANAGE_ENVIRONMENT, 0x41A4 }, /* MSE:Set AT of Chip Authentication */
		{ INS_MANAGE_ENVIRONMENT, 0x41A6 }, /* MSE:Set KAT */
	};
	struct apdu apdu;

	if (!apdu_decode(buffer_view(command), &apdu) || (apdu.cla & SECURE_MESSAGING_BITS))
		return false;
	for (size_t i = 0; i < COUNT_OF(harmless); i++) {
		if (apdu.ins == harmless[i].ins && apdu.p1p2 == harmless[i].p1p2)
			return true;
	}
	return apdu.ins == INS_READ_BINARY_ODD;
}

static bool may_stay_whole(const struct buffer *command, const struct redactor *redactor)
{
	return names_a_file(command) || (redactor->is_for_vendor && has_public_data(command));
}

static void copy_message(const struct traffic_message *message, struct redactor *redactor,
			 struct traffic *traffic)
{
	char *pass = harmless_pass(&redactor->passes, message->pass);
	struct traffic_message *copy = traffic_add(traffic, message, pass);
	bool is_command = message->kind == MESSAGE_COMMAND;

	buffer_put(&copy->wire, buffer_view(&message->wire));
	buffer_put(&copy->plain, buffer_view(&message->plain));
	copy->withheld = message->withheld || message->text;
	if (!is_command || !may_stay_whole(&message->wire, redactor))
		message_withhold(copy);
	if (is_command && may_stay_whole(&message->plain, redactor))
		buffer_set(&copy->plain, buffer_view(&message->plain));
	free(pass);
}

static struct run_record copy_record(const struct run_record *record, bool is_for_vendor,
				     struct redacted *copy)
{
	struct redactor redactor = { .traffic = record->traffic, .is_for_vendor = is_for_vendor };

	*copy = (struct redacted){ .facts = copy_facts(record->facts, is_for_vendor) };
	copy_results(record->results, &redactor, &copy->results);
	for (size_t i = 0; i < record->traffic->count; i++)
		copy_message(&record->traffic->messages[i], &redactor, &copy->traffic);
	buckets_free(&redactor.passes);
	return (struct run_record){ &copy->results, copy->facts, &copy->traffic, &copy->no_files };
}

struct run_record redact(const struct run_record *record, struct redacted *copy)
{
	return copy_record(record, false, copy);
}

struct run_record redact_for_vendor(const struct run_record *record, struct redacted *copy)
{
	return copy_record(record, true, copy);
}

void redacted_free(struct redacted *copy)
{
	results_free(&copy->results);
	json_decref(copy->facts);
	traffic_free(&copy->traffic);
}
