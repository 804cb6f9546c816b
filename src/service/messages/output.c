#include "service/messages/output.h"

#include <ctype.h>

#include "formats/cvc/cvc.h"

static bool is_shown(const struct message *message, enum parameter parameter)
{
	return message_has(message, parameter) && parameter != RETURN_CODE &&
	       parameter != STATUS_INFO && parameter != CERTIFICATE_SEQ;
}

json_t *message_json(const struct message *message)
{
	json_t *object = json_pack("{ss so}", "message", operation_info(message->operation)->name,
				   "code", json_text(message_code_text(message)));
	json_t *certificates = json_array();

	for (const enum parameter *each = message_parameters(message); *each; each++) {
		const struct parameter_info *info = parameter_info(*each);

		if (is_shown(message, *each))
			json_put(object, info->name,
				 info->binary ? json_hex(message_bytes(message, *each))
					      : json_text(message_text(message, *each)));
	}
	for (size_t i = 0; i < message->certificate_count; i++)
		json_append(certificates, json_hex(buffer_view(&message->certificates[i])));
	if (message->certificate_count > 0)
		json_object_set(object, parameter_info(CERTIFICATE_SEQ)->name, certificates);
	json_decref(certificates);
	return object;
}

static struct label field_label(const struct buffer *certificate, enum cvc_field field)
{
	struct error unused;
	struct cvc cvc;

	if (cvc_parse(buffer_view(certificate), &cvc, &unused))
		return label_text(cvc.field[field]);
	return label_format("unreadable");
}

void message_print(FILE *out, const struct message *message)
{
	text_print_line(out, "%s: %s", operation_info(message->operation)->name,
			message_code_text(message));
	for (const enum parameter *each = message_parameters(message); *each; each++) {
		const struct parameter_info *info = parameter_info(*each);
		struct view value = message_bytes(message, *each);

		if (is_shown(message, *each) && info->binary)
			text_print_line(out, "  %s: %zu bytes, %s", info->name, value.size,
					label_hex(value).text);
		else if (is_shown(message, *each))
			text_print_line(out, "  %s: %s", info->name, message_text(message, *each));
	}
	for (size_t i = 0; i < message->certificate_count; i++)
		text_print_line(out, "  certificate: %s, by %s",
				field_label(&message->certificates[i], CVC_HOLDER).text,
				field_label(&message->certificates[i], CVC_AUTHORITY).text);
}

bool message_save(const char *folder, const struct message *message, struct error *error)
{
	bool ok = true;

	for (const enum parameter *each = message_parameters(message); ok && *each; each++) {
		if (is_shown(message, *each) && parameter_info(*each)->binary)
			ok = file_write(folder,
					label_format("%s.bin", parameter_info(*each)->name).text,
					message_bytes(message, *each), WRITE_DURABLE, error);
	}
	for (size_t i = 0; ok && i < message->certificate_count; i++) {
		struct label holder = field_label(&message->certificates[i], CVC_HOLDER);

		for (char *at = holder.text; *at; at++)
			*at = isalnum((unsigned char)*at) ? *at : '_';
		ok = file_write(folder, label_format("%zu-%.32s.cvcert", i + 1, holder.text).text,
				buffer_view(&message->certificates[i]), WRITE_DURABLE, error);
	}
	return ok;
}
