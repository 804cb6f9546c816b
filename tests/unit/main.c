/* Prints TAP. CK_RUN_CASE=NAME runs one file's tests, and CK_FORK=no suits a debugger. */
#include <stdlib.h>

#include "suites.h"

static const struct {
	const char *name;
	void (*add)(TCase *cases);
} files[] = {
	{ "text", add_text_tests },
	{ "tlv", add_tlv_tests },
	{ "group", add_group_tests },
	{ "signature", add_signature_tests },
	{ "apdu", add_apdu_tests },
	{ "lds", add_lds_tests },
	{ "mrz", add_mrz_tests },
	{ "pace_libeac", add_pace_libeac_tests },
	{ "sm", add_sm_tests },
	{ "link", add_link_tests },
	{ "recipe", add_recipe_tests },
	{ "file", add_file_tests },
	{ "protocol", add_protocol_tests },
	{ "chip", add_chip_tests },
	{ "rule", add_rule_tests },
	{ "expectation", add_expectation_tests },
	{ "interpreter", add_interpreter_tests },
};

int main(void)
{
	const double timeout_seconds = 600; /* against hangs only; speed is not tested here */
	Suite *suite = suite_create("emrtdtest");

	for (size_t i = 0; i < COUNT_OF(files); i++) {
		TCase *cases = tcase_create(files[i].name);

		tcase_set_timeout(cases, timeout_seconds);
		files[i].add(cases);
		suite_add_tcase(suite, cases);
	}
	fflush(stdout); /* or each forked test would print the skips again */
	SRunner *runner = srunner_create(suite);
	srunner_set_tap(runner, "-");
	srunner_run_all(runner, CK_SILENT);
	int failed = srunner_ntests_failed(runner);
	srunner_free(runner);
	return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
