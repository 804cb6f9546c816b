/*
 * The harness before a chip that answers anything. The input is a byte that chooses the chip,
 * one of enum task, two that choose the case, and then the script of scripted_chip.h.
 */
#include <stdlib.h>

#include "cached_chip.h"
#include "fuzz.h"
#include "runner/engine/layer7.h"
#include "runner/interpreter/interpreter.h"
#include "runner/read/inspection.h"
#include "runner/read/probe.h"
#include "scripted_chip.h"

enum task {
	TASK_CASE,
	TASK_RUN, /* of one case, after the checks */
	TASK_PROBE,
	TASK_READ,
	TASK_COUNT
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
	struct decision *decisions = memory_alloc(catalogue->count, sizeof(*decisions));
	const struct run_options options = { .sample = sample, .through_reader = true };
	struct run run;

	for (size_t i = 0; i < catalogue->count; i++)
		decisions[i] = (struct decision){ .runs = i == index, .reason = { "left out" } };
	run_init(&run, catalogue, decisions);
	run_execute(&run, &options);
	fuzz_require(run.results.complete, "every case gets a verdict");
	fuzz_conclude(&run.results);
	run_free(&run);
	free(decisions);
}

/* The first case from `choice` on that the statement lets run. */
static size_t choose_case(const struct cached_chip *cached, size_t choice)
{
	const struct catalogue *catalogue = cached->catalogue;
	struct label missing;

	while (!entry_applies(&catalogue->entries[choice % catalogue->count], &cached->ics,
			      &cached->ics.features, &missing))
		choice++;
	return choice % catalogue->count;
}

static void test(const struct cached_chip *cached, enum task task, size_t choice, struct link *link)
{
	struct sample *sample = memory_alloc(1, sizeof(*sample));
	size_t index = choose_case(cached, choice);

	sample_init(sample, &cached->ics, cached->certificates, link);
	sample->is_throwaway = true;
	sample->runs_controls = choice >> 15;
	sample->terminal.source = &cached_chip_entropy;
	if (task == TASK_CASE && !ics_has(&cached->ics, FEATURE_ESIGN))
		run_alone(sample, cached->catalogue, index);
	else /* the checks also give a signature card's cases their passwords */
		run_after_checks(sample, cached->catalogue, index);
	sample_free(sample);
	free(sample);
}

static void probe_or_read(const struct cached_chip *cached, enum task task, struct link *link)
{
	struct ics ics = { .sample_id = "unknown", .mrz = cached->ics.mrz };
	const struct inspection inspection = { .ics = &ics,
					       .set = cached->certificates,
					       .link = link,
					       .entropy = &cached_chip_entropy };
	struct buffer xml = { 0 };
	struct error error = { "" };
	struct run run;

	run_init(&run, cached->catalogue, NULL);
	if (task == TASK_PROBE)
		fuzz_require_cause(probe_sample(&ics,
						&(struct probe_root){ .set = cached->certificates },
						link, &xml, &error),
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
	const struct cached_chip *cached = cached_chip_take(fuzz_take_number(&input, 1));
	enum task task = (enum task)(fuzz_take_number(&input, 1) % TASK_COUNT);
	size_t choice = fuzz_take_number(&input, 2);
	struct scripted_chip scripted = { .chip = cached->chip, .script = input };
	struct link link = { .transport = scripted_chip_transport(&scripted) };

	if (task == TASK_CASE || task == TASK_RUN || ics_has(&cached->ics, FEATURE_ESIGN))
		test(cached, task, choice, &link);
	else
		probe_or_read(cached, task, &link);
	link_close(&link);
}
