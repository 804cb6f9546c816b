#include "service/messages/message.h"

#include <stdlib.h>

#include "base/memory.h"
#include "crypto/entropy.h"

struct message message_request(enum operation operation, enum service_role receiver)
{
	struct message request = { .operation = operation, .wsdl = wsdl_for(operation, receiver) };

	if (operation_takes(operation, CALLBACK_INDICATOR))
		message_set_text(&request, CALLBACK_INDICATOR, CALLBACK_NOT_POSSIBLE);
	if (operation_takes(operation, DELTA_INDICATOR))
		message_set_text(&request, DELTA_INDICATOR, COMPLETE_LIST);
	return request;
}

struct message message_result(const struct message *request)
{
	return (struct message){ .operation = request->operation,
				 .wsdl = request->wsdl,
				 .is_result = true };
}

void message_free(struct message *message)
{
	for (size_t i = 0; i < PARAMETER_COUNT; i++)
		buffer_free(&message->values[i]);
	for (size_t i = 0; i < message->certificate_count; i++)
		buffer_free(&message->certificates[i]);
	free(message->certificates);
	message->certificates = NULL;
	message->certificate_count = 0;
}

void message_set(struct message *message, enum parameter parameter, struct view value)
{
	struct buffer *held = &message->values[parameter];

	/* The zero stays behind the value, for message_text(). */
	buffer_set(held, value);
	buffer_put_byte(held, 0);
	buffer_truncate(held, value.size);
}

void message_set_text(struct message *message, enum parameter parameter, const char *text)
{
	message_set(message, parameter, view_of_text(text));
}

void message_add_certificate(struct message *message, struct view certificate)
{
	message->certificates = memory_grow(message->certificates, message->certificate_count,
					    sizeof(*message->certificates));
	buffer_put(&message->certificates[message->certificate_count++], certificate);
}

void message_offer_callback(struct message *request, const char *id, const char *url)
{
	message_set_text(request, CALLBACK_INDICATOR, CALLBACK_POSSIBLE);
	message_set_text(request, MESSAGE_ID, id);
	message_set_text(request, RESPONSE_URL, url);
}

bool message_has(const struct message *message, enum parameter parameter)
{
	if (parameter == CERTIFICATE_SEQ)
		return message->certificate_count > 0;
	return message->values[parameter].size > 0;
}

struct view message_bytes(const struct message *message, enum parameter parameter)
{
	return buffer_view(&message->values[parameter]);
}

const char *message_text(const struct message *message, enum parameter parameter)
{
	return message->values[parameter].at ? (const char *)message->values[parameter].at : "";
}

bool message_says(const struct message *message, enum parameter parameter, const char *text)
{
	return text_equal(message_text(message, parameter), text);
}

const char *message_code_text(const struct message *message)
{
	return message_text(message, message->is_result ? RETURN_CODE : STATUS_INFO);
}

enum return_code message_code(const struct message *message)
{
	return code_from_name(message_code_text(message));
}

void message_set_code(struct message *message, enum return_code code)
{
	message_set_text(message, message->is_result ? RETURN_CODE : STATUS_INFO, code_name(code));
}

const enum parameter *message_parameters(const struct message *message)
{
	const struct operation_info *info = operation_info(message->operation);

	return message->is_result ? info->output : info->input;
}

static bool is_payload(enum parameter parameter)
{
	return parameter != MESSAGE_ID && parameter != STATUS_INFO && parameter != RETURN_CODE;
}

void message_copy_payload(const struct message *from, struct message *to)
{
	for (const enum parameter *each = message_parameters(to); *each; each++) {
		if (is_payload(*each))
			message_set(to, *each, message_bytes(from, *each));
		for (size_t i = 0; *each == CERTIFICATE_SEQ && i < from->certificate_count; i++)
			message_add_certificate(to, buffer_view(&from->certificates[i]));
	}
}

/* The parameter must be there if `wanted`, and missing otherwise. */
static bool check_presence(const struct message *message, enum parameter parameter, bool wanted,
			   const char *condition, struct error *error)
{
	return message_has(message, parameter) == wanted ||
	       error_set(error, "%s must be %s with %s", parameter_info(parameter)->name,
			 wanted ? "given" : "missing", condition);
}

static bool check_choice(const struct message *message, enum parameter parameter, const char *one,
			 const char *other, struct error *error)
{
	return message_says(message, parameter, one) || message_says(message, parameter, other) ||
	       error_set(error, "%s is \"%s\", not %s or %s", parameter_info(parameter)->name,
			 label_text(message_bytes(message, parameter)).text, one, other);
}

static bool check_callback_parameters(const struct message *request, struct error *error)
{
	const char *indicator = message_text(request, CALLBACK_INDICATOR);
	bool possible = text_equal(indicator, CALLBACK_POSSIBLE);

	return check_choice(request, CALLBACK_INDICATOR, CALLBACK_POSSIBLE, CALLBACK_NOT_POSSIBLE,
			    error) &&
	       check_presence(request, MESSAGE_ID, possible, indicator, error) &&
	       check_presence(request, RESPONSE_URL, possible, indicator, error);
}

static bool check_signature_request(const struct message *request, struct error *error)
{
	bool whole = !message_has(request, HASH_TBS);
	const char *alternative = whole ? "no hashTBS" : "hashTBS";

	return check_presence(request, ID_PICC, whole, alternative, error) &&
	       check_presence(request, CHALLENGE_PICC, whole, alternative, error) &&
	       check_presence(request, HASH_PK, whole, alternative, error) &&
	       (whole || check_presence(request, AUX_PCD, false, alternative, error));
}

static bool check_request(const struct message *request, struct error *error)
{
	for (const enum parameter *each = message_parameters(request); *each; each++) {
		if (!parameter_info(*each)->inner && !message_has(request, *each))
			return error_set(error, "%s is missing", parameter_info(*each)->name);
	}
	if (operation_takes(request->operation, CALLBACK_INDICATOR) &&
	    !check_callback_parameters(request, error))
		return false;
	if (request->operation == GET_TA_SIGNATURE)
		return check_signature_request(request, error);
	return request->operation != GET_BLACK_LIST ||
	       (check_choice(request, DELTA_INDICATOR, COMPLETE_LIST, DELTA_LIST, error) &&
		(message_says(request, DELTA_INDICATOR, COMPLETE_LIST) ||
		 check_presence(request, DELTA_BASE, true, DELTA_LIST, error)));
}

static bool belongs_with(const struct message *message, enum parameter parameter,
			 enum return_code code)
{
	bool has_url = message_has(message, COMPLETE_LIST_URL);

	if (parameter == DELTA_ADDED || parameter == DELTA_REMOVED)
		return code == OK_LIST_AVAILABLE && !has_url;
	if (parameter == COMPLETE_LIST_URL)
		return code == OK_COMPLETE_LIST || (code == OK_LIST_AVAILABLE && has_url);
	return code_is_ok(code) && !code_promises_callback(code);
}

static bool check_outcome(const struct message *message, uint32_t listed, struct error *error)
{
	enum return_code code = message_code(message);

	if (!code_is_in(code, listed))
		return error_set(error, "\"%s\" is not a code that the guideline lists for %s",
				 label_text(view_of_text(message_code_text(message))).text,
				 operation_info(message->operation)->name);
	for (const enum parameter *each = message_parameters(message); *each; each++) {
		if (is_payload(*each) &&
		    !check_presence(message, *each, belongs_with(message, *each, code),
				    code_name(code), error))
			return false;
	}
	return true;
}

bool message_check(const struct message *message, struct error *error)
{
	const struct operation_info *info = operation_info(message->operation);

	if (message->is_result)
		return check_outcome(message, info->codes, error);
	if (info->statuses)
		return check_outcome(message, info->statuses, error);
	return check_request(message, error);
}

struct label message_new_id(void)
{
	uint8_t random[16];

	system_entropy.fill(system_entropy.self, random, sizeof(random));
	return label_hex(VIEW_OF(random));
}
