/* The inputs of tests/fuzz/corpus go through their targets, without libFuzzer. */
#include <stdlib.h>

#include "../../fuzz/fuzz.h"
#include "base/file.h"
#include "suites.h"

START_TEST(a_target_survives_its_corpus)
{
	const struct fuzz_target *target = fuzz_target_at((size_t)_i);
	char *folder = path_of_resource(label_format("tests/fuzz/corpus/%s", target->name).text);
	struct folder_list list = { 0 };
	struct error error;

	ck_assert_msg(folder_list(folder, &list, &error), "%s", error.text);
	ck_assert_uint_gt(list.count, 0);
	target->run(view_of_text(""));
	for (size_t i = 0; i < list.count; i++) {
		char *path = path_join(folder, list.names[i]);

		fuzz_run_file(target, path);
		free(path);
	}
	folder_list_free(&list);
	free(folder);
}
END_TEST

void add_corpus_tests(TCase *cases)
{
	size_t targets = 0;

	while (fuzz_target_at(targets))
		targets++;
	add_test(cases, a_target_survives_its_corpus, targets);
}
