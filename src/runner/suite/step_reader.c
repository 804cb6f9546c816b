#include "runner/suite/step_reader.h"

#include "base/memory.h"
#include "runner/steps/step_type.h"
#include "runner/suite/edit_reader.h"

static struct step *add_step(struct step_list *list, const struct step_type *type)
{
	list->each = memory_grow(list->each, list->count, sizeof(*list->each));
	list->each[list->count].type = type;
	return &list->each[list->count++];
}

static bool parse(const xmlNode *element, struct step *step, struct error *error)
{
	return !step->type->parse || step->type->parse(element, step, error);
}

/*
 * Later in a case, what comes before its power cycle is done, and its trust point may be another.
 */
static bool read_preconditions(const xmlNode *parent, bool is_later, struct step_list *list,
			       struct error *error)
{
	for (const xmlNode *node = xml_child(parent, NULL); node; node = xml_next(node, NULL)) {
		const struct step_type *type = step_type_find(xml_name(node), true);

		if (is_later && type->precedes_reset)
			continue;
		if (step_list_find(list, type->name))
			return xml_error(error, node, "<%s> stands twice among the preconditions",
					 type->name);
		struct step *step = add_step(list, type);
		if (!parse(node, step, error))
			return false;
		if (is_later && text_equal(type->name, "read-trust-points"))
			step->inputs.certificates[0] = NULL;
	}
	return true;
}

static void read_common(const xmlNode *element, struct step *step)
{
	static const char *const conditions[] = {
		[STEP_IF_PREVIOUS_PROTECTED] = "previous-protected",
		[STEP_IF_PREVIOUS_UNPROTECTED] = "previous-unprotected",
		[STEP_IF_PREVIOUS_SUCCEEDED] = "previous-succeeded",
	};
	static const char *const keys[] = { [KEYS_OLD] = "old", [KEYS_NEW] = "new" };
	enum answer_form form = step->type->follows_channel ? ANSWER_AS_SENT : ANSWER_PROTECTED;

	step->number = xml_number(element, "n", 0);
	step->condition =
		(enum step_condition)xml_choice(element, "if", conditions, COUNT_OF(conditions));
	step->error_skips_rest = xml_attribute(element, "skip-rest") != NULL;
	step->plain = xml_attribute(element, "send") != NULL;
	step->keys = (enum session_keys)xml_choice(element, "keys", keys, COUNT_OF(keys));
	expectation_read(element, step->plain ? ANSWER_PLAIN : form, &step->expectation);
}

static bool check_number(const xmlNode *element, const struct step *step, struct command_case *test,
			 struct error *error)
{
	unsigned previous = test->info.steps;

	if (step->type->starts_session && !xml_attribute(element, "n"))
		return true;
	test->info.steps = step->number;
	return (step->number > 0 && (step->number == previous || step->number == previous + 1)) ||
	       xml_error(error, element, "step %u cannot follow step %u", step->number, previous);
}

static bool read_step(const xmlNode *element, const struct step_type *type,
		      struct command_case *test, struct error *error)
{
	struct step *step = add_step(&test->steps, type);

	read_common(element, step);
	if (xml_attribute(element, "object-start") && !step->expectation.object)
		return xml_error(error, element, "object-start needs data-object");
	if (!check_number(element, step, test, error) || !parse(element, step, error))
		return false;
	if (!type->starts_session)
		return edits_read(element, step, error);
	const xmlNode *session =
		xml_child(element, NULL) ? element : xml_child(element->parent, "given");
	return read_preconditions(session, true, &step->session, error);
}

bool steps_read(const xmlNode *element, struct command_case *test, struct error *error)
{
	if (!read_preconditions(xml_child(element, "given"), false, &test->given, error))
		return false;
	for (const xmlNode *node = xml_child(element, NULL); node; node = xml_next(node, NULL)) {
		const struct step_type *type = step_type_find(xml_name(node), false);

		if (type && !read_step(node, type, test, error))
			return false;
	}
	return test->info.steps > 0 || xml_error(error, element, "a case needs a numbered step");
}
