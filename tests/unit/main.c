/*
 * Runs the tests of one source file and prints TAP: unit-tests tests/unit/base/test_tlv.c
 * CK_FORK=no suits a debugger.
 */
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

#include "suites.h"

static const struct test_file {
	const char *path;
	void (*add)(TCase *cases);
} files[] = { TEST_FILES };

static size_t reported;

void add_test(TCase *cases, const TTest *test, size_t count)
{
	tcase_add_loop_test(cases, test, 0, (int)count);
}

void add_data_test(TCase *cases, const TTest *test, size_t count)
{
	const char *folder = getenv("EMRTD_TEST_DATA");

	if (folder && *folder) {
		add_test(cases, test, count);
		return;
	}
	for (size_t i = 0; i < count; i++)
		printf("ok %zu - %s # SKIP EMRTD_TEST_DATA is not set\n", ++reported, test->name);
}

/* The driver puts the way to the top of the source before the path. */
static const struct test_file *file_at(const char *path)
{
	for (size_t i = 0; i < COUNT_OF(files); i++)
		if (strstr(path, files[i].path))
			return &files[i];
	return NULL;
}

static double cpu_seconds_of_tests(void)
{
	struct rusage used = { 0 };

	getrusage(RUSAGE_CHILDREN, &used);
	return (double)(used.ru_utime.tv_sec + used.ru_stime.tv_sec) +
	       (double)(used.ru_utime.tv_usec + used.ru_stime.tv_usec) / 1e6;
}

/* The TAP that check itself prints cannot count a skipped test. */
static void report(SRunner *runner)
{
	TestResult **results = srunner_results(runner);

	for (int i = 0; i < srunner_ntests_run(runner); i++)
		printf("%s %zu - line %d\n", tr_rtype(results[i]) == CK_PASS ? "ok" : "not ok",
		       ++reported, tr_lno(results[i]));
	free((void *)results);
	if (reported == 0)
		puts("Bail out! The file adds no test.");
	printf("1..%zu\nDone: %zu tests, %.1f s of CPU\n", reported, reported,
	       cpu_seconds_of_tests());
}

int main(int count, char **arguments)
{
	const double timeout_seconds = 600; /* against hangs only; speed is not tested here */
	const struct test_file *file = count == 2 ? file_at(arguments[1]) : NULL;

	if (!file) {
		fputs("Usage: unit-tests FILE, where FILE is in tests/unit/sources.mk\n"
		      "and defines void add_NAME_tests(TCase *cases)\n",
		      stderr);
		return EXIT_FAILURE;
	}
	Suite *suite = suite_create("emrtdtest");
	TCase *cases = tcase_create(file->path);
	tcase_set_timeout(cases, timeout_seconds);
	file->add(cases);
	suite_add_tcase(suite, cases);
	fflush(stdout); /* or each forked test would print the skips again */

	SRunner *runner = srunner_create(suite);
	srunner_run_all(runner, CK_NORMAL); /* which prints the name and message of each failure */
	report(runner);
	srunner_free(runner);
	return EXIT_SUCCESS; /* any other status would count as one more failure */
}
