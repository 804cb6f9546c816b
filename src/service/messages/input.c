#include "service/messages/input.h"

#include <string.h>

#include "base/encoding.h"
#include "base/file.h"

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

bool message_parse_parameter(struct message *request, const char *assignment, struct error *error)
{
	const enum parameter *each = message_parameters(request);
	struct label name = label_format("%.*s", (int)strcspn(assignment, "="), assignment);
	const char *equals = strchr(assignment, '=');
	struct buffer value = { 0 };

	while (*each && !text_equal(name.text, parameter_info(*each)->name))
		each++;
	if (!*each || !equals) {
		error_set(error, "\"%s\" is not NAME=VALUE with one of", assignment);
		for (each = message_parameters(request); *each; each++)
			error_set(error, "%s %s", error->text, parameter_info(*each)->name);
		return false;
	}
	bool ok = read_value(*each, equals + 1, &value, error);
	if (*each == CERTIFICATE_SEQ)
		message_add_certificate(request, buffer_view(&value));
	else
		message_set(request, *each, buffer_view(&value));
	if (*each == DELTA_BASE)
		message_set_text(request, DELTA_INDICATOR, DELTA_LIST);
	if (*each == RESPONSE_URL)
		message_set_text(request, CALLBACK_INDICATOR, CALLBACK_POSSIBLE);
	if (*each == RESPONSE_URL && !message_has(request, MESSAGE_ID))
		message_set_text(request, MESSAGE_ID, message_new_id().text);
	buffer_free(&value);
	return ok;
}
