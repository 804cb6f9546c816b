#include "runner/suite/template.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"

#define ROW "row"
#define ONLY_WITH "only-with"

enum {
	ROW_LIMIT = 1000,
	EXPANDED_SIZE_LIMIT = 8 << 20,
	NODE_COST = 16, /* in bytes, so that elements without text count too */
};

struct expansion {
	const xmlNode *template;
	const xmlNode *row;
	size_t size; /* of all that the file's templates have given so far */
	struct error *error;
};

static bool spend(struct expansion *expansion, size_t size)
{
	expansion->size += size;
	return expansion->size <= EXPANDED_SIZE_LIMIT ||
	       xml_error(expansion->error, expansion->template,
			 "the templates give more than the limit of %d MiB",
			 EXPANDED_SIZE_LIMIT >> 20);
}

/* `value` is NULL if the row lacks a column that another row has. */
static bool look_up(struct expansion *expansion, const xmlNode *element, const char *column,
		    const char **value)
{
	*value = xml_attribute(expansion->row, column);
	if (*value)
		return spend(expansion, NODE_COST + strlen(*value));
	for (const xmlNode *row = xml_child(expansion->template, ROW); row;
	     row = xml_next(row, ROW)) {
		if (!spend(expansion, 1))
			return false;
		if (xml_attribute(row, column))
			return true;
	}
	return xml_error(expansion->error, element, "no row of the template has \"%.40s\"", column);
}

/* Ends `filled` with a zero byte. `is_missing` tells that a column was. */
static bool fill(struct expansion *expansion, const xmlNode *element, const char *text,
		 struct buffer *filled, bool *is_missing)
{
	if (!spend(expansion, NODE_COST + strlen(text)))
		return false;
	for (const char *start; (start = strchr(text, '{'));) {
		const char *end = strchr(start, '}');
		const char *value = NULL;

		if (!end)
			return xml_error(expansion->error, element, "a { has no }");
		struct label column = label_format("%.*s", (int)(end - start - 1), start + 1);
		if (!look_up(expansion, element, column.text, &value))
			return false;
		*is_missing |= !value;
		buffer_put(filled, view_head(view_of_text(text), (size_t)(start - text)));
		buffer_put(filled, view_of_text(value ? value : ""));
		text = end + 1;
	}
	buffer_put(filled, view_of_text(text));
	buffer_put_byte(filled, 0);
	return true;
}

/* One that a missing column leaves empty is left out. */
static bool copy_attribute(struct expansion *expansion, const xmlNode *element, const char *name,
			   xmlNode *copy)
{
	const char *text = xml_attribute(element, name);
	struct buffer filled = { 0 };
	bool is_missing = false;
	bool ok = fill(expansion, element, text ? text : "", &filled, &is_missing);

	if (ok) {
		char *value = xml_collapse(xmlStrdup(filled.at));

		if (*value || !is_missing)
			memory_require(xmlNewProp(copy, (const xmlChar *)name, (xmlChar *)value));
		free(value);
	}
	buffer_free(&filled);
	return ok;
}

static bool copy_text(struct expansion *expansion, const xmlNode *text, xmlNode *parent)
{
	struct buffer filled = { 0 };
	bool is_missing = false;
	bool ok = !text->content ||
		  fill(expansion, text->parent, (const char *)text->content, &filled, &is_missing);

	if (ok && filled.at)
		xmlAddChild(parent, memory_require(xmlNewDocText(parent->doc, filled.at)));
	buffer_free(&filled);
	return ok;
}

/* Without its children. `copy` stays NULL if the element is not for this row. */
static bool copy_element(struct expansion *expansion, xmlNode *element, xmlNode *parent,
			 xmlNode **copy)
{
	const char *column = xml_attribute(element, ONLY_WITH);
	const char *value = NULL;

	if (!spend(expansion, NODE_COST + strlen(xml_name(element))) ||
	    (column && !look_up(expansion, element, column, &value)))
		return false;
	if (column && !value)
		return true;
	*copy = xmlAddChild(parent, memory_require(xmlDocCopyNode(element, element->doc, 0)));
	for (const xmlAttr *each = element->properties; each; each = each->next) {
		const char *name = (const char *)each->name;

		if (!text_equal(name, ONLY_WITH) &&
		    !copy_attribute(expansion, element, name, *copy))
			return false;
	}
	return true;
}

/* Walks through `top` in the order of the file, with `parent` at the same depth in the copy. */
static bool copy_tree(struct expansion *expansion, xmlNode *top, xmlNode *parent)
{
	for (xmlNode *node = top;;) {
		bool is_text = node->type == XML_TEXT_NODE || node->type == XML_CDATA_SECTION_NODE;
		xmlNode *copy = NULL;

		if (!spend(expansion, 1) || (is_text && !copy_text(expansion, node, parent)) ||
		    (node->type == XML_ELEMENT_NODE &&
		     !copy_element(expansion, node, parent, &copy)))
			return false;
		if (copy && node->children) {
			node = node->children;
			parent = copy;
			continue;
		}
		for (; node != top && !node->next; parent = parent->parent)
			node = node->parent;
		if (node == top)
			return true;
		node = node->next;
	}
}

static bool check_form(xmlNode *template, struct error *error)
{
	size_t rows = 0;

	for (const xmlNode *row = xml_child(template, ROW); row; row = xml_next(row, ROW)) {
		if (xml_child(row, NULL))
			return xml_error(error, row, "a <row> has attributes only");
		if (++rows > ROW_LIMIT)
			return xml_error(error, row,
					 "a template has more than the limit of %d rows",
					 ROW_LIMIT);
	}
	if (template->properties)
		return xml_error(error, template, "a <template> has no attributes");
	return (rows > 0 && xmlChildElementCount(template) > rows) ||
	       xml_error(error, template, "a template needs a <row> and a <case>");
}

/* Each element is repeated for all rows before the next one comes. */
static bool expand(struct expansion *expansion, xmlNode *template, xmlNode *results)
{
	bool ok = check_form(template, expansion->error);

	expansion->template = template;
	for (xmlNode *body = xmlFirstElementChild(template); ok && body;
	     body = xmlNextElementSibling(body)) {
		if (text_equal(xml_name(body), ROW))
			continue;
		if (text_equal(xml_name(body), "template"))
			return xml_error(expansion->error, body, "a template cannot hold another");
		for (expansion->row = xml_child(template, ROW); ok && expansion->row;
		     expansion->row = xml_next(expansion->row, ROW))
			ok = copy_tree(expansion, body, results);
	}
	return ok;
}

bool templates_expand(xmlDoc *document, struct error *error)
{
	struct expansion expansion = { .error = error };
	xmlNode *results =
		memory_require(xmlNewDocNode(document, NULL, (const xmlChar *)"results", NULL));
	xmlNode *next = xmlFirstElementChild(xmlDocGetRootElement(document));
	bool ok = true;

	while (ok && next) {
		xmlNode *template = next;

		next = xmlNextElementSibling(next);
		if (!text_equal(xml_name(template), "template"))
			continue;
		ok = expand(&expansion, template, results);
		while (results->children)
			xmlAddPrevSibling(template, results->children);
		xmlUnlinkNode(template);
		xmlFreeNode(template);
	}
	xmlFreeNode(results);
	return ok;
}
