#include "runner/suite/schema.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "runner/steps/step_type.h"
#include "runner/suite/template.h"

#define SCHEMA_RESOURCE "suites/suite.xsd"
#define MARK "<!-- \"make schema\" writes the rest from the table of step types. -->"

enum {
	SCHEMA_SIZE_LIMIT = 1 << 20
};

static void put_line(struct buffer *out, int depth, const char *format, ...) PRINTF_LIKE(3);

static void put_line(struct buffer *out, int depth, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	char *line = text_vformat(format, arguments);
	va_end(arguments);
	for (int i = 0; i < depth; i++)
		buffer_put(out, view_of_text("  "));
	buffer_put(out, view_of_text(line));
	buffer_put_byte(out, '\n');
	free(line);
}

static void put_attribute(struct buffer *out, const struct step_attribute *attribute)
{
	const char *use = attribute->is_required ? " use=\"required\"" : "";
	const char *choices = attribute->choices;
	struct label choice;

	if (!choices) {
		put_line(out, 5, "<xs:attribute name=\"%s\" type=\"%s\"%s/>", attribute->name,
			 attribute->type, use);
		return;
	}
	put_line(out, 5, "<xs:attribute name=\"%s\"%s>", attribute->name, use);
	put_line(out, 6, "<xs:simpleType><xs:restriction base=\"xs:token\">");
	while (text_next_word(&choices, &choice))
		put_line(out, 7, "<xs:enumeration value=\"%s\"/>", choice.text);
	put_line(out, 6, "</xs:restriction></xs:simpleType>");
	put_line(out, 5, "</xs:attribute>");
}

static const char *base_of(const struct step_type *type)
{
	if (type->establish)
		return "Precondition";
	if (type->starts_session)
		return "Reset";
	return type->build ? "Command" : "Step";
}

static void put_element(struct buffer *out, const struct step_type *type)
{
	if (!type->attributes) {
		put_line(out, 3, "<xs:element name=\"%s\" type=\"%s\"/>", type->name,
			 base_of(type));
		return;
	}
	put_line(out, 3, "<xs:element name=\"%s\">", type->name);
	put_line(out, 4, "<xs:complexType><xs:complexContent><xs:extension base=\"%s\">",
		 base_of(type));
	for (const struct step_attribute *each = type->attributes; each->name; each++)
		put_attribute(out, each);
	put_line(out, 4, "</xs:extension></xs:complexContent></xs:complexType>");
	put_line(out, 3, "</xs:element>");
}

static const char *group_of(const struct step_type *type)
{
	if (!type->establish)
		return "Steps";
	return type->precedes_reset ? "BeforeReset" : "Session";
}

static void put_group(struct buffer *out, const char *name)
{
	buffer_put_byte(out, '\n');
	put_line(out, 1, "<xs:group name=\"%s\">", name);
	put_line(out, 2, "<xs:choice>");
	for (size_t i = 0; step_type_at(i); i++) {
		if (text_equal(group_of(step_type_at(i)), name))
			put_element(out, step_type_at(i));
	}
	put_line(out, 2, "</xs:choice>");
	put_line(out, 1, "</xs:group>");
}

static bool complete(const char *path, struct buffer *text, struct error *error)
{
	buffer_put_byte(text, 0);
	const char *mark = strstr((const char *)text->at, MARK);

	if (!mark)
		return error_set(
			error, "%s is not the schema of this release; check EMRTD_DATA_DIR", path);
	buffer_truncate(text, (size_t)(mark - (const char *)text->at) + strlen(MARK));
	buffer_put_byte(text, '\n');
	put_group(text, "BeforeReset");
	put_group(text, "Session");
	put_group(text, "Steps");
	put_line(text, 0, "</xs:schema>");
	return true;
}

struct xml_schema suite_schema(void)
{
	return (struct xml_schema){ .resource = SCHEMA_RESOURCE,
				    .complete = complete,
				    .expand = templates_expand };
}

bool suite_schema_text(struct buffer *text, struct error *error)
{
	char *path = path_of_resource(SCHEMA_RESOURCE);
	bool ok = file_read(path, SCHEMA_SIZE_LIMIT, text, error) && complete(path, text, error);

	free(path);
	return ok;
}
