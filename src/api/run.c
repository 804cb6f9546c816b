#include "emrtd/run.h"

#include <stdlib.h>

#include "api/host_transport.h"
#include "base/memory.h"
#include "report/recording.h"
#include "runner/engine/preparation.h"

struct emrtd_run {
	/* What the host has asked for. */
	char *ics_path, *certificates, *ledger;
	struct host_transport host;
	struct selection selection;
	struct text_list suites;
	char **kept; /* owns the strings of these lists, and those that were handed out */
	size_t kept_count;

	bool was_performed;
	struct preparation prepared;
	struct text_list reasons; /* by case */
	const char *error;
};

static const enum verdict verdicts[] = {
	[EMRTD_VERDICT_NOT_RUN] = VERDICT_NOT_RUN,
	[EMRTD_VERDICT_NOT_APPLICABLE] = VERDICT_NOT_APPLICABLE,
	[EMRTD_VERDICT_PASS] = VERDICT_PASS,
	[EMRTD_VERDICT_INCONCLUSIVE] = VERDICT_INCONCLUSIVE,
	[EMRTD_VERDICT_FAIL] = VERDICT_FAIL,
};
_Static_assert(COUNT_OF(verdicts) == VERDICT_COUNT, "each verdict needs its public value");

static const char *keep(struct emrtd_run *run, char *text)
{
	run->kept = memory_grow(run->kept, run->kept_count, sizeof(*run->kept));
	run->kept[run->kept_count++] = text;
	return text;
}

static void append(struct emrtd_run *run, struct text_list *list, char *text)
{
	text_list_add(list, keep(run, text));
}

static void replace(char **field, const char *text)
{
	free(*field);
	*field = text ? text_copy(text) : NULL;
}

struct emrtd_run *emrtd_run_new(const char *ics_path)
{
	struct emrtd_run *run = memory_alloc(1, sizeof(*run));

	replace(&run->ics_path, ics_path);
	return run;
}

void emrtd_run_free(struct emrtd_run *run)
{
	if (!run)
		return;
	preparation_free(&run->prepared);
	for (size_t i = 0; i < run->kept_count; i++)
		free(run->kept[i]);
	free(run->kept);
	text_list_free(&run->reasons);
	text_list_free(&run->suites);
	text_list_free(&run->selection.only);
	text_list_free(&run->selection.skip);
	free(run->host.name);
	free(run->ledger);
	free(run->certificates);
	free(run->ics_path);
	free(run);
}

void emrtd_run_set_transport(struct emrtd_run *run, const char *name, emrtd_exchange_fn *exchange,
			     emrtd_power_cycle_fn *power_cycle, void *context)
{
	replace(&run->host.name, name);
	run->host.exchange = exchange;
	run->host.power_cycle = power_cycle;
	run->host.context = context;
}

void emrtd_run_set_certificates(struct emrtd_run *run, const char *folder)
{
	replace(&run->certificates, folder);
}

void emrtd_run_set_ledger(struct emrtd_run *run, const char *folder)
{
	replace(&run->ledger, folder);
}

void emrtd_run_add_only(struct emrtd_run *run, const char *glob)
{
	append(run, &run->selection.only, text_copy(glob));
}

void emrtd_run_add_skip(struct emrtd_run *run, const char *glob)
{
	append(run, &run->selection.skip, text_copy(glob));
}

void emrtd_run_add_suite(struct emrtd_run *run, const char *path)
{
	append(run, &run->suites, text_copy(path));
}

void emrtd_run_allow_irreversible(struct emrtd_run *run)
{
	run->selection.irreversible = true;
}

static void note_error(struct emrtd_run *run, const char *text)
{
	run->error = keep(run, text_clean(text));
}

static bool prepare(struct emrtd_run *run, const char *folder, struct error *error)
{
	if (!run->host.name || !run->host.exchange || !run->host.power_cycle)
		return error_set(error, "a run needs a transport with a name and both callbacks");
	if (!run->ics_path || !folder)
		return error_set(error, "a run needs the paths of its statement and its folder");
	return preparation_load(&run->prepared, run->ics_path, run->certificates, run->suites,
				&run->selection, error);
}

static enum emrtd_status conclude(struct emrtd_run *run, const struct run_report *report)
{
	const struct results *results = &report->run->results;
	enum verdict overall = results_overall(results);
	struct error error;

	for (size_t i = 0; i < results->count; i++)
		append(run, &run->reasons,
		       text_clean(results->cases[i].reason ? results->cases[i].reason : ""));
	if (!run_report_save(report, &error))
		note_error(run, error.text);
	else if (error_is_set(&results->stopped))
		note_error(run, results->stopped.text);
	if (overall == VERDICT_FAIL)
		return EMRTD_STATUS_FAILED;
	return overall == VERDICT_PASS && !run->error ? EMRTD_STATUS_CLEAN
						      : EMRTD_STATUS_INCONCLUSIVE;
}

static enum emrtd_status perform(struct emrtd_run *run, const char *folder)
{
	static const struct reporting unsigned_report;
	static const struct run_observer nobody;
	struct settings settings = { .command = "run",
				     .selection = run->selection,
				     .runs_controls = true,
				     .through_reader = true,
				     .repeats = REPEATS_ON,
				     .ledger = run->ledger };
	struct recording recording = { .ics = &run->prepared.ics,
				       .run = &run->prepared.run,
				       .settings = &settings,
				       .reporting = &unsigned_report,
				       .link.transport = host_transport_open(&run->host) };
	enum emrtd_status status = EMRTD_STATUS_REFUSED;
	struct error error;
	bool ok = prepare(run, folder, &error);

	recording.set = preparation_set(&run->prepared);
	if (ok && recording_open(&recording, folder, &error)) {
		recording_execute(&recording, &nobody);
		status = conclude(run, &recording.report);
	} else {
		note_error(run, error.text);
	}
	recording_close(&recording);
	return status;
}

enum emrtd_status emrtd_run_perform(struct emrtd_run *run, const char *folder)
{
	if (run->was_performed) {
		note_error(run, "a run is performed once; make a new one");
		return EMRTD_STATUS_REFUSED;
	}
	run->was_performed = true;

	/* The host's decimal comma or dotless i must not reach the reports or the patterns. */
	struct thread_locale *plain = thread_locale_new_c();
	run->host.locale = thread_locale_use(plain);
	enum emrtd_status status = perform(run, folder);
	thread_locale_use(run->host.locale);
	thread_locale_free(plain);
	return status;
}

const char *emrtd_run_error(const struct emrtd_run *run)
{
	return run->error;
}

size_t emrtd_run_case_count(const struct emrtd_run *run)
{
	return run->reasons.count;
}

static const struct case_result *case_at(const struct emrtd_run *run, size_t index)
{
	return index < emrtd_run_case_count(run) ? &run->prepared.run.results.cases[index] : NULL;
}

const char *emrtd_run_case_id(const struct emrtd_run *run, size_t index)
{
	const struct case_result *result = case_at(run, index);

	return result ? result->info->id : NULL;
}

enum emrtd_verdict emrtd_run_case_verdict(const struct emrtd_run *run, size_t index)
{
	const struct case_result *result = case_at(run, index);

	for (size_t i = 0; result && i < COUNT_OF(verdicts); i++) {
		if (verdicts[i] == result->verdict)
			return (enum emrtd_verdict)i;
	}
	return EMRTD_VERDICT_NOT_RUN;
}

const char *emrtd_run_case_reason(const struct emrtd_run *run, size_t index)
{
	return case_at(run, index) ? run->reasons.items[index] : NULL;
}

const char *emrtd_verdict_name(enum emrtd_verdict verdict)
{
	return (size_t)verdict < COUNT_OF(verdicts) ? verdict_name(verdicts[verdict]) : NULL;
}
