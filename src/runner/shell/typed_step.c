#include "runner/shell/typed_step.h"

#include <string.h>

#include "base/memory.h"
#include "base/xml/xml.h"
#include "runner/shell/syntax.h"
#include "runner/steps/step_type.h"
#include "runner/suite/references.h"
#include "runner/suite/step_reader.h"

#define SOURCE_NAME "typed"
#define GIVEN "given"
#define ANY_ANSWER "9000 6282 refusal"

bool typed_step_is_known(const char *name)
{
	return step_type_find(name, false) || step_type_find(name, true) || text_equal(name, GIVEN);
}

static void set_default(xmlNode *element, const char *name, const char *value)
{
	if (!xmlHasProp(element, (const xmlChar *)name))
		memory_require(xmlSetProp(element, (const xmlChar *)name, (const xmlChar *)value));
}

static xmlNode *add_child(xmlNode *parent, const char *name)
{
	return memory_require(xmlNewChild(parent, NULL, (const xmlChar *)name, NULL));
}

static bool needs_expectation(const struct step_type *type)
{
	for (const struct step_attribute *each = type->attributes; each && each->name; each++) {
		if (text_equal(each->name, "expect"))
			return true;
	}
	return type->build != NULL;
}

/* Makes the document a suite with one empty case, which it returns. */
static xmlNode *make_suite(struct xml_file *file)
{
	xmlNode *suite =
		memory_require(xmlNewDocNode(file->document, NULL, (const xmlChar *)"suite", NULL));
	xmlNode *test = add_child(suite, "case");

	xmlDocSetRootElement(file->document, suite);
	file->root = suite;
	set_default(suite, "format", "1");
	set_default(suite, "standard", SOURCE_NAME);
	set_default(test, "id", SOURCE_NAME);
	add_child(test, "purpose");
	return test;
}

/* Gives the element what a suite demands and a person need not type. Returns its case. */
static const xmlNode *complete(const struct typed_step_source *source, struct typed_step *typed)
{
	xmlNode *element = xmlDocGetRootElement(typed->file.document);
	const struct step_type *type = step_type_find(xml_name(element), false);
	xmlNode *test = make_suite(&typed->file);

	typed->is_given = text_equal(xml_name(element), GIVEN);
	typed->has_expectation = xmlHasProp(element, (const xmlChar *)"expect") != NULL;
	typed->has_form = xmlHasProp(element, (const xmlChar *)"answer") != NULL;
	xmlAddChild(type || typed->is_given ? test : add_child(test, GIVEN), element);
	if (!type) /* a case needs a step, but this one is not run */
		set_default(add_child(test, "reset"), "n", "1");
	else
		set_default(element, "n", label_format("%u", source->number).text);
	if (type && needs_expectation(type))
		set_default(element, "expect", ANY_ANSWER);
	if (source->is_plain)
		set_default(element, "send", "plain");
	return test;
}

static bool read_element(const struct typed_step_source *source, struct typed_step *typed,
			 struct error *error)
{
	const xmlNode *element = typed->file.root;

	if (!typed_step_is_known(xml_name(element)))
		return error_set(error, "there is no step <%s>; 'help' lists them",
				 xml_name(element));
	const xmlNode *test = complete(source, typed);
	if (!xml_validate(&typed->file, source->schema, error))
		return false;
	typed->test.info =
		(struct case_info){ .id = SOURCE_NAME, .steps = xml_number(element, "n", 1) };
	if (!steps_read(test, &typed->test, error))
		return false;
	if (step_type_find(xml_name(element), false))
		typed->step = &typed->test.steps.each[0];
	return references_resolve(source->catalogue, &typed->test, error);
}

bool typed_step_read(const struct typed_step_source *source, struct typed_step *typed,
		     struct error *error)
{
	struct buffer xml = { 0 };

	*typed = (struct typed_step){ 0 };
	bool ok = syntax_to_xml(source->line, &xml, error) &&
		  xml_parse_text(SOURCE_NAME, buffer_view(&xml), &typed->file, error) &&
		  read_element(source, typed, error);
	buffer_free(&xml);

	/* The shell names the line itself. */
	if (!ok && text_starts_any_case(view_of_text(error->text), SOURCE_NAME ":"))
		error_set(error, "%s", error->text + strcspn(error->text, " ") + 1);
	return ok;
}

void typed_step_free(struct typed_step *typed)
{
	step_list_free(&typed->test.given);
	step_list_free(&typed->test.steps);
	xml_free(&typed->file);
}
