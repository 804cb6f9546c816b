#include "runner/suite/suite.h"

#include <stdlib.h>

#include "base/memory.h"
#include "runner/steps/step_type.h"
#include "runner/suite/step_reader.h"

const struct step *step_iterator_next(struct step_iterator *iterator)
{
	const struct command_case *test = iterator->test;

	if (iterator->given < test->given.count)
		return &test->given.each[iterator->given++];
	if (iterator->step == test->steps.count)
		return NULL;
	const struct step *step = &test->steps.each[iterator->step];
	iterator->number = step->number;
	if (iterator->inner < step->session.count)
		return &step->session.each[iterator->inner++];
	iterator->inner = 0;
	iterator->step++;
	return step;
}

static unsigned read_each(const char *words)
{
	static const char *const names[] = { "access-protocol", "pace-info", "3des-key",
					     "ca-info" };
	unsigned each = 0;
	struct label word;

	while (words && text_next_word(&words, &word)) {
		for (size_t i = 0; i < COUNT_OF(names); i++)
			each |= text_equal(word.text, names[i]) ? 1U << i : 0;
	}
	return each;
}

static struct control_use read_use(const xmlNode *element)
{
	return (struct control_use){
		.is_control = text_equal(xml_name(element), "control"),
		.comes_before = text_equal(xml_attribute(element, "when"), "before"),
		.is_fresh = xml_flag(element, "fresh"),
		.on_failure = text_equal(xml_attribute(element, "failure"), "finding")
				      ? CONTROL_FINDING
				      : CONTROL_VOIDS_PASS,
	};
}

/* What depends on the certificate set is checked once that is known. */
static bool check_effects(const xmlNode *element, const struct command_case *test,
			  struct error *error)
{
	const struct features named = features_parse(test->info.profiles);
	struct step_iterator iterator = { .test = test };

	for (const struct step *step; (step = step_iterator_next(&iterator));) {
		const struct step_type *type = step->type;
		enum chip_effect effect = step_effect(step, NULL);

		if (effect != CHIP_EFFECT_NONE && !features_have(&named, type->feature))
			return xml_error(error, element, "a case with <%s> needs the profile %s",
					 type->name, feature_name(type->feature));
		if (effect >= CHIP_EFFECT_COUNTER && !test->info.irreversible)
			return xml_error(error, element,
					 "<%s> may use up a password or change the chip for good, "
					 "so the case needs irreversible=\"true\"",
					 type->name);
	}
	return true;
}

static bool read_case(const xmlNode *element, struct command_case *test, struct error *error)
{
	test->purpose = xml_text(xml_child(element, "purpose"));
	test->reading = xml_text(xml_child(element, "reading"));
	test->info = (struct case_info){
		.id = xml_attribute(element, "id"),
		.standard = xml_attribute(element->parent, "standard"),
		.version = xml_attribute(element, "version"),
		.clause = xml_attribute(element, "clause"),
		.purpose = test->purpose,
		.reading = test->reading,
		.profiles = xml_attribute(element, "profiles"),
		.irreversible = xml_flag(element, "irreversible"),
	};
	test->is_procedure = !text_equal(xml_name(element), "case");
	test->use = read_use(element);
	test->each = read_each(xml_attribute(element, "each"));
	test->control_ids = xml_attribute(element, "controls");
	test->after = xml_attribute(element, "after");
	return steps_read(element, test, error) && check_effects(element, test, error);
}

bool suite_load(const char *path, struct xml_schema *schema, struct suite *suite,
		struct error *error)
{
	*suite = (struct suite){ 0 };
	if (!xml_load_with(path, schema, &suite->file, error))
		return false;
	for (const xmlNode *node = xml_child(suite->file.root, NULL); node;
	     node = xml_next(node, NULL)) {
		suite->cases = memory_grow(suite->cases, suite->count, sizeof(*suite->cases));
		if (!read_case(node, &suite->cases[suite->count++], error))
			return false;
	}
	return true;
}

void suite_free(struct suite *suite)
{
	for (size_t i = 0; i < suite->count; i++) {
		struct command_case *test = &suite->cases[i];

		step_list_free(&test->given);
		step_list_free(&test->steps);
		free(test->purpose);
		free(test->reading);
		free(test->profile_text);
		profile_list_free(&test->profiles);
	}
	free(suite->cases);
	xml_free(&suite->file);
	*suite = (struct suite){ 0 };
}
