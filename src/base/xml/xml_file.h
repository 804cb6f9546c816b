/* Loads XML that users write: validated, without DTDs, entities or the network. */
#ifndef BASE_XML_XML_FILE_H
#define BASE_XML_XML_FILE_H

#include <libxml/xmlschemas.h>

#include "base/xml/xml.h"

struct xml_file {
	char *path;
	struct buffer source; /* the bytes as read, for the run folder */
	xmlDoc *document;
	const xmlNode *root;
};

/*
 * `resource` names a shipped schema, whose hexBinary attributes may hold spaces and colons here.
 * The limits are 1 MiB and 256 levels of nesting.
 */
bool xml_load(const char *path, const char *resource, struct xml_file *file, struct error *error);

/* Wipes every text, value and comment first, since a statement holds passwords. */
void xml_free(struct xml_file *file);

/*
 * From now on, libxml2 wipes all memory that it frees, and so the copies that it makes while it
 * parses and validates. That holds for the whole process, so only a program's main() calls this.
 */
void xml_wipe_on_free(void);

/* For several files of one schema, which is then compiled once. The caller sets the first three. */
struct xml_schema {
	const char *resource;
	/* Changes the text before it is compiled. May be NULL. */
	bool (*complete)(const char *path, struct buffer *text, struct error *error);
	/* Changes a file's document before it is validated. May be NULL. */
	bool (*expand)(xmlDoc *document, struct error *error);
	struct xml_file file;
	xmlSchema *compiled;
};

bool xml_load_with(const char *path, struct xml_schema *schema, struct xml_file *file,
		   struct error *error);
void xml_schema_free(struct xml_schema *schema);

/* The two halves of xml_load_with(), for text that is no file. `name` stands in for its path. */
bool xml_parse_text(const char *name, struct view text, struct xml_file *file, struct error *error);
bool xml_validate(struct xml_file *file, struct xml_schema *schema, struct error *error);

#endif
