#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/suggestion.h"
#include "results/case_patterns.h"
#include "suites.h"

static const char *id_items[] = { "LDS_E_5",         "LDS_H_1",      "DOC9303_LDS_E_5",
				  "DOC9303_LDS_A_1", "ISO7816_H_1",  "ISO7816_H_11",
				  "ISO7816_I_1",     "ISO7816_II_1", "ISO7816_K_1a",
				  "ISO7816_K_4",     "ISO7816_L_1",  "VDS-Seal-Header-01" };
static const struct text_list ids = { id_items, COUNT_OF(id_items) };

static const struct {
	const char *pattern;
	const char *selected;
	const char *meanings;
} accepted[] = {
	{ "K_4", " ISO7816_K_4", NULL },
	{ "k_*", " ISO7816_K_1a ISO7816_K_4", NULL },
	{ "I_1", " ISO7816_I_1", NULL },
	{ "LDS_A_1", " DOC9303_LDS_A_1", NULL },
	{ "Header-01", " VDS-Seal-Header-01", NULL },
	{ "H_1", " LDS_H_1 ISO7816_H_1", "LDS_H_1 and ISO7816_H_1" },
	{ "H_1*", " LDS_H_1 ISO7816_H_1 ISO7816_H_11", "LDS_H_1* and ISO7816_H_1*" },
	/* What matches a whole id gets no other. */
	{ "LDS_E_5", " LDS_E_5", NULL },
	{ "L*", " LDS_E_5 LDS_H_1", NULL },
	{ "*_H_1", " LDS_H_1 ISO7816_H_1", NULL },
};

START_TEST(a_pattern_selects_whole_ids_or_else_their_ends)
{
	const char *pattern = accepted[_i].pattern;
	struct case_patterns patterns = { 0 };
	struct label selected = { "" };
	struct error error;

	ck_assert(case_patterns_read(&patterns, "--only", (struct text_list){ &pattern, 1 }, ids,
				     &error));
	for (size_t i = 0; i < ids.count; i++) {
		if (case_patterns_match(&patterns, ids.items[i]))
			selected = label_format("%s %s", selected.text, ids.items[i]);
	}
	ck_assert_str_eq(selected.text, accepted[_i].selected);
	char *meanings = short_pattern_meanings(pattern, ids);
	ck_assert_pstr_eq(meanings, accepted[_i].meanings);
	free(meanings);
	case_patterns_free(&patterns);
}
END_TEST

static const struct {
	const char *pattern;
	const char *ending;
} refused[] = {
	{ "1", "their ids" },
	{ "nothing", "their ids" },
	{ "K4", "Did you mean 'ISO7816_K_4'?" },
	{ "K-4", "Did you mean 'ISO7816_K_4'?" },
	{ "ISO7186_K_4", "Did you mean 'ISO7816_K_4'?" },
	{ "K_1", "Did you mean 'ISO7816_K_1a'?" },
	{ "L_11", "Did you mean 'ISO7816_L_1'?" },
	{ "Z_*", "their ids" },
	{ "K", "Did you mean 'ISO7816_K_*'?" },
	{ "ISO781_K_*", "Did you mean 'ISO7816_K_*'?" },
	{ "H", "Did you mean 'LDS_H_*' or 'ISO7816_H_*'?" },
};

START_TEST(a_pattern_without_a_case_gets_the_nearest_ids)
{
	const char *pattern = refused[_i].pattern;
	struct case_patterns patterns = { 0 };
	struct error error;

	ck_assert(!case_patterns_read(&patterns, "--skip", (struct text_list){ &pattern, 1 }, ids,
				      &error));
	assert_contains(error.text, refused[_i].ending);
	ck_assert(!strstr(refused[_i].ending, "their ids") || !strstr(error.text, "Did you"));
	case_patterns_free(&patterns);
}
END_TEST

START_TEST(a_word_of_any_length_is_safe_to_compare)
{
	char word[200] = { 0 };

	for (size_t length = 0; length + 1 < sizeof(word); word[length++] = 'x') {
		struct suggestion suggestion = { .typed = word };

		suggestion_consider(&suggestion, word);
		suggestion_consider(&suggestion, "run");
		ck_assert(suggestion.count == 0 || text_equal(suggestion.nearest[0].text, word));
	}
}
END_TEST

void add_case_patterns_tests(TCase *cases)
{
	add_test(cases, a_pattern_selects_whole_ids_or_else_their_ends, COUNT_OF(accepted));
	add_test(cases, a_pattern_without_a_case_gets_the_nearest_ids, COUNT_OF(refused));
	add_test(cases, a_word_of_any_length_is_safe_to_compare, 1);
}
