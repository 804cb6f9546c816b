/*
 * Turns emrtdtest into a later release, for tests/e2e/test_later_release.py. The linker's --wrap
 * sends the program's calls through these functions.
 *
 * It has other words, a new event, new fields, another order, another layout of the reports, and a
 * stricter LDS_F_1. In the segments that the patterns of LATER_CASES name, it sends one more
 * command after each power cycle. With LATER_CHECK, it has one more check before a run. It declares
 * all that, unless LATER_UNDECLARED is set.
 */
#include <stdlib.h>

#include "base/memory.h"
#include "base/text_list.h"
#include "formats/iso7816/apdu.h"
#include "report/record.h"
#include "report/results_json.h"
#include "rules/rule.h"
#include "runner/engine/changes.h"
#include "runner/sample/inventory.h"
#include "runner/suite/catalogue.h"
#include "terminal/terminal.h"

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names */
#define WRAPPED(type, name, ...)                                                                   \
	type __real_##name(__VA_ARGS__);                                                           \
	type __wrap_##name(__VA_ARGS__);                                                           \
	type __wrap_##name(__VA_ARGS__)

static bool sends_more;

WRAPPED(const struct engine_change *, engine_change_after, size_t revision)
{
	static const struct engine_change changes[] = {
		{ .cases = "*", .kind = OTHER_SEQUENCE, .why = "a challenge is asked for first" },
		{ "LDS_F_1", OTHER_VERDICTS, VERDICT_PASS, VERDICT_FAIL,
		  "the rule was too lenient" },
	};
	static const struct engine_change words = { .cases = "*", .kind = OTHER_WORDS };
	size_t first = 0;

	while (__real_engine_change_after(first))
		first++;
	if (revision < first)
		return __real_engine_change_after(revision);
	if (getenv("LATER_UNDECLARED"))
		return revision == first ? &words : NULL;
	return revision - first < COUNT_OF(changes) ? &changes[revision - first] : NULL;
}

WRAPPED(void, trace_move, struct trace *trace, struct trace_place place)
{
	const char *patterns = getenv("LATER_CASES");
	struct label word;

	sends_more = false;
	while (patterns && place.case_id && text_next_word(&patterns, &word)) {
		const char *pattern = word.text;

		sends_more |= patterns_match((struct text_list){ &pattern, 1 }, place.case_id);
	}
	__real_trace_move(trace, place);
}

WRAPPED(bool, link_power_cycle, struct link *link, struct error *error)
{
	struct buffer response = { 0 };
	bool ok = __real_link_power_cycle(link, error);

	trace_event(link->trace, "field-strength", json_pack("{si}", "percent", 100));
	if (ok && sends_more)
		ok = link_exchange(link, BYTES(0, INS_GET_CHALLENGE, 0, 0, 8), NO_BYTES, &response,
				   error);
	buffer_free(&response);
	return ok;
}

WRAPPED(struct inventory *, inventory_take, struct sample *sample)
{
	struct inventory *inventory = __real_inventory_take(sample);

	if (getenv("LATER_CHECK"))
		terminal_reset(&sample->terminal);
	return inventory;
}

WRAPPED(void, trace_defer, struct trace *trace, const char *name, json_t *fields)
{
	if (text_equal(name, "step"))
		json_put_count(fields, "attempt", 1);
	__real_trace_defer(trace, name, fields);
}

WRAPPED(struct label, response_label, const struct response *response)
{
	return label_format("the answer %s", __real_response_label(response).text);
}

WRAPPED(void, rule_apply, const struct rule *rule, const struct rule_input *input,
	struct case_result *result)
{
	__real_rule_apply(rule, input, result);
	if (text_equal(rule->info.id, "LDS_F_1"))
		case_conclude(result, VERDICT_FAIL, "no EF.CVCA is good enough");
}

WRAPPED(json_t *, results_facts, const struct results *results, const struct ics *ics,
	const struct link *link, json_t *particulars)
{
	json_t *facts = __real_results_facts(results, ics, link, particulars);

	json_put_count(facts, "field_strength", 100);
	return facts;
}

/* An order that no plan describes. */
WRAPPED(bool, catalogue_load, struct catalogue *catalogue, const struct catalogue_source *source,
	struct error *error)
{
	bool ok = __real_catalogue_load(catalogue, source, error);
	const struct entry *found = catalogue_entry(catalogue, "ISO7816_L_1");

	if (ok && found && !getenv("LATER_UNDECLARED")) {
		struct entry *first = &catalogue->entries[found - catalogue->entries];
		const struct entry second = first[1];

		first[1] = *first;
		*first = second;
		catalogue_link_prerequisites(catalogue);
	}
	return ok;
}

WRAPPED(size_t, report_layout, void)
{
	return __real_report_layout() + 1;
}

WRAPPED(void, html_print, FILE *out, const struct run_record *record)
{
	__real_html_print(out, record);
	fputs("<!-- another layout -->\n", out);
}

WRAPPED(void, junit_print, FILE *out, const struct run_record *record)
{
	__real_junit_print(out, record);
	fputs("<!-- another layout -->\n", out);
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
