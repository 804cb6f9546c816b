/*
 * The patterns of --only and --skip: shell patterns, in any letter case. One that matches a whole
 * id means just what it matches. Any other is short, and may leave out the first parts of an id:
 * K_4 stands for ISO7816_K_4. Run folders keep the patterns as typed, so these rules must stay.
 */
#ifndef RESULTS_CASE_PATTERNS_H
#define RESULTS_CASE_PATTERNS_H

#include "base/error.h"
#include "base/text_list.h"

/* Starts zero-initialised, and borrows the patterns. */
struct case_patterns {
	struct text_list whole;
	struct text_list shortened;
};

/*
 * `ids` are those of all the cases to choose from. False if a pattern matches none; `option` names
 * the patterns in that error. The caller frees `patterns` in either case.
 */
bool case_patterns_read(struct case_patterns *patterns, const char *option, struct text_list given,
			struct text_list ids, struct error *error);
void case_patterns_free(struct case_patterns *patterns);

bool case_patterns_match(const struct case_patterns *patterns, const char *id);

/* The end of the id that a short pattern matches, or NULL. */
const char *short_pattern_find(const char *pattern, const char *id);

/*
 * If a short pattern fits ids with different beginnings, its whole forms, such as "LDS_H_1 and
 * ISO7816_H_1", to be freed. NULL for any other pattern.
 */
char *short_pattern_meanings(const char *pattern, struct text_list ids);

#endif
