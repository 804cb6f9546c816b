#include "report/certifier/conformity.h"

#include <stdlib.h>

#include "results/buckets.h"
#include "rules/rule.h"

static const char decision_rule[] =
	"A case passes only if each of its steps has an expected result; no measurement "
	"uncertainty applies. Conformity is confirmed only if every applicable case has passed. "
	"Findings, comments and accepted deviations change no verdict.";

static json_t *standards_json(const struct results *results)
{
	struct buckets standards = { 0 };
	json_t *list = json_array();

	for (size_t i = 0; i < results->count; i++) {
		const char *standard = results->cases[i].info->standard;

		if (standard && *standard)
			buckets_add(&standards, standard, i);
	}
	for (size_t i = 0; i < standards.count; i++)
		json_append(list, json_text(standards.at[i].name));
	buckets_free(&standards);
	return list;
}

/* Empty if nothing speaks against conformity. */
static struct label find_doubt(const struct results *results)
{
	size_t open = results_count(results, VERDICT_INCONCLUSIVE) +
		      results_count(results, VERDICT_NOT_RUN);

	if (!results->complete || error_is_set(&results->stopped))
		return label_format("the run ended early");
	if (open > 0)
		return label_format("%zu of %zu cases %s inconclusive or not run", open,
				    results->count, open == 1 ? "is" : "are");
	if (results_count(results, VERDICT_PASS) == 0)
		return label_format("no case was judged");
	return label_format("%s",
			    results->is_on_draft ? "the statement is an unconfirmed draft" : "");
}

static bool has_undecided_control(const struct case_result *result)
{
	for (size_t i = 0; i < result->control_count; i++) {
		if (result->controls[i].outcome == CONTROL_UNDECIDED)
			return true;
	}
	return false;
}

/* Takes over `words`, and adds what weakens the passes without changing them. */
static json_t *with_reservations(char *words, const struct results *results)
{
	size_t findings = results_count_findings(results);
	struct buffer text = { 0 };
	size_t count = 0;

	buffer_put(&text, view_of_text(words));
	for (size_t i = 0; i < results->count; i++) {
		const struct case_result *result = &results->cases[i];

		if (result->verdict != VERDICT_PASS || !has_undecided_control(result))
			continue;
		buffer_put(&text,
			   view_of_text(count++ ? ", "
						: " These passes rest on weaker evidence, since a "
						  "control could not be carried out: "));
		buffer_put(&text, view_of_text(result->info->id));
	}
	buffer_put(&text, view_of_text(count ? "." : ""));
	if (findings > 0)
		buffer_put(&text,
			   view_of_text(label_format(" Findings beyond the printed steps: %zu.",
						     findings)
						.text));
	buffer_put_byte(&text, 0);
	json_t *statement = json_text((const char *)text.at);
	buffer_free(&text);
	free(words);
	return statement;
}

json_t *conformity_json(const struct results *results, bool is_simulated, const char *doubt)
{
	const char *item = is_simulated ? "The simulated chip" : "The tested item";
	size_t failed = results_count(results, VERDICT_FAIL);
	struct label own_doubt = find_doubt(results);
	char *note = conformity_version_note(results);
	const char *result = "conforms";
	char *words = NULL;

	if (failed > 0) {
		result = "does-not-conform";
		words = text_format("%s does not conform: it failed %zu of the %zu cases.", item,
				    failed, results->count);
	} else if (*own_doubt.text || doubt) {
		result = "undecided";
		words = text_format("Conformity is not confirmed: no case failed, but %s.",
				    *own_doubt.text ? own_doubt.text : doubt);
	} else {
		words = text_format("%s conforms to the standards of this report, as far as its "
				    "cases test them: it passed all %zu that apply to it.%s",
				    item, results_count(results, VERDICT_PASS),
				    is_simulated ? " This says nothing about a physical sample."
						 : "");
	}
	json_t *conformity =
		json_pack("{ss so ss so s[o*]}", "result", result, "statement",
			  with_reservations(words, results), "rule", decision_rule, "standards",
			  standards_json(results), "deviations", note ? json_text(note) : NULL);
	free(note);
	return conformity;
}

char *conformity_version_note(const struct results *results)
{
	struct buffer ids = { 0 };
	size_t count = 0;

	for (size_t i = 0; i < results->count; i++) {
		const struct case_result *result = &results->cases[i];

		if (result->verdict == VERDICT_NOT_RUN ||
		    !text_equal(result->info->standard, TR03105_3_2_BEFORE_THE_SPLIT))
			continue;
		buffer_put(&ids, view_of_text(count++ ? ", " : ""));
		buffer_put(&ids, view_of_text(result->info->id));
	}
	if (count == 0)
		return NULL;
	char *note = text_format("%zu %s version 1.4.1 of TR-03105 Part 3.2, and not the ICAO "
				 "report to which version 1.5.1 refers: %.*s.",
				 count, count == 1 ? "case follows" : "cases follow", (int)ids.size,
				 (const char *)ids.at);
	buffer_free(&ids);
	return note;
}
