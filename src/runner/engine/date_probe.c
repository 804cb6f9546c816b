#include "runner/engine/date_probe.h"

#include "base/memory.h"
#include "runner/interpreter/interpreter.h"
#include "runner/steps/step_type.h"

/* The first procedure that the chip accepts decides. suites/eac1/procedures.xml explains each. */
static const struct {
	const char *procedure;
	enum date_state state;
} probes[] = {
	{ "short-lived-terminal", DATE_NO_OBJECTION },
	{ "month-long-terminal", DATE_MOVED },
	{ "month-long-dv", DATE_NO_OBJECTION },
	{ "long-lived-dv", DATE_MOVED },
};

bool case_sends_certificates(const struct command_case *test)
{
	for (size_t i = 0; i < test->steps.count; i++) {
		if (test->steps.each[i].type->sends_certificate)
			return true;
	}
	return false;
}

static struct date earliest_expiry(const struct certset *set, const struct command_case *test)
{
	struct date earliest = { 9999, 12, 31 };
	struct date expiry;

	for (size_t i = 0; i < test->steps.count; i++) {
		const struct set_certificate *sent = step_certificate(&test->steps.each[i], set);

		if (sent && cvc_parse_date(sent->cvc.field[CVC_EXPIRY], &expiry) &&
		    date_compare(expiry, earliest) < 0)
			earliest = expiry;
	}
	return earliest;
}

struct date_finding date_probe(struct sample *sample, const struct catalogue *catalogue,
			       const char *case_id)
{
	for (size_t i = 0; i < COUNT_OF(probes); i++) {
		const struct command_case *procedure =
			catalogue_procedure(catalogue, probes[i].procedure);

		if (!procedure) /* the plans of this run have no way to find out */
			return (struct date_finding){ .state = DATE_UNPROBED };
		struct case_result outcome = { .info = &procedure->info };
		interpret_case(sample, procedure, case_id, &outcome);
		enum verdict verdict = outcome.verdict;
		case_result_free(&outcome);
		if (verdict == VERDICT_PASS)
			return (struct date_finding){ probes[i].state,
						      earliest_expiry(sample->set, procedure),
						      NULL };
		if (verdict != VERDICT_FAIL) /* each case will meet that obstacle, and name it */
			return (struct date_finding){ .state = DATE_NO_OBJECTION };
	}
	return (struct date_finding){ .state = DATE_ALL_REFUSED };
}

bool date_blocks(const struct date_finding *finding, const struct certset *set,
		 const struct command_case *test, struct case_result *result)
{
	struct label since = label_format("%s%s%s", finding->after_case ? "since " : "",
					  finding->after_case ? finding->after_case : "",
					  finding->after_case ? " " : "");

	if (finding->state == DATE_ALL_REFUSED && case_sends_certificates(test))
		case_conclude(result, VERDICT_INCONCLUSIVE,
			      "blocked: %sthe sample refuses every sound DV certificate of the "
			      "set; check that the set was made with this sample's CVCA key",
			      since.text);
	else if (finding->state == DATE_MOVED &&
		 date_compare(earliest_expiry(set, test), finding->valid_until) < 0)
		case_conclude(result, VERDICT_INCONCLUSIVE,
			      "blocked: %sthe sample refuses the set's early certificates but not "
			      "its later ones, so its date has moved; use a fresh sample",
			      since.text);
	return result->verdict == VERDICT_INCONCLUSIVE;
}
