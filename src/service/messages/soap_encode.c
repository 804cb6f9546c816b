/* From a message to the bytes of a SOAP envelope. */
#include <openssl/evp.h>
#include <stdlib.h>
#include <string.h>

#include "service/messages/soap.h"

static void put_text(struct buffer *out, const char *text)
{
	buffer_put(out, view_of_text(text));
}

/* White space is kept, since a callback must repeat the messageID exactly. */
static void put_escaped(struct buffer *out, const char *text)
{
	while (*text) {
		size_t length = strcspn(text, "<>&\t\r\n");
		char *piece = text_format("%.*s", (int)length, text);
		char *clean = text_clean(piece);

		put_text(out, clean);
		text += length;
		if (*text)
			put_text(out, label_format("&#%d;", *text++).text);
		free(clean);
		free(piece);
	}
}

static void put_base64(struct buffer *out, struct view bytes)
{
	size_t start = out->size;
	uint8_t *text = buffer_extend(out, (bytes.size + 2) / 3 * 4 + 1);

	buffer_truncate(out, start + (size_t)EVP_EncodeBlock(text, bytes.at, (int)bytes.size));
}

/* `opening` is "<" or "</", with the prefix if there is one. */
static void put_tag(struct buffer *out, const char *opening, const char *name)
{
	put_text(out, opening);
	put_text(out, name);
	put_text(out, ">");
}

static void put_value(struct buffer *out, const struct parameter_info *info, struct view value)
{
	if (info->inner)
		put_tag(out, "<t:", info->inner);
	if (info->binary)
		put_base64(out, value);
	else
		put_escaped(out, (const char *)value.at);
	if (info->inner)
		put_tag(out, "</t:", info->inner);
}

/* The parts of a request have no namespace; the elements of a result have that of the types. */
static void put_parameter(struct buffer *out, const struct message *message,
			  enum parameter parameter)
{
	const struct parameter_info *info = parameter_info(parameter);

	if (message->is_result && info->omitted_from_result && !message_has(message, parameter))
		return;
	put_tag(out, message->is_result ? "<t:" : "<", info->name);
	if (parameter == CERTIFICATE_SEQ) {
		for (size_t i = 0; i < message->certificate_count; i++)
			put_value(out, info, buffer_view(&message->certificates[i]));
	} else if (message_has(message, parameter)) {
		put_value(out, info, message_bytes(message, parameter));
	}
	put_tag(out, message->is_result ? "</t:" : "</", info->name);
}

static void open_envelope(struct buffer *out)
{
	put_text(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
		      "<soap:Envelope xmlns:soap=\"" SOAP_ENVELOPE "\"><soap:Body>");
}

static void close_envelope(struct buffer *out)
{
	put_text(out, "</soap:Body></soap:Envelope>\n");
}

void soap_encode(const struct message *message, struct buffer *out)
{
	const struct operation_info *info = operation_info(message->operation);
	struct label name = label_format("%s%s", info->name, message->is_result ? "Response" : "");

	open_envelope(out);
	put_text(out, label_format("<p:%s xmlns:p=\"%s\" xmlns:t=\"%s\">", name.text,
				   message->wsdl->operations, message->wsdl->types)
			      .text);
	if (message->is_result)
		put_text(out, "<Result>");
	if (message->is_result && info->bare_result)
		put_escaped(out, message_code_text(message));
	for (const enum parameter *each = message_parameters(message); *each; each++)
		put_parameter(out, message, *each);
	if (message->is_result)
		put_text(out, "</Result>");
	put_tag(out, "</p:", name.text);
	close_envelope(out);
}

void soap_encode_fault(const char *code, const char *reason, struct buffer *out)
{
	open_envelope(out);
	put_text(out, label_format("<soap:Fault><faultcode>soap:%s</faultcode>", code).text);
	put_text(out, "<faultstring>");
	put_escaped(out, reason);
	put_text(out, "</faultstring></soap:Fault>");
	close_envelope(out);
}
