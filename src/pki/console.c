#include "pki/console.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "results/console.h"
#include "results/results.h"

static const char *text_of(const json_t *details, const char *name)
{
	return json_string_value(json_object_get(details, name));
}

static size_t count_of(const json_t *object, const char *name)
{
	return (size_t)json_integer_value(json_object_get(object, name));
}

static void print_heading(const struct subject *subject)
{
	static const char *const facts[] = { "subject", "signer",  "issuer",     "root",
					     "state",   "version", "description" };
	const json_t *details = subject->details;

	text_print_line(stdout, "%s: %s, profile %s (%s)", subject->name, text_of(details, "kind"),
			text_of(details, "profile"),
			json_is_true(json_object_get(details, "detected")) ? "detected" : "given");
	for (size_t i = 0; i < COUNT_OF(facts); i++) {
		if (text_of(details, facts[i]))
			text_print_line(stdout, "  %-11s %s", facts[i], text_of(details, facts[i]));
	}
}

struct row {
	const char *name;
	size_t weight;
	json_t *value;
};

static int compare_rows(const void *first, const void *second)
{
	const struct row *a = first;
	const struct row *b = second;

	if (a->weight != b->weight)
		return (a->weight < b->weight) - (a->weight > b->weight);
	return strcmp(a->name, b->name);
}

/*
 * The members of `table`, by falling `field` (or own value) and then by name. The caller frees
 * them.
 */
static struct row *sorted_rows(json_t *table, const char *field)
{
	struct row *rows = memory_alloc(json_object_size(table), sizeof(*rows));
	size_t count = 0;

	for (void *at = json_object_iter(table); at; at = json_object_iter_next(table, at)) {
		const char *name = json_object_iter_key(at);
		json_t *value = json_object_iter_value(at);

		rows[count++] =
			(struct row){ name, field ? count_of(value, field) : count_of(table, name),
				      value };
	}
	qsort(rows, count, sizeof(*rows), compare_rows);
	return rows;
}

static struct label most_failed(json_t *cases)
{
	struct row *rows = sorted_rows(cases, NULL);
	struct label text = { "" };

	for (size_t i = 0; i < json_object_size(cases) && i < 3; i++)
		text = label_format("%s%s%s (%zu)", text.text, i ? ", " : "", rows[i].name,
				    rows[i].weight);
	free(rows);
	return text;
}

static void print_summaries(json_t *countries, json_t *cases)
{
	struct row *rows = sorted_rows(countries, "none, for the order of the alphabet");

	printf("\nEntries by country  certificates  failing  most failed\n");
	for (size_t i = 0; i < json_object_size(countries); i++)
		text_print_line(stdout, "  %-16s  %12zu  %7zu  %s", rows[i].name,
				count_of(rows[i].value, "certificates"),
				count_of(rows[i].value, "failing"),
				most_failed(json_object_get(rows[i].value, "cases")).text);
	free(rows);
	rows = sorted_rows(cases, "fail");
	printf("\nEntries by case     fail  inconclusive  pass\n");
	for (size_t i = 0; i < json_object_size(cases); i++) {
		if (rows[i].weight + count_of(rows[i].value, "inconclusive") > 0)
			printf("  %-16s  %4zu  %12zu  %4zu\n", rows[i].name, rows[i].weight,
			       count_of(rows[i].value, "inconclusive"),
			       count_of(rows[i].value, "pass"));
	}
	free(rows);
	printf("The verdicts of each entry are shown by --all, and kept by --out or --json.\n");
}

static const char *cause_of(const struct case_result *result)
{
	static const char joint[] = "was not passed: ";
	const char *found =
		result->verdict == VERDICT_INCONCLUSIVE ? strstr(result->reason, joint) : NULL;

	if (result->verdict != VERDICT_INCONCLUSIVE || case_count_findings(result) > 0)
		return NULL;
	return found ? found + strlen(joint) : result->reason;
}

/* One defect can block dozens of cases, so the first of them stands for all. */
static void print_blocked(const struct case_result *cases, size_t count, size_t first)
{
	const char *cause = cause_of(&cases[first]);
	size_t others = 0;

	for (size_t i = 0; i < first; i++) {
		if (text_equal(cause_of(&cases[i]), cause))
			return;
	}
	console_case(stdout, &cases[first]);
	for (size_t i = first + 1; i < count; i++) {
		if (!text_equal(cause_of(&cases[i]), cause))
			continue;
		if (others % 6 == 0)
			printf("%s", others == 0 ? "    and so are" : "\n              ");
		printf(" %s", cases[i].info->id);
		others++;
	}
	if (others > 0)
		putchar('\n');
}

static void print_cases(const struct case_result *cases, size_t count, bool all)
{
	size_t tally[VERDICT_COUNT] = { 0 };

	for (size_t i = 0; i < count; i++) {
		tally[cases[i].verdict]++;
		if (!all && cause_of(&cases[i]))
			print_blocked(cases, count, i);
		else if (all || cases[i].verdict > VERDICT_PASS ||
			 case_count_findings(&cases[i]) > 0)
			console_case(stdout, &cases[i]);
	}
	printf("  %zu pass, %zu fail, %zu inconclusive, %zu not-applicable\n", tally[VERDICT_PASS],
	       tally[VERDICT_FAIL], tally[VERDICT_INCONCLUSIVE], tally[VERDICT_NOT_APPLICABLE]);
}

static void print(const struct results *results, bool all)
{
	size_t next = 0;

	for (size_t i = 0; i < results->subject_count; i++) {
		const struct subject *subject = &results->subjects[i];
		json_t *countries = json_object_get(subject->details, "by_country");
		size_t first = next;

		while (next < results->count && results->cases[next].subject == subject->name)
			next++;
		if (!all && text_of(subject->details, "entry_of"))
			continue;
		if (i > 0)
			putchar('\n');
		print_heading(subject);
		print_cases(results->cases + first, next - first, all);
		if (countries)
			print_summaries(countries, json_object_get(subject->details, "by_case"));
	}
	console_summary(stdout, results);
}

void pki_print_brief(const struct results *results)
{
	print(results, false);
}

void pki_print_all(const struct results *results)
{
	print(results, true);
}
