#include "base/xml/xml.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "base/text.h"

static const xmlNode *first_match(const xmlNode *node, const char *name)
{
	while (node &&
	       (node->type != XML_ELEMENT_NODE || (name && !text_equal(xml_name(node), name))))
		node = node->next;
	return node;
}

const xmlNode *xml_child(const xmlNode *parent, const char *name)
{
	return parent ? first_match(parent->children, name) : NULL;
}

const xmlNode *xml_next(const xmlNode *sibling, const char *name)
{
	return sibling ? first_match(sibling->next, name) : NULL;
}

const char *xml_name(const xmlNode *element)
{
	return (const char *)element->name;
}

const char *xml_attribute(const xmlNode *element, const char *name)
{
	const xmlAttr *attribute = element ? xmlHasProp(element, (const xmlChar *)name) : NULL;

	if (!attribute)
		return NULL;
	return attribute->children ? (const char *)attribute->children->content : "";
}

bool xml_is_yes(const char *value)
{
	return value && (strcasecmp(value, "yes") == 0 || strcasecmp(value, "true") == 0 ||
			 text_equal(value, "1"));
}

bool xml_flag(const xmlNode *element, const char *name)
{
	return xml_is_yes(xml_attribute(element, name));
}

unsigned xml_number(const xmlNode *element, const char *name, unsigned fallback)
{
	const char *value = xml_attribute(element, name);

	return value ? (unsigned)strtoul(value, NULL, 10) : fallback;
}

uint32_t xml_hex_number(const xmlNode *element, const char *name, uint32_t fallback)
{
	const char *value = xml_attribute(element, name);

	return value ? (uint32_t)strtoul(value, NULL, 16) : fallback;
}

size_t xml_choice(const xmlNode *element, const char *name, const char *const *choices,
		  size_t count)
{
	const char *value = xml_attribute(element, name);

	for (size_t i = 0; i < count; i++) {
		if (text_equal(value, choices[i]))
			return i;
	}
	return 0;
}

void xml_wipe_text(xmlChar *text)
{
	if (text)
		memory_wipe(text, strlen((const char *)text));
}

char *xml_collapse(xmlChar *owned)
{
	struct buffer text = { 0 };
	bool gap = false;

	for (const xmlChar *at = owned; at && *at; at++) {
		bool space = strchr(" \t\r\n", *at) != NULL;

		if (!space && gap && text.size > 0)
			buffer_put_byte(&text, ' ');
		if (!space)
			buffer_put_byte(&text, *at);
		gap = space;
	}
	xml_wipe_text(owned);
	xmlFree(owned);
	buffer_put_byte(&text, 0);
	return (char *)text.at;
}

char *xml_text(const xmlNode *element)
{
	return element ? xml_collapse(xmlNodeGetContent(element)) : NULL;
}

bool xml_error(struct error *error, const xmlNode *element, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	char *cause = text_vformat(format, arguments);
	va_end(arguments);
	error_set(error, "%s:%ld: %s", (const char *)element->doc->_private, xmlGetLineNo(element),
		  cause);
	free(cause);
	return false;
}
