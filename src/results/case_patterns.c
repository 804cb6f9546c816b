#include "results/case_patterns.h"

#include <stdlib.h>
#include <string.h>

#include "base/suggestion.h"
#include "results/buckets.h"

#define SEPARATORS "_-"

/* What follows the next separator, or NULL. */
static const char *next_part(const char *id)
{
	const char *separator = strpbrk(id, SEPARATORS);

	return separator ? separator + 1 : NULL;
}

static bool matches(const char *pattern, const char *text)
{
	return text_matches(text, pattern, PATTERN_ANY_CASE);
}

/* A number alone would mean a case of every unit, so the end has two parts at least. */
const char *short_pattern_find(const char *pattern, const char *id)
{
	for (const char *end = next_part(id); end && next_part(end); end = next_part(end)) {
		if (matches(pattern, end))
			return end;
	}
	return NULL;
}

static bool is_whole(const char *pattern, struct text_list ids)
{
	for (size_t i = 0; i < ids.count; i++) {
		if (matches(pattern, ids.items[i]))
			return true;
	}
	return false;
}

static bool fits_an_end(const char *pattern, struct text_list ids)
{
	for (size_t i = 0; i < ids.count; i++) {
		if (short_pattern_find(pattern, ids.items[i]))
			return true;
	}
	return false;
}

/* "ISO7816_K_*" for "ISO7816_K_4". */
static struct label unit_pattern(const char *id)
{
	const char *number = id;

	while (next_part(number))
		number = next_part(number);
	return label_format("%.*s*", (int)(number - id), id);
}

static bool is_known(const char *pattern, struct text_list ids)
{
	return is_whole(pattern, ids) || fits_an_end(pattern, ids);
}

static void consider_each_end(struct suggestion *suggestion, const char *name)
{
	for (const char *end = name; next_part(end); end = next_part(end))
		suggestion_consider_as(suggestion, name, end);
}

/* One letter away from a unit's name is every other unit, which helps nobody. */
static bool suggest_unit(const char *pattern, struct text_list ids, struct error *error)
{
	struct suggestion suggestion = { .typed = pattern };
	bool is_worth_it = strlen(pattern) > strlen("K_*") || is_known(pattern, ids);

	for (size_t i = 0; is_worth_it && i < ids.count; i++)
		consider_each_end(&suggestion, unit_pattern(ids.items[i]).text);
	return suggestion_append(&suggestion, error);
}

/* If the unit exists, the slip is taken to be in the number. */
static bool suggest_case(const char *pattern, struct text_list ids, struct error *error)
{
	struct suggestion suggestion = { .typed = pattern };
	struct label unit = unit_pattern(pattern);
	bool has_unit = is_known(unit.text, ids);

	for (size_t i = 0; i < ids.count; i++) {
		const char *id = ids.items[i];

		if (!has_unit || matches(unit.text, id) || short_pattern_find(unit.text, id))
			consider_each_end(&suggestion, id);
	}
	return suggestion_append(&suggestion, error);
}

static bool suggest(const char *pattern, struct text_list ids, struct error *error)
{
	struct label as_unit = label_format("%s_*", pattern);

	if (is_known(as_unit.text, ids))
		return suggest_unit(as_unit.text, ids, error);
	return (strchr(pattern, '*') ? suggest_unit : suggest_case)(pattern, ids, error);
}

/* A mistyped --skip must not let a case run that was meant to be spared. */
bool case_patterns_read(struct case_patterns *patterns, const char *option, struct text_list given,
			struct text_list ids, struct error *error)
{
	for (size_t i = 0; i < given.count; i++) {
		const char *pattern = given.items[i];

		if (is_whole(pattern, ids)) {
			text_list_add(&patterns->whole, pattern);
		} else if (fits_an_end(pattern, ids)) {
			text_list_add(&patterns->shortened, pattern);
		} else {
			error_set(error,
				  "%s '%s' matches no case; 'emrtdtest list' shows their ids",
				  option, pattern);
			return suggest(pattern, ids, error);
		}
	}
	return true;
}

void case_patterns_free(struct case_patterns *patterns)
{
	text_list_free(&patterns->whole);
	text_list_free(&patterns->shortened);
}

bool case_patterns_match(const struct case_patterns *patterns, const char *id)
{
	for (size_t i = 0; i < patterns->shortened.count; i++) {
		if (short_pattern_find(patterns->shortened.items[i], id))
			return true;
	}
	return patterns_match(patterns->whole, id);
}

char *short_pattern_meanings(const char *pattern, struct text_list ids)
{
	struct buckets beginnings = { 0 };
	char *meanings = NULL;

	if (is_whole(pattern, ids))
		return NULL;
	for (size_t i = 0; i < ids.count; i++) {
		const char *id = ids.items[i];
		const char *end = short_pattern_find(pattern, id);

		if (end)
			buckets_add(&beginnings, label_format("%.*s", (int)(end - id), id).text, i);
	}
	for (size_t i = 0; beginnings.count > 1 && i < beginnings.count; i++) {
		const char *joint = i + 1 == beginnings.count ? " and " : ", ";
		char *longer = text_format("%s%s%s%s", meanings ? meanings : "",
					   meanings ? joint : "", beginnings.at[i].name, pattern);

		free(meanings);
		meanings = longer;
	}
	buckets_free(&beginnings);
	return meanings;
}
