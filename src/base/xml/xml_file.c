#include "base/xml/xml_file.h"

#include <libxml/SAX2.h>
#include <libxml/parser.h>
#include <libxml/xmlschemas.h>
#include <libxml/xpath.h>
#include <malloc.h>
#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "base/memory.h"
#include "base/text.h"
#include "base/xml/xml_text.h"

#if LIBXML_VERSION >= 21200
typedef const xmlError *reported_error;
#else
typedef xmlError *reported_error;
#endif

enum {
	XML_SIZE_LIMIT = 1 << 20,
	DEPTH_LIMIT = 256,
	ATTRIBUTE_LIMIT = 256, /* of one element: libxml2 takes quadratic time over them */
};

/* Keeps the first error, since later ones follow from it. */
struct first_error {
	const char *path;
	struct error *error;
	int code;
	const xmlNode *element;
};

static void keep_first_error(void *context, reported_error reported)
{
	struct first_error *first = context;
	const char *message = reported->message ? reported->message : "malformed XML";

	if (first->code != 0 || reported->level < XML_ERR_ERROR)
		return;
	first->code = reported->code;
	first->element = reported->node;
	/* Some messages advise a parser option, which means nothing to a user. */
	if (strstr(message, "XML_PARSE_") || reported->code == XML_ERR_NAME_TOO_LONG)
		message = "a name or a text is too long";
	error_set(first->error, "%s:%d: %.*s", first->path, reported->line,
		  (int)strcspn(message, "\n"), message);
}

static void refuse_doctype(void *context, const xmlChar *name, const xmlChar *public_id,
			   const xmlChar *system_id)
{
	xmlParserCtxt *parser = context;
	struct first_error *first = parser->_private;

	(void)name, (void)public_id, (void)system_id;
	first->code = XML_ERR_USER_STOP;
	error_set(first->error, "%s:%d: a DOCTYPE is not allowed; remove it", first->path,
		  parser->input->line);
	xmlStopParser(parser);
}

/* Comes before libxml2's own limit, whose message is for programmers. */
static void start_element(void *context, const xmlChar *name, const xmlChar *prefix,
			  const xmlChar *uri, int namespace_count, const xmlChar **namespaces,
			  int attribute_count, int defaulted_count, const xmlChar **attributes)
{
	xmlParserCtxt *parser = context;
	struct first_error *first = parser->_private;

	if (parser->nodeNr < DEPTH_LIMIT) {
		xmlSAX2StartElementNs(parser, name, prefix, uri, namespace_count, namespaces,
				      attribute_count, defaulted_count, attributes);
		return;
	}
	if (first->code == 0)
		error_set(first->error,
			  "%s:%d: elements are nested deeper than the limit of %d levels",
			  first->path, parser->input->line, DEPTH_LIMIT);
	first->code = XML_ERR_USER_STOP;
	xmlStopParser(parser);
}

/* No value holds a "<", so each attribute shows as a quote after "=" since the last one. */
static bool check_attributes(const char *path, struct view text, struct error *error)
{
	size_t line = 1;
	size_t count = 0;
	uint8_t last = 0;

	for (uint8_t byte = 0; view_take_byte(&text, &byte);) {
		line += byte == '\n';
		count = byte == '<' ? 0 : count + (last == '=' && (byte == '"' || byte == '\''));
		if (count > ATTRIBUTE_LIMIT)
			return error_set(error, "%s:%zu: more than the limit of %d attributes",
					 path, line, ATTRIBUTE_LIMIT);
		if (byte > ' ')
			last = byte;
	}
	return true;
}

static bool read_source(const char *path, struct xml_file *file, struct error *error)
{
	*file = (struct xml_file){ .path = text_copy(path) };
	return file_read(path, XML_SIZE_LIMIT, &file->source, error);
}

static bool parse(const char *path, struct xml_file *file, struct error *error)
{
	/* In a dictionary, short texts would be shared, and could not be wiped. */
	const int options =
		XML_PARSE_NONET | XML_PARSE_BIG_LINES | XML_PARSE_IGNORE_ENC | XML_PARSE_NODICT;
	struct first_error first = { .path = path, .error = error };
	struct buffer text = { 0 };

	if (!xml_decode_text(path, buffer_view(&file->source), &text, error) ||
	    !check_attributes(path, buffer_view(&text), error)) {
		buffer_free(&text);
		return false;
	}
	xmlParserCtxt *parser = memory_require(xmlNewParserCtxt());
	parser->_private = &first;
	parser->sax->internalSubset = refuse_doctype;
	parser->sax->startElementNs = start_element;
	xmlSetStructuredErrorFunc(&first, keep_first_error);
	file->document = xmlCtxtReadMemory(parser, (const char *)text.at, (int)text.size, NULL,
					   "UTF-8", options);
	buffer_free(&text);
	xmlSetStructuredErrorFunc(NULL, NULL);
	xmlFreeParserCtxt(parser);
	file->root = xmlDocGetRootElement(file->document);
	if (first.code != 0)
		return false;
	if (!file->root)
		return error_set(error, "%s:1: the file holds no XML", path);
	file->document->_private = file->path;
	return true;
}

static xmlNode *next_in_document(xmlNode *element)
{
	xmlNode *next = xmlFirstElementChild(element);

	for (; !next && element; element = element->parent)
		next = xmlNextElementSibling(element);
	return next;
}

static void wipe_texts(xmlNode *first)
{
	for (xmlNode *node = first; node; node = node->next) {
		if (node->type != XML_ELEMENT_NODE)
			xml_wipe_text(node->content);
	}
}

static void wipe_document(xmlDoc *document)
{
	wipe_texts(document->children);
	for (xmlNode *node = xmlDocGetRootElement(document); node; node = next_in_document(node)) {
		wipe_texts(node->children);
		for (xmlAttr *each = node->properties; each; each = each->next)
			wipe_texts(each->children);
	}
}

/* Also leaves each value in a single text node, which xml_attribute() relies on. */
static void trim_attributes(xmlDoc *document)
{
	for (xmlNode *node = xmlDocGetRootElement(document); node; node = next_in_document(node)) {
		for (xmlAttr *attribute = node->properties; attribute;
		     attribute = attribute->next) {
			char *value = xml_collapse(
				xmlNodeListGetString(document, attribute->children, 1));

			wipe_texts(attribute->children);
			xmlSetNsProp(node, attribute->ns, attribute->name, (const xmlChar *)value);
			xml_wipe_text((xmlChar *)value);
			free(value);
		}
	}
}

/* Text that was copied from a web page or a PDF brings spaces that XML does not count as such. */
static void plain_spaces(xmlChar *text)
{
	static const char *const odd[] = { "\u00A0", "\u2009", "\u200B", "\u202F", "\uFEFF" };

	for (size_t i = 0; text && i < COUNT_OF(odd); i++) {
		for (char *at = strstr((char *)text, odd[i]); at; at = strstr(at, odd[i]))
			memset(at, ' ', strlen(odd[i]));
	}
}

static void set_text(xmlNode *node, bool is_hex)
{
	xmlChar *text = xmlNodeGetContent(node);
	struct buffer bytes = { 0 };

	plain_spaces(text);
	char *hex = is_hex && text && text_parse_hex((const char *)text, &bytes)
			    ? text_hex(buffer_view(&bytes))
			    : NULL;
	xml_wipe_text(node->content);
	xmlNodeSetContent(node, hex ? (const xmlChar *)hex : text);
	buffer_free(&bytes);
	free(hex);
	xml_wipe_text(text);
	xmlFree(text);
}

static void respace_texts(xmlDoc *document)
{
	for (xmlNode *node = xmlDocGetRootElement(document); node; node = next_in_document(node)) {
		for (xmlNode *child = node->children; child; child = child->next) {
			if (child->type == XML_TEXT_NODE || child->type == XML_CDATA_SECTION_NODE)
				set_text(child, false);
		}
	}
}

static bool is_named(const xmlNodeSet *declarations, const xmlChar *name)
{
	for (int i = 0; declarations && i < declarations->nodeNr; i++) {
		if (text_equal(xml_attribute(declarations->nodeTab[i], "name"), (const char *)name))
			return true;
	}
	return false;
}

/* For a file that is invalid as it stands: drops the separators in hex, and odd spaces. */
static void respell_attributes(xmlDoc *document, xmlDoc *schema)
{
	static const char query[] =
		"//*[local-name()='attribute'][@type='xs:hexBinary' or */*/@base='xs:hexBinary' or "
		"@type=/*/*[*/@base='xs:hexBinary']/@name]";
	xmlXPathContext *context = memory_require(xmlXPathNewContext(schema));
	xmlXPathObject *hex = memory_require(xmlXPathEval((const xmlChar *)query, context));

	for (xmlNode *node = xmlDocGetRootElement(document); node; node = next_in_document(node)) {
		for (xmlAttr *each = node->properties; each; each = each->next) {
			if (each->children)
				set_text(each->children, is_named(hex->nodesetval, each->name));
		}
	}
	xmlXPathFreeObject(hex);
	xmlXPathFreeContext(context);
}

/* libxml2 lists the allowed values and elements, but not the allowed attributes. */
static void list_attributes(xmlDoc *schema, const char *element, struct error *error)
{
	char *query = text_format("(//*[@name='%s']/*|/*/*[@name=//*[@name='%s']/@type])"
				  "/*[local-name()='attribute']",
				  element, element);
	xmlXPathContext *context = memory_require(xmlXPathNewContext(schema));
	xmlXPathObject *found = xmlXPathEval((const xmlChar *)query, context);

	for (int i = 0; found && found->nodesetval && i < found->nodesetval->nodeNr; i++)
		error_set(error, "%s%s %s", error->text, i == 0 ? " Allowed:" : ",",
			  xml_attribute(found->nodesetval->nodeTab[i], "name"));
	xmlXPathFreeObject(found);
	xmlXPathFreeContext(context);
	free(query);
}

static bool compile(struct xml_schema *schema, struct error *error)
{
	char *path = path_of_resource(schema->resource);
	struct first_error first = { .path = path, .error = error };

	xml_free(&schema->file);
	if (read_source(path, &schema->file, error) &&
	    (!schema->complete || schema->complete(path, &schema->file.source, error)) &&
	    parse(path, &schema->file, error)) {
		xmlSchemaParserCtxt *parser =
			memory_require(xmlSchemaNewDocParserCtxt(schema->file.document));

		xmlSchemaSetParserStructuredErrors(parser, keep_first_error, &first);
		schema->compiled = xmlSchemaParse(parser);
		xmlSchemaFreeParserCtxt(parser);
	}
	free(path);
	return schema->compiled != NULL;
}

void xml_schema_free(struct xml_schema *schema)
{
	xmlSchemaFree(schema->compiled);
	schema->compiled = NULL;
	xml_free(&schema->file);
}

static bool validate(struct xml_file *file, const struct xml_schema *schema, struct error *error)
{
	struct first_error first = { .path = file->path, .error = error };
	xmlSchemaValidCtxt *validator = memory_require(xmlSchemaNewValidCtxt(schema->compiled));

	xmlSchemaSetValidStructuredErrors(validator, keep_first_error, &first);
	bool ok = xmlSchemaValidateDoc(validator, file->document) == 0;
	if (!ok) {
		respell_attributes(file->document, schema->file.document);
		trim_attributes(file->document);
		first = (struct first_error){ .path = file->path, .error = error };
		ok = xmlSchemaValidateDoc(validator, file->document) == 0;
	}
	if (first.element && (first.code == XML_SCHEMAV_CVC_COMPLEX_TYPE_3_2_1 ||
			      first.code == XML_SCHEMAV_CVC_COMPLEX_TYPE_3_2_2))
		list_attributes(schema->file.document, xml_name(first.element), error);
	xmlSchemaFreeValidCtxt(validator);
	return ok;
}

bool xml_parse_text(const char *name, struct view text, struct xml_file *file, struct error *error)
{
	*file = (struct xml_file){ .path = text_copy(name) };
	buffer_set(&file->source, text);
	return parse(name, file, error);
}

bool xml_validate(struct xml_file *file, struct xml_schema *schema, struct error *error)
{
	if (!schema->compiled && !compile(schema, error))
		return false;
	respace_texts(file->document);
	trim_attributes(file->document);
	return (!schema->expand || schema->expand(file->document, error)) &&
	       validate(file, schema, error);
}

bool xml_load_with(const char *path, struct xml_schema *schema, struct xml_file *file,
		   struct error *error)
{
	return read_source(path, file, error) && parse(path, file, error) &&
	       xml_validate(file, schema, error);
}

bool xml_load(const char *path, const char *resource, struct xml_file *file, struct error *error)
{
	struct xml_schema schema = { .resource = resource };
	bool ok = xml_load_with(path, &schema, file, error);

	xml_schema_free(&schema);
	return ok;
}

void xml_free(struct xml_file *file)
{
	if (file->document)
		wipe_document(file->document);
	xmlFreeDoc(file->document);
	buffer_free(&file->source);
	free(file->path);
	*file = (struct xml_file){ 0 };
}

static void wipe_and_free(void *block)
{
	if (block)
		memory_wipe(block, malloc_usable_size(block));
	free(block);
}

/* realloc() would leave the old bytes behind. Spare room keeps growth in small steps linear. */
static void *move_and_wipe(void *block, size_t size)
{
	size_t room = block ? malloc_usable_size(block) : 0;

	if (block && size <= room)
		return block;
	void *larger = malloc(size + room / 2);
	if (larger && block) {
		memcpy(larger, block, room);
		wipe_and_free(block);
	}
	return larger;
}

void xml_wipe_on_free(void)
{
	xmlMemSetup(wipe_and_free, malloc, move_and_wipe, strdup);
}
