/*
 * The harness before a chip that answers anything. The input is a byte that chooses the specimen,
 * one of enum errand, two that choose the case, and then the impostor's script.
 */
#include <stdlib.h>

#include "fuzz.h"
#include "impostor.h"
#include "runner/engine/interpreter.h"
#include "runner/engine/layer7.h"
#include "runner/read/inspection.h"
#include "runner/read/probe.h"
#include "specimen.h"

enum errand {
	ERRAND_CASE,
	ERRAND_RUN, /* of one case, after the checks */
	ERRAND_PROBE,
	ERRAND_READ,
	ERRAND_COUNT
};

static void run_alone(struct sample *sample, const struct catalogue *catalogue, size_t index)
{
	const struct entry *entry = &catalogue->entries[index];
	struct results results = { 0 };
	struct case_result *result = results_add_case(&results, entry->info);

	if (entry->rule)
		layer7_run(sample, catalogue, entry->rule, result);
	else
		interpret_case(sample, entry->commands, entry->info->id, result);
	fuzz_conclude(&results);
}

static void run_after_checks(struct sample *sample, const struct catalogue *catalogue, size_t index)
{
	struct decision *plan = memory_alloc(catalogue->count, sizeof(*plan));
	const struct run_options options = { .sample = sample, .through_reader = true };
	struct run run;

	for (size_t i = 0; i < catalogue->count; i++)
		plan[i] = (struct decision){ .runs = i == index, .reason = { "left out" } };
	run_init(&run, catalogue, plan);
	run_execute(&run, &options);
	fuzz_require(run.results.complete, "every case gets a verdict");
	fuzz_conclude(&run.results);
	run_free(&run);
	free(plan);
}

/* The first case from `choice` on that the statement lets run. */
static size_t choose_case(const struct specimen *specimen, size_t choice)
{
	const struct catalogue *catalogue = specimen->catalogue;
	struct label missing;

	while (!entry_applies(&catalogue->entries[choice % catalogue->count], &specimen->ics,
			      &specimen->ics.features, &missing))
		choice++;
	return choice % catalogue->count;
}

static void test(const struct specimen *specimen, enum errand errand, size_t choice,
		 struct link *link)
{
	struct sample *sample = memory_alloc(1, sizeof(*sample));
	size_t index = choose_case(specimen, choice);

	sample_init(sample, &specimen->ics, specimen->certificates, link);
	sample->is_throwaway = true;
	sample->runs_controls = choice >> 15;
	sample->terminal.source = &specimen_entropy;
	if (errand == ERRAND_CASE && !ics_has(&specimen->ics, FEATURE_ESIGN))
		run_alone(sample, specimen->catalogue, index);
	else /* the checks also give a signature card's cases their passwords */
		run_after_checks(sample, specimen->catalogue, index);
	sample_free(sample);
	free(sample);
}

static void explore(const struct specimen *specimen, enum errand errand, struct link *link)
{
	struct ics ics = { .sample_id = "unknown", .mrz = specimen->ics.mrz };
	const struct inspection inspection = { .ics = &ics,
					       .set = specimen->certificates,
					       .link = link,
					       .entropy = &specimen_entropy };
	struct buffer xml = { 0 };
	struct error error = { "" };
	struct run run;

	run_init(&run, specimen->catalogue, NULL);
	if (errand == ERRAND_PROBE)
		fuzz_explained(probe_sample(&ics, specimen->certificates, link, &xml, &error),
			       &error);
	else
		inspection_perform(&inspection, &run);
	fuzz_conclude(&run.results);
	run_free(&run);
	buffer_free(&xml);
	ics_free(&ics);
}

void fuzz_terminal(struct view input)
{
	const struct specimen *specimen = specimen_take(fuzz_take_number(&input, 1));
	enum errand errand = (enum errand)(fuzz_take_number(&input, 1) % ERRAND_COUNT);
	size_t choice = fuzz_take_number(&input, 2);
	struct impostor impostor = { .chip = specimen->chip, .script = input };
	struct link link = { .transport = impostor_transport(&impostor) };

	if (errand == ERRAND_CASE || errand == ERRAND_RUN || ics_has(&specimen->ics, FEATURE_ESIGN))
		test(specimen, errand, choice, &link);
	else
		explore(specimen, errand, &link);
	link_close(&link);
}
