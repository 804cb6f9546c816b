/* Reads a junit.xml of an earlier layout. */
#include <libxml/parser.h>
#include <string.h>

#include "base/memory.h"
#include "base/xml/xml.h"
#include "report/audit/report_check.h"

enum outcome {
	PASSED,
	FAILURE,
	ERROR,
	SKIPPED,
	OUTCOME_COUNT
};

static const struct {
	const char *element;
	const char *attribute;
} names[OUTCOME_COUNT] = {
	[FAILURE] = { "failure", "failures" },
	[ERROR] = { "error", "errors" },
	[SKIPPED] = { "skipped", "skipped" },
};

static const enum outcome outcomes[VERDICT_COUNT] = {
	[VERDICT_NOT_RUN] = SKIPPED,    [VERDICT_NOT_APPLICABLE] = SKIPPED, [VERDICT_PASS] = PASSED,
	[VERDICT_INCONCLUSIVE] = ERROR, [VERDICT_FAIL] = FAILURE,
};

struct counts {
	size_t of[OUTCOME_COUNT];
	size_t tests;
};

static bool has_value(const xmlNode *element, const char *name, const char *wanted)
{
	xmlChar *value = xmlGetNoNsProp(element, (const xmlChar *)name);
	bool same = text_equal((const char *)value, wanted);

	xmlFree(value);
	return same;
}

/* OUTCOME_COUNT for a test with several. */
static enum outcome outcome_of(const xmlNode *test)
{
	enum outcome found = PASSED;

	for (enum outcome outcome = FAILURE; outcome < OUTCOME_COUNT; outcome++) {
		if (xml_child(test, names[outcome].element))
			found = found == PASSED ? outcome : OUTCOME_COUNT;
	}
	return found;
}

/* Only layout 1 counts the skipped tests of the whole. */
static bool is_left_out(const xmlNode *element, enum outcome outcome)
{
	return outcome == SKIPPED && text_equal(xml_name(element), "testsuites") &&
	       !xmlHasProp(element, (const xmlChar *)names[outcome].attribute);
}

static bool check_counts(const xmlNode *element, const struct counts *counts, struct error *error)
{
	bool ok = has_value(element, "tests", label_format("%zu", counts->tests).text);

	for (enum outcome outcome = FAILURE; ok && outcome < OUTCOME_COUNT; outcome++)
		ok = is_left_out(element, outcome) ||
		     has_value(element, names[outcome].attribute,
			       label_format("%zu", counts->of[outcome]).text);
	return ok || error_set(error, "in the counts of line %ld", xmlGetLineNo(element));
}

static void count(struct counts *counts, enum outcome outcome)
{
	counts->of[outcome]++;
	counts->tests++;
}

static bool check_suite(const xmlNode *suite, const struct results *results,
			const struct bucket *cases, struct counts *total, struct error *error)
{
	const xmlNode *test = xml_child(suite, "testcase");
	struct counts counts = { 0 };

	if (!suite || !has_value(suite, "name", cases->name))
		return error_set(error, "in the test suite %s", cases->name);
	for (size_t i = 0; i < cases->count; i++, test = xml_next(test, "testcase")) {
		const struct case_result *result = &results->cases[cases->members[i]];

		if (!test || !has_value(test, "name", result->info->id) ||
		    outcome_of(test) != outcomes[result->verdict] ||
		    (case_count_findings(result) > 0 && !xml_child(test, "system-out")))
			return error_set(error, "in the test %s", result->info->id);
		count(&counts, outcomes[result->verdict]);
		count(total, outcomes[result->verdict]);
	}
	return test ? error_set(error, "in line %ld", xmlGetLineNo(test))
		    : check_counts(suite, &counts, error);
}

/* A run that ended early has one more test, unless a case shows it. */
static bool check_end(const xmlNode *suite, const struct results *results, struct counts *total,
		      struct error *error)
{
	const struct counts one_error = { .of[ERROR] = 1, .tests = 1 };

	if ((error_is_set(&results->stopped) || !results->complete) &&
	    tally_cases(results, NULL).worst <= VERDICT_PASS) {
		if (outcome_of(xml_child(suite, "testcase")) != ERROR ||
		    !check_counts(suite, &one_error, error))
			return error_set(error, "since it hides the early end");
		count(total, ERROR);
		suite = xml_next(suite, "testsuite");
	}
	return !suite || error_set(error, "in line %ld", xmlGetLineNo(suite));
}

bool earlier_junit_check(struct view text, const struct run_record *record, struct error *error)
{
	const struct results *results = record->results;
	xmlDoc *document = xmlReadMemory((const char *)text.at, (int)text.size, NULL, NULL,
					 XML_PARSE_NONET | XML_PARSE_NOERROR | XML_PARSE_NOWARNING |
						 XML_PARSE_BIG_LINES);
	const xmlNode *root =
		document && !document->intSubset ? xmlDocGetRootElement(document) : NULL;
	const xmlNode *suite = xml_child(root, "testsuite");
	struct buckets suites =
		results->subject_count > 1 ? cases_by_subject(results) : cases_by_unit(results);
	struct counts total = { 0 };
	bool ok = root || error_set(error, "since it is not plain XML");

	for (size_t i = 0; ok && i < suites.count; i++, suite = xml_next(suite, "testsuite"))
		ok = check_suite(suite, results, &suites.at[i], &total, error);
	ok = ok && check_end(suite, results, &total, error) && check_counts(root, &total, error);
	buckets_free(&suites);
	xmlFreeDoc(document);
	return ok;
}
