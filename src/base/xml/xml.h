/* Reads the elements and attributes of a loaded XML file. */
#ifndef BASE_XML_XML_H
#define BASE_XML_XML_H

#include <libxml/tree.h>

#include "base/bytes.h"
#include "base/error.h"

/* Elements only. A NULL name matches any; a NULL node gives NULL. */
const xmlNode *xml_child(const xmlNode *parent, const char *name);
const xmlNode *xml_next(const xmlNode *sibling, const char *name);
const char *xml_name(const xmlNode *element);

/* Trimmed, and valid as long as the file is loaded. NULL if the attribute or element is absent. */
const char *xml_attribute(const xmlNode *element, const char *name);

/* True for "yes", "true" and "1". Takes NULL. */
bool xml_is_yes(const char *value);

/* For attributes whose form the schema has checked. */
bool xml_flag(const xmlNode *element, const char *name);
unsigned xml_number(const xmlNode *element, const char *name, unsigned fallback);
uint32_t xml_hex_number(const xmlNode *element, const char *name, uint32_t fallback);

/* The index of the attribute's value in `choices`, which may have gaps; 0 if it is not there. */
size_t xml_choice(const xmlNode *element, const char *name, const char *const *choices,
		  size_t count);

/* The element's text with white space collapsed, or NULL for no element. The caller frees it. */
char *xml_text(const xmlNode *element);

/* The same for a string of libxml2's, which is wiped and freed. */
char *xml_collapse(xmlChar *owned);

/* Takes NULL. */
void xml_wipe_text(xmlChar *text);

/* Like error_set(), with the element's file and line in front. */
bool xml_error(struct error *error, const xmlNode *element, const char *format, ...) PRINTF_LIKE(3);

#endif
