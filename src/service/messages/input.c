#include "service/messages/input.h"

#include <string.h>

#include "base/encoding.h"
#include "base/file.h"
#include "formats/cvc/cvc.h"

bool operation_parse(const char *name, enum operation *operation, struct error *error)
{
	if (operation_from_name(name, operation))
		return true;
	error_set(error, "there is no message %s; there are", name);
	for (enum operation each = 0; each < OPERATION_COUNT; each++)
		error_set(error, "%s %s", error->text, operation_info(each)->name);
	return false;
}

/* Such a value cannot be mistaken for hex or base64, as a challenge could. */
static bool is_asn1(enum parameter parameter)
{
	return parameter == CERT_REQ || parameter == CERTIFICATE_SEQ || parameter == MASTER_LIST ||
	       parameter == DEFECT_LIST || parameter == DELTA_ADDED || parameter == DELTA_REMOVED;
}

static bool read_value(enum parameter parameter, const char *text, struct buffer *value,
		       struct error *error)
{
	const struct parameter_info *info = parameter_info(parameter);

	if (info->binary && text[0] == '@') {
		if (!file_read(text + 1, MESSAGE_SIZE_LIMIT, value, error))
			return false;
		if (is_asn1(parameter))
			encoding_unwrap(value); /* other text is sent for the service to refuse */
		return true;
	}
	if (info->binary && parameter != KEY_CAR && parameter != KEY_CHR)
		return text_parse_hex(text, value) ||
		       error_set(error, "%s takes hex, or @FILE", info->name);
	buffer_put(value, view_of_text(text));
	return true;
}

/* PARAMETER_NONE if the message has no such parameter. */
static enum parameter parameter_of(const struct message *request, const char *assignment,
				   struct error *error)
{
	const enum parameter *each = message_parameters(request);
	struct label name = label_format("%.*s", (int)strcspn(assignment, "="), assignment);

	while (*each && !text_equal(name.text, parameter_info(*each)->name))
		each++;
	if (*each && strchr(assignment, '='))
		return *each;
	error_set(error, "\"%s\" is not NAME=VALUE with one of", assignment);
	for (each = message_parameters(request); *each; each++)
		error_set(error, "%s %s", error->text, parameter_info(*each)->name);
	return PARAMETER_NONE;
}

static bool assign(struct message *request, enum parameter parameter, const char *text,
		   bool is_repeated, struct error *error)
{
	struct buffer value = { 0 };
	bool ok = read_value(parameter, text, &value, error);
	struct view rest = buffer_view(&value);

	if (parameter == CERTIFICATE_SEQ) {
		do
			message_add_certificate(request, cvc_take_from_chain(&rest));
		while (rest.size > 0);
	} else if (ok && is_repeated && !view_equal(rest, message_bytes(request, parameter))) {
		ok = error_set(error, "%s is given twice", parameter_info(parameter)->name);
	} else {
		message_set(request, parameter, rest);
	}
	buffer_free(&value);
	return ok;
}

static void add_companions(struct message *request, const bool given[PARAMETER_COUNT])
{
	if (given[DELTA_BASE] && !given[DELTA_INDICATOR])
		message_set_text(request, DELTA_INDICATOR, DELTA_LIST);
	if (given[RESPONSE_URL] && !given[CALLBACK_INDICATOR])
		message_set_text(request, CALLBACK_INDICATOR, CALLBACK_POSSIBLE);
	if (given[RESPONSE_URL] && !given[MESSAGE_ID])
		message_set_text(request, MESSAGE_ID, message_new_id().text);
}

bool message_parse_parameters(struct message *request, char *const *assignments, size_t count,
			      bool offers_callback, struct error *error)
{
	bool given[PARAMETER_COUNT] = { false };

	for (size_t i = 0; i < count; i++) {
		const char *assignment = assignments[i];
		enum parameter parameter = parameter_of(request, assignment, error);

		if (!parameter || !assign(request, parameter, strchr(assignment, '=') + 1,
					  given[parameter], error))
			return false;
		given[parameter] = true;
	}
	if (offers_callback && (given[MESSAGE_ID] || given[RESPONSE_URL] ||
				(given[CALLBACK_INDICATOR] &&
				 !message_says(request, CALLBACK_INDICATOR, CALLBACK_POSSIBLE))))
		return error_set(error, "--callback sets callbackIndicator, messageID and "
					"responseURL itself; leave them out");
	add_companions(request, given);
	return true;
}
