#include "runner/suite/expectation.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/tlv.h"
#include "formats/iso7816/status.h"

void expectation_read(const xmlNode *element, enum answer_form form,
		      struct expectation *expectation)
{
	static const char *const forms[] = {
		[ANSWER_PROTECTED] = "protected",
		[ANSWER_PLAIN] = "plain",
		[ANSWER_ERRORS_EITHER_WAY] = "errors-either-way",
	};
	const char *statuses = xml_attribute(element, "expect");
	const char *start = xml_attribute(element, "data-start");
	const char *object_start = xml_attribute(element, "object-start");
	struct label word;

	*expectation = (struct expectation){
		.form = (enum answer_form)xml_choice(element, "answer", forms, COUNT_OF(forms)),
		.has_size = xml_attribute(element, "data-size") != NULL,
		.size = xml_number(element, "data-size", 0),
		.object = xml_hex_number(element, "data-object", 0),
	};
	if (expectation->form == ANSWER_AS_SENT)
		expectation->form = form;
	if (start)
		text_parse_hex(start, &expectation->start);
	if (object_start)
		text_parse_hex(object_start, &expectation->object_start);
	while (statuses && text_next_word(&statuses, &word)) {
		if (text_equal(word.text, "checking-error"))
			expectation->checking_error = true;
		else if (text_equal(word.text, "error"))
			expectation->any_error = true;
		else if (text_equal(word.text, "refusal"))
			expectation->any_refusal = true;
		else if (text_equal(word.text, "63CX"))
			expectation->any_tries = true;
		else if (expectation->status_count < COUNT_OF(expectation->statuses))
			expectation->statuses[expectation->status_count++] =
				(uint16_t)strtoul(word.text, NULL, 16);
	}
}

void expectation_free(struct expectation *expectation)
{
	buffer_free(&expectation->start);
	buffer_free(&expectation->object_start);
}

static bool allows_status(const struct expectation *expectation, uint16_t status)
{
	unsigned tries = 0;

	for (size_t i = 0; i < expectation->status_count; i++) {
		if (expectation->statuses[i] == status)
			return true;
	}
	return (expectation->checking_error && status_is_checking_error(status)) ||
	       (expectation->any_error && status >= SW_AUTHENTICATION_FAILED && status <= 0x6FFF) ||
	       (expectation->any_tries && status_counts_tries(status, &tries));
}

static bool is_refusal(const struct response *response)
{
	return response->status >= 0x6200 && response->status <= 0x6FFF && response->data.size == 0;
}

/* 6282 comes with the file's data, which must not leave the channel. */
static bool is_error(const struct response *response)
{
	return response->status != SW_OK &&
	       (response->status != SW_END_OF_FILE || response->data.size == 0);
}

static bool allows_form(enum answer_form form, const struct response *response)
{
	if (form == ANSWER_AS_SENT)
		return response->protection != PROTECTION_BROKEN;
	if (response->protection == PROTECTION_VALID)
		return form != ANSWER_PLAIN;
	return response->protection == PROTECTION_NONE &&
	       (form == ANSWER_PLAIN || (form == ANSWER_ERRORS_EITHER_WAY && is_error(response)));
}

static bool allows_data(const struct expectation *expectation, const struct response *response,
			bool data_requested)
{
	struct view data = buffer_view(&response->data);
	struct view value = NO_BYTES;

	if (response->status == SW_AUTHENTICATION_FAILED &&
	    expectation->warning_may_be_empty_object &&
	    view_equal(data, BYTES(TAG_DYNAMIC_DATA, 0)))
		return true;
	if (!data_requested || (response->status != SW_OK && response->status != SW_END_OF_FILE))
		return data.size == 0;
	return (!expectation->has_size || data.size == expectation->size) &&
	       view_starts_with(data, buffer_view(&expectation->start)) &&
	       (!expectation->object || tlv_unwrap(data, expectation->object, &value)) &&
	       view_starts_with(value, buffer_view(&expectation->object_start));
}

bool expectation_met(const struct expectation *expectation, const struct response *response,
		     bool data_requested)
{
	if (expectation->any_refusal && is_refusal(response))
		return allows_form(expectation->form, response);
	return allows_status(expectation, response->status) &&
	       allows_form(expectation->form, response) &&
	       allows_data(expectation, response, data_requested);
}

static struct label data_label(const struct expectation *expectation)
{
	struct label label = { "data" };

	if (expectation->has_size)
		label = label_format("%zu byte%s", expectation->size,
				     expectation->size == 1 ? "" : "s");
	if (expectation->object)
		label = label_format("%s as an object %02X", label.text, expectation->object);
	if (expectation->object_start.size > 0)
		label = label_format("%s whose value starts with %s", label.text,
				     label_hex(buffer_view(&expectation->object_start)).text);
	if (expectation->start.size > 0)
		label = label_format("%s starting with %s", label.text,
				     label_hex(buffer_view(&expectation->start)).text);
	return text_equal(label.text, "data") ? label_format("%s", "")
					      : label_format("%s and ", label.text);
}

struct label expectation_label(const struct expectation *expectation)
{
	static const char *const forms[] = {
		[ANSWER_PROTECTED] = " under secure messaging",
		[ANSWER_PLAIN] = " in plain",
		[ANSWER_ERRORS_EITHER_WAY] = " under secure messaging, or the error in plain",
	};
	const char *const families[] = {
		expectation->any_tries ? "63CX" : NULL,
		expectation->checking_error ? "a checking error" : NULL,
		expectation->any_error ? "any error" : NULL,
		expectation->any_refusal ? "any refusal" : NULL,
	};
	struct label label = data_label(expectation);
	size_t named = expectation->status_count;

	for (size_t i = 0; i < expectation->status_count; i++)
		label = label_format("%s%s%04X", label.text, i ? " or " : "",
				     expectation->statuses[i]);
	for (size_t i = 0; i < COUNT_OF(families); i++) {
		if (families[i])
			label = label_format("%s%s%s", label.text, named++ ? " or " : "",
					     families[i]);
	}
	return label_format("%s%s", label.text, forms[expectation->form]);
}
