#include "runner/steps/step_type.h"
#include "suites.h"

START_TEST(each_type_declares_its_effect_and_is_of_one_kind)
{
	size_t count = 0;

	for (const struct step_type *type; (type = step_type_at(count)); count++) {
		bool is_numbered = type->build || type->run;

		ck_assert_msg(type->effect >= CHIP_EFFECT_NONE &&
				      type->effect <= CHIP_EFFECT_PERMANENT,
			      "<%s> declares no effect", type->name);
		ck_assert_msg(is_numbered != (type->establish != NULL),
			      "<%s> is a step or a precondition", type->name);
		ck_assert_msg(type->build || (!type->send && !type->receive),
			      "<%s> builds no command", type->name);
		ck_assert_msg(step_type_find(type->name, !is_numbered) == type, "<%s> stands twice",
			      type->name);
	}
	ck_assert_uint_gt(count, 0);
}
END_TEST

/* The engine keeps the ledger around commands only. */
START_TEST(what_outlives_a_session_is_a_command_or_for_a_card_with_its_own_ledger)
{
	for (size_t i = 0; step_type_at(i); i++) {
		const struct step_type *type = step_type_at(i);

		ck_assert_msg(type->effect <= CHIP_EFFECT_SESSION || type->build ||
				      type->feature != FEATURE_NONE,
			      "<%s> would change a chip off the record", type->name);
	}
}
END_TEST

void add_step_types_tests(TCase *cases)
{
	add_test(cases, each_type_declares_its_effect_and_is_of_one_kind, 1);
	add_test(cases, what_outlives_a_session_is_a_command_or_for_a_card_with_its_own_ledger, 1);
}
