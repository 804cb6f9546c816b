/* From the bytes of a SOAP envelope to a message. */
#include <libxml/SAX2.h>
#include <libxml/parser.h>
#include <stdlib.h>
#include <string.h>

#include "base/encoding.h"
#include "base/memory.h"
#include "base/xml/xml.h"
#include "service/messages/soap.h"

enum {
	MARKUP_LIMIT = 4096,
	DEPTH_LIMIT = 64,
	TEXT_LIMIT = 2048
};

void soap_start(void)
{
	xmlInitParser();
}

/* Bounds the tree before it is built. Base64 has at most two of these a value. */
static bool has_little_markup(struct view xml)
{
	size_t count = 0;

	for (size_t i = 0; i < xml.size && count <= MARKUP_LIMIT; i++)
		count += xml.at[i] == '<' || xml.at[i] == '=';
	return count <= MARKUP_LIMIT;
}

/* The parser's `_private` points to the reason, which is NULL until then. */
static void refuse(xmlParserCtxt *parser, const char *reason)
{
	*(const char **)parser->_private = reason;
	xmlStopParser(parser);
}

static void refuse_doctype(void *context, const xmlChar *name, const xmlChar *public_id,
			   const xmlChar *system_id)
{
	(void)name, (void)public_id, (void)system_id;
	refuse(context, "a SOAP message must not have a DOCTYPE");
}

/* In others, such as UTF-7 or EBCDIC, has_little_markup() would not see the markup. */
static bool shows_markup(const char *encoding)
{
	static const char *const families[] = { "UTF-8", "UTF8",      "UTF-16",     "US-ASCII",
						"ASCII", "ISO-8859-", "windows-125" };

	for (size_t i = 0; i < COUNT_OF(families); i++) {
		if (text_starts_any_case(view_of_text(encoding), families[i]))
			return true;
	}
	return false;
}

static void start_document(void *context)
{
	xmlParserCtxt *parser = context;
	const xmlCharEncodingHandler *decoder =
		parser->input->buf ? parser->input->buf->encoder : NULL;

	if (decoder && !shows_markup(decoder->name))
		refuse(parser, "a message is in UTF-8, UTF-16, ISO 8859 or Windows-125x");
	else
		xmlSAX2StartDocument(parser);
}

/* Before libxml2 meets a limit of its own, and advises the user to set one of its options. */
static void start_element(void *context, const xmlChar *name, const xmlChar *prefix,
			  const xmlChar *uri, int namespace_count, const xmlChar **namespaces,
			  int attribute_count, int defaulted_count, const xmlChar **attributes)
{
	xmlParserCtxt *parser = context;

	if (parser->nodeNr >= DEPTH_LIMIT)
		refuse(parser, "the elements of the message are nested more than 64 deep");
	else
		xmlSAX2StartElementNs(parser, name, prefix, uri, namespace_count, namespaces,
				      attribute_count, defaulted_count, attributes);
}

/* XML_PARSE_HUGE admits a list as one text of over 10 MB; the other limits are kept above. */
static xmlDoc *parse(struct view xml, struct error *error)
{
	const int options =
		XML_PARSE_NONET | XML_PARSE_HUGE | XML_PARSE_NOERROR | XML_PARSE_NOWARNING;
	const char *refusal = NULL;

	if (xml.size == 0 || xml.size > MESSAGE_SIZE_LIMIT || !has_little_markup(xml)) {
		error_set(error,
			  "a message has 1 byte to %d MiB, and at most %d tags and attributes",
			  MESSAGE_SIZE_LIMIT >> 20, MARKUP_LIMIT);
		return NULL;
	}
	xmlParserCtxt *parser = memory_require(xmlNewParserCtxt());
	parser->_private = &refusal;
	parser->sax->startDocument = start_document;
	parser->sax->startElementNs = start_element;
	parser->sax->internalSubset = refuse_doctype;
	xmlDoc *document =
		xmlCtxtReadMemory(parser, (const char *)xml.at, (int)xml.size, NULL, NULL, options);
	const xmlError *cause = xmlCtxtGetLastError(parser);
	const char *text = cause && cause->message ? cause->message : "no document";
	if (refusal)
		error_set(error, "%s", refusal);
	else if (!document)
		error_set(error, "malformed XML in line %d: %.*s", cause ? cause->line : 1,
			  (int)strcspn(text, "\n"), text);
	xmlFreeParserCtxt(parser);
	xmlResetLastError();
	if (!refusal)
		return document;
	xmlFreeDoc(document);
	return NULL;
}

static const char *namespace_of(const xmlNode *element)
{
	return element->ns && element->ns->href ? (const char *)element->ns->href : "";
}

static bool is_element(const xmlNode *element, const char *namespace_name, const char *name)
{
	return element && text_equal(xml_name(element), name) &&
	       text_equal(namespace_of(element), namespace_name);
}

static bool holds_text(const xmlNode *element)
{
	for (const xmlNode *node = element->children; node; node = node->next) {
		if ((node->type == XML_TEXT_NODE || node->type == XML_CDATA_SECTION_NODE) &&
		    !xmlIsBlankNode(node))
			return true;
	}
	return false;
}

static bool unexpected(const xmlNode *element, struct error *error)
{
	return error_set(error, "the element {%s}%s does not belong at its place in %s",
			 namespace_of(element), xml_name(element), xml_name(element->parent));
}

/* XML Schema demands the padding. Takes the white space out of `text` on the way. */
static bool decode_base64(char *text, struct buffer *out)
{
	static const char alphabet[] =
		"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
	size_t size = 0;

	for (const char *at = text; *at; at++) {
		if (*at != ' ')
			text[size++] = *at;
	}
	text[size] = '\0';
	size_t digits = strspn(text, alphabet);
	size_t padding = strspn(text + digits, "=");
	return size % 4 == 0 && padding <= 2 && digits + padding == size &&
	       encoding_decode_base64(view_of_text(text), out);
}

static char *exact_text(const xmlNode *element)
{
	xmlChar *content = memory_require(xmlNodeGetContent(element));
	char *text = text_copy((const char *)content);

	xmlFree(content);
	return text;
}

static bool read_value(const xmlNode *element, enum parameter parameter, struct message *message,
		       struct error *error)
{
	const struct parameter_info *info = parameter_info(parameter);
	struct buffer bytes = { 0 };

	if (xml_child(element, NULL))
		return unexpected(xml_child(element, NULL), error);
	char *text = parameter == MESSAGE_ID ? exact_text(element) : xml_text(element);
	bool ok = info->binary ? decode_base64(text, &bytes) : strlen(text) <= TEXT_LIMIT;
	if (!ok && info->binary)
		error_set(error, "%s is not base64", info->name);
	else if (!ok)
		error_set(error, "%s is longer than %d bytes", info->name, TEXT_LIMIT);
	else if (parameter == CERTIFICATE_SEQ)
		message_add_certificate(message, buffer_view(&bytes));
	else
		message_set(message, parameter,
			    info->binary ? buffer_view(&bytes) : view_of_text(text));
	buffer_free(&bytes);
	free(text);
	return ok;
}

static bool read_parameter(const xmlNode *element, enum parameter parameter,
			   struct message *message, struct error *error)
{
	const struct parameter_info *info = parameter_info(parameter);
	const xmlNode *first = xml_child(element, NULL);

	if (!info->inner)
		return read_value(element, parameter, message, error);
	if (holds_text(element))
		return error_set(error, "the value of %s belongs in an element {%s}%s", info->name,
				 message->wsdl->types, info->inner);
	for (const xmlNode *inner = first; inner; inner = xml_next(inner, NULL)) {
		if (!is_element(inner, message->wsdl->types, info->inner) ||
		    (inner != first && parameter != CERTIFICATE_SEQ))
			return unexpected(inner, error);
		if (!read_value(inner, parameter, message, error))
			return false;
	}
	return true;
}

/* A request may leave out a part that has no value, as some toolkits do. */
static bool read_parameters(const xmlNode *parent, struct message *message, struct error *error)
{
	const char *namespace_name = message->is_result ? message->wsdl->types : "";
	const xmlNode *element = xml_child(parent, NULL);

	if (holds_text(parent))
		return error_set(error, "%s holds text where elements belong", xml_name(parent));
	for (const enum parameter *each = message_parameters(message); *each; each++) {
		const struct parameter_info *info = parameter_info(*each);

		if (is_element(element, namespace_name, info->name)) {
			if (!read_parameter(element, *each, message, error))
				return false;
			element = xml_next(element, NULL);
		} else if (message->is_result && !info->omitted_from_result) {
			return error_set(error, "the result lacks the element {%s}%s",
					 namespace_name, info->name);
		}
	}
	return !element || unexpected(element, error);
}

static bool read_result(const xmlNode *wrapper, struct message *message, struct error *error)
{
	const xmlNode *result = xml_child(wrapper, NULL);

	if (!is_element(result, "", "Result") || xml_next(result, NULL))
		return error_set(error, "%s must hold one element Result", xml_name(wrapper));
	if (operation_info(message->operation)->bare_result)
		return read_value(result, RETURN_CODE, message, error);
	return read_parameters(result, message, error);
}

static bool identify(const xmlNode *wrapper, struct message *message)
{
	struct label name = label_format("%s", xml_name(wrapper));
	char *suffix = strstr(name.text, "Response");

	message->is_result = text_equal(suffix, "Response");
	if (suffix && message->is_result)
		*suffix = '\0';
	message->wsdl = wsdl_from_namespace(namespace_of(wrapper));
	return message->wsdl && operation_from_name(name.text, &message->operation);
}

static enum soap_status read_body(const xmlNode *body, struct message *message, struct error *error)
{
	const xmlNode *wrapper = xml_child(body, NULL);

	if (!wrapper || xml_next(wrapper, NULL)) {
		error_set(error, "the Body must hold one element");
		return SOAP_UNREADABLE;
	}
	if (is_element(wrapper, SOAP_ENVELOPE, "Fault")) {
		char *reason = xml_text(xml_child(wrapper, "faultstring"));

		error_set(error, "a SOAP Fault: %s", reason ? reason : "no reason is given");
		free(reason);
		return SOAP_FAULT;
	}
	if (!identify(wrapper, message)) {
		error_set(error, "{%s}%s is no message of TR-03129", namespace_of(wrapper),
			  xml_name(wrapper));
		return SOAP_UNREADABLE;
	}
	bool ok = message->is_result ? read_result(wrapper, message, error)
				     : read_parameters(wrapper, message, error);
	return ok ? SOAP_OK : SOAP_BAD_PARAMETERS;
}

static const xmlNode *first_mandatory_entry(const xmlNode *header)
{
	for (const xmlNode *entry = xml_child(header, NULL); entry; entry = xml_next(entry, NULL)) {
		if (xml_flag(entry, "mustUnderstand"))
			return entry;
	}
	return NULL;
}

static enum soap_status read_envelope(const xmlNode *envelope, struct message *message,
				      struct error *error)
{
	const xmlNode *part = xml_child(envelope, NULL);

	if (!is_element(envelope, SOAP_ENVELOPE, "Envelope")) {
		error_set(error, "the document is no Envelope of SOAP 1.1");
		if (text_equal(xml_name(envelope), "Envelope"))
			return SOAP_WRONG_VERSION;
		return SOAP_UNREADABLE;
	}
	if (is_element(part, SOAP_ENVELOPE, "Header")) {
		if (first_mandatory_entry(part)) {
			error_set(error, "the header %s is not understood",
				  xml_name(first_mandatory_entry(part)));
			return SOAP_NOT_UNDERSTOOD;
		}
		part = xml_next(part, NULL);
	}
	if (is_element(part, SOAP_ENVELOPE, "Body"))
		return read_body(part, message, error);
	error_set(error, "the Envelope has no Body");
	return SOAP_UNREADABLE;
}

enum soap_status soap_decode(struct view xml, struct message *message, struct error *error)
{
	xmlDoc *document = parse(xml, error);

	*message = (struct message){ 0 };
	if (!document)
		return SOAP_UNREADABLE;
	enum soap_status status = read_envelope(xmlDocGetRootElement(document), message, error);
	xmlFreeDoc(document);
	return status;
}
