#include "base/suggestion.h"

#include <string.h>

enum {
	LONGEST_WORD = 63,
	LETTERS_PER_SLIP = 3,
	MOST_SLIPS = 3,
	SHORTEST_ABBREVIATION = 3,
};

/* The letter case and the kind of separator count as no slip. */
static int folded(char letter)
{
	if (letter == '-' || letter == ' ')
		return '_';
	return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
}

static size_t least(size_t a, size_t b)
{
	return a < b ? a : b;
}

/* How many letters are added, left out, changed, or swapped with their neighbour. */
static size_t count_slips(const char *a, const char *b)
{
	size_t table[LONGEST_WORD + 1][LONGEST_WORD + 1];
	size_t slips = 0;

	for (size_t i = 0, rows = strlen(a); i <= rows; i++) {
		for (size_t j = 0, columns = strlen(b); j <= columns; j++) {
			slips = i + j;
			if (i > 0 && j > 0)
				slips = least(least(table[i - 1][j], table[i][j - 1]) + 1,
					      table[i - 1][j - 1] +
						      (folded(a[i - 1]) != folded(b[j - 1])));
			if (i > 1 && j > 1 && folded(a[i - 1]) == folded(b[j - 2]) &&
			    folded(a[i - 2]) == folded(b[j - 1]))
				slips = least(slips, table[i - 2][j - 2] + 1);
			table[i][j] = slips;
		}
	}
	return slips;
}

static void keep(struct suggestion *suggestion, const char *name, size_t distance)
{
	if (suggestion->count == 0 || distance < suggestion->distance)
		*suggestion =
			(struct suggestion){ .typed = suggestion->typed, .distance = distance };
	if (distance > suggestion->distance || suggestion->count == MOST_SUGGESTIONS)
		return;
	for (size_t i = 0; i < suggestion->count; i++) {
		if (text_equal(suggestion->nearest[i].text, name))
			return;
	}
	suggestion->nearest[suggestion->count++] = label_format("%s", name);
}

void suggestion_consider_as(struct suggestion *suggestion, const char *name, const char *spelling)
{
	size_t length = strlen(suggestion->typed);

	if (length > LONGEST_WORD || strlen(spelling) > LONGEST_WORD)
		return;
	size_t slips = count_slips(suggestion->typed, spelling);
	bool is_abbreviated = length >= SHORTEST_ABBREVIATION &&
			      text_starts_any_case(view_of_text(spelling), suggestion->typed);

	/* Counted in halves, so that an abbreviation comes between no slip and one. */
	if (is_abbreviated && slips > 0)
		keep(suggestion, name, 1);
	else if (slips <= least((length + 1) / LETTERS_PER_SLIP, MOST_SLIPS))
		keep(suggestion, name, 2 * slips);
}

void suggestion_consider(struct suggestion *suggestion, const char *name)
{
	suggestion_consider_as(suggestion, name, name);
}

bool suggestion_append(const struct suggestion *suggestion, struct error *error)
{
	for (size_t i = 0; i < suggestion->count; i++) {
		bool is_last = i + 1 == suggestion->count;
		const char *joint = is_last ? " or" : ",";

		error_set(error, "%s%s '%s'%s", error->text, i == 0 ? ". Did you mean" : joint,
			  suggestion->nearest[i].text, is_last ? "?" : "");
	}
	return false;
}
