#include "report/run_results.h"

#include "report/certifier/conformity.h"
#include "report/certifier/statement.h"
#include "report/results_json.h"

json_t *run_report_facts(const struct run_report *report)
{
	const struct run *run = report->run;
	const struct settings *settings = report->settings;
	const struct link link = { .transport.name = settings->reader, .atr = run->atr };
	json_t *facts = results_facts(&run->results, report->ics, &link,
				      report->reporting ? report->reporting->particulars : NULL);

	json_put(facts, "simulated", json_boolean(!settings->through_reader));
	if (settings->fault)
		json_put(facts, "fault", json_text(settings->fault));
	if (settings->glitches)
		json_put(facts, "glitches", json_text(settings->glitches));
	/* A reading has no statement but what it has found. */
	if (!text_equal(settings->command, "read"))
		json_put(facts, "statement", statement_items(report->ics));
	json_put(facts, "conformity",
		 conformity_json(&run->results, !settings->through_reader, NULL));
	json_put(facts, "checks", json_deep_copy(run->checks));
	return facts;
}

bool run_report_save(const struct run_report *report, struct error *error)
{
	const struct run *run = report->run;
	json_t *facts = run_report_facts(report);
	struct error ignored;
	bool ok = true;

	for (enum lds_file file = 0; ok && file < FILE_COUNT; file++)
		ok = !run->files[file].at ||
		     run_folder_save_file(report->folder, file, &run->files[file], error);
	if (ok)
		ok = run_folder_finish_with(report->folder, &run->results, facts, report->traffic,
					    report->reporting->signer, error);
	else /* the verdicts may still fit */
		results_save(report->folder, &run->results, facts, WRITE_DURABLE, &ignored);
	json_decref(facts);
	return ok;
}
