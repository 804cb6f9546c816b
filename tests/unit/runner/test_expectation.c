#include "runner/suite/expectation.h"
#include "suites.h"

static bool meets(const struct expectation *expectation, uint16_t status,
		  enum protection protection, const char *data)
{
	struct response response = { .status = status, .protection = protection };

	buffer_put(&response.data, hex(data));
	bool met = expectation_met(expectation, &response, true);
	buffer_free(&response.data);
	return met;
}

START_TEST(a_checking_error_is_67_to_6f_and_carries_no_data)
{
	const struct expectation refusal = { .checking_error = true, .form = ANSWER_PROTECTED };

	for (unsigned sw1 = 0; sw1 < 256; sw1++)
		ck_assert(meets(&refusal, (uint16_t)(sw1 << 8 | 0x82), PROTECTION_VALID, "") ==
			  (sw1 >= 0x67 && sw1 <= 0x6F));
	ck_assert(!meets(&refusal, 0x6982, PROTECTION_VALID, "63"));
}
END_TEST

START_TEST(the_form_of_the_answer_counts)
{
	/* By form: a protected error, a plain error, a protected success, a plain success. */
	static const bool allowed[][4] = {
		[ANSWER_PROTECTED] = { true, false, true, false },
		[ANSWER_PLAIN] = { false, true, false, true },
		[ANSWER_ERRORS_EITHER_WAY] = { true, true, true, false },
	};
	const struct expectation any = { .statuses = { 0x9000 },
					 .status_count = 1,
					 .checking_error = true,
					 .form = (enum answer_form)(ANSWER_PROTECTED + _i) };

	for (size_t i = 0; i < 4; i++)
		ck_assert(meets(&any, i < 2 ? 0x6988 : 0x9000,
				i % 2 ? PROTECTION_NONE : PROTECTION_VALID,
				"") == allowed[any.form][i]);
	ck_assert(!meets(&any, 0x6988, PROTECTION_BROKEN, ""));
}
END_TEST

START_TEST(data_must_have_its_size_start_and_tag)
{
	struct expectation data = { .statuses = { 0x9000 },
				    .status_count = 1,
				    .form = ANSWER_PROTECTED,
				    .has_size = true,
				    .size = 3,
				    .object = 0x53 };

	ck_assert(meets(&data, 0x9000, PROTECTION_VALID, "530142"));
	ck_assert(!meets(&data, 0x9000, PROTECTION_VALID, "53024200"));
	ck_assert(!meets(&data, 0x9000, PROTECTION_VALID, "420142"));
	buffer_put(&data.start, hex("530163"));
	ck_assert(!meets(&data, 0x9000, PROTECTION_VALID, "530142"));
	expectation_free(&data);
}
END_TEST

void add_expectation_tests(TCase *cases)
{
	add_test(cases, a_checking_error_is_67_to_6f_and_carries_no_data, 1);
	add_test(cases, the_form_of_the_answer_counts, 3);
	add_test(cases, data_must_have_its_size_start_and_tag, 1);
}
