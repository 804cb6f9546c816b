/* run and demo: from the options to a job for each sample. */
#include <stdlib.h>

#include "base/memory.h"
#include "cli/run/processes.h"
#include "cli/run/resume.h"
#include "cli/run/samples.h"
#include "runner/apps/application.h"
#include "runner/engine/preparation.h"
#include "runner/ledger/ledger.h"

static const struct cli_option each_ics = {
	.name = "ics",
	.value = "FILE",
	.help = "the sample's Implementation Conformance Statement",
	.repeatable = true
};
static const struct cli_option each_reader = {
	.name = "reader",
	.value = "READER",
	.help = "a name or index from 'emrtdtest readers', or tcp:HOST:PORT; one for each --ics",
	.repeatable = true
};
static const struct cli_option each_chip = {
	.name = "chip",
	.value = "DIR",
	.help = "a chip from 'emrtdtest chip create', one for each --ics",
	.repeatable = true
};
static const struct cli_option each_certs = {
	.name = "certs",
	.value = "DIR",
	.help = "the certificate set, instead of the one in the ICS",
	.repeatable = true
};
static const struct cli_option option_irreversible = {
	.name = "irreversible",
	.help = "also what changes the chip for good: units M and N, and eSign"
};
static const struct cli_option option_ignore_checks = {
	.name = "ignore-checks", .help = "report what the checks before the run find, but go on"
};
static const struct cli_option option_no_controls = {
	.name = "no-controls", .help = "the printed steps alone, without the checks beyond them"
};
static const struct cli_option option_retry_password = {
	.name = "retry-password", .help = "try an eID-PIN or PUK once more that has been refused"
};
static const struct cli_option option_suite = {
	.name = "suite",
	.value = "FILE",
	.help = "cases of your own; with --only '*', the standard's too",
	.repeatable = true
};
static const struct cli_option option_verbose = {
	.name = "verbose", .help = "show each APDU as it goes, in plain and as on the wire"
};
static const struct cli_option option_resume = { .name = "resume",
						 .value = "DIR",
						 .help = "go on with the run in this folder" };

/* A sample's job, with all that it borrows. */
struct order {
	struct job job;
	struct preparation prepared;
	char *folder;
};

struct call {
	const struct arguments *arguments;
	const char *command;
	bool is_demo;
	struct reporting reporting;
	struct chosen_samples samples;
	struct order *orders;
	size_t count;
};

/* A single value serves all samples. */
static const char *value_for(const struct arguments *arguments, const struct cli_option *option,
			     size_t index)
{
	struct text_list values = option_values(arguments, option);

	return index < values.count ? values.items[index] : option_value(arguments, option);
}

static bool check_counts(const struct arguments *arguments, size_t samples, struct error *error)
{
	const struct cli_option *const paired[] = { &each_reader, &each_chip, &each_certs };

	if (samples > 1 && option_value(arguments, &each_reader) &&
	    option_value(arguments, &each_chip))
		return error_set(error, "one call takes --reader or --chip, not both; run the two "
					"kinds of sample apart, and let 'report' merge them");

	for (size_t i = 0; i < COUNT_OF(paired); i++) {
		size_t count = option_values(arguments, paired[i]).count;

		if (count == 0 || count == samples || (count == 1 && paired[i] == &each_certs))
			continue;
		if (option_value(arguments, &option_samples))
			return error_set(
				error,
				"%zu --%s for %zu samples: name each sample of this run with "
				"--sample ID, and give each its own --%s, paired in their order",
				count, paired[i]->name, samples, paired[i]->name);
		return error_set(error,
				 "%zu --%s for %zu samples: each sample has its own --ics and its "
				 "own --%s, paired in their order",
				 count, paired[i]->name, samples, paired[i]->name);
	}
	return true;
}

static struct job job_from_options(const struct call *call, size_t index)
{
	const struct arguments *arguments = call->arguments;
	bool simulates = option_value(arguments, &option_simulate) != NULL;

	return (struct job){
		.subject = { .reader = value_for(arguments, &each_reader, index),
			     .chip = value_for(arguments, &each_chip, index),
			     .simulates = simulates },
		.settings = {
			.command = call->command,
			.selection = { .plans = option_values(arguments, &option_plan),
.only = option_values(arguments, &option_only),
				       .skip = option_values(arguments, &option_skip),
				       .irreversible = simulates || option_value(arguments, &option_irreversible) },
			.runs_controls = !option_value(arguments, &option_no_controls),
			.ignores_checks = option_value(arguments, &option_ignore_checks) != NULL,
			.retries_password = option_value(arguments, &option_retry_password) != NULL,
			.ledger = option_value(arguments, &option_ledger),
		},
		.reporting = &call->reporting,
		.as_json = option_value(arguments, &option_json) != NULL,
		.is_verbose = option_value(arguments, &option_verbose) != NULL,
.is_demo = call->is_demo,
.certificates = value_for(arguments, &each_certs, index),
.samples = option_value(arguments, &option_samples),
.is_one_of_several = call->count > 1,
		.folder = option_value(arguments, &option_out),
	};
}

static bool check_distinct(const struct call *call, const struct order *order, struct error *error)
{
	const struct subject_choice *subject = &order->job.subject;

	for (const struct order *other = call->orders; other < order; other++) {
		if (text_equal(other->job.ics->sample_id, order->job.ics->sample_id))
			return error_set(
				error,
				"%s: the sample id %s comes twice; each sample needs its own",
				order->job.ics->file.path, order->job.ics->sample_id);
		if (text_equal(other->job.subject.reader, subject->reader) ||
		    text_equal(other->job.subject.chip, subject->chip))
			return error_set(error, "\"%s\" is given for two samples",
					 subject->reader ? subject->reader : subject->chip);
	}
	return true;
}

static bool load_order(const struct call *call, size_t index, struct error *error)
{
	const struct arguments *arguments = call->arguments;
	struct order *order = &call->orders[index];
	struct job *job = &order->job;
	struct text_list suites = option_values(arguments, &option_suite);
	const struct sample_row *row = call->samples.count > 0 ? call->samples.rows[index] : NULL;

	*job = job_from_options(call, index);
	if (row && !job->subject.reader && !job->subject.chip && !job->subject.simulates &&
	    !samples_take_reader(row, &job->subject.reader, error))
		return false;
	if (call->count == 1)
		subject_default(&job->subject);
	if (!cli_fault(arguments, &job->subject.fault, error) ||
	    !subject_read_pause(arguments, &job->subject, error) ||
	    !subject_check(&job->subject, error) ||
	    !link_options_read(arguments, job->subject.reader != NULL, &job->link, error) ||
	    !ics_load_sample(value_for(arguments, &each_ics, index), row, &order->prepared.ics,
			     error) ||
	    !preparation_complete(&order->prepared, job->certificates, suites,
				  &job->settings.selection, error))
		return false;
	job->ics = &order->prepared.ics;
	job->set = preparation_set(&order->prepared);
	job->run = &order->prepared.run;
	if (text_equal(call->command, "reset") && !application_driver_of(job->ics)->reset)
		return error_set(error, "%s describes no signature card", job->ics->file.path);
	return check_distinct(call, order, error);
}

static bool count_samples(struct call *call, struct error *error)
{
	const struct arguments *arguments = call->arguments;
	const size_t statements = option_values(arguments, &each_ics).count;

	if (statements == 0)
		return error_set(error, "--ics FILE is needed, or --resume DIR");
	if (!samples_choose(arguments, &option_each_sample, &call->samples, error))
		return false;
	call->count = call->samples.count > 0 ? call->samples.count : statements;
	if (call->samples.count == 0)
		return true;
	if (statements > 1)
		return error_set(error, "--samples goes with one --ics, that of the product");
	const bool has_subject = option_value(arguments, &each_reader) ||
				 option_value(arguments, &each_chip) ||
				 option_value(arguments, &option_simulate);
	for (size_t i = 0; !has_subject && call->count > 1 && i < call->count; i++) {
		if (!call->samples.rows[i]->cell[COLUMN_READER])
			return error_set(
				error,
				"%zu samples need as many readers: give --sample ID and --reader "
				"for each sample of this run, or fill in a column \"reader\"",
				call->count);
	}
	return true;
}

/* Everything that can be wrong with the call shows here, before any chip is touched. */
static bool load_orders(struct call *call, struct error *error)
{
	bool ok = count_samples(call, error) && check_counts(call->arguments, call->count, error);

	call->orders = memory_alloc(call->count + 1, sizeof(*call->orders));
	for (size_t i = 0; ok && i < call->count; i++)
		ok = load_order(call, i, error);
	return ok;
}

/* An array of each sample's results.json, with null for one whose run did not start. */
static void print_all_results(const struct call *call)
{
	for (size_t i = 0; i < call->count; i++) {
		puts(i == 0 ? "[" : ",");
		if (!run_report_print_saved(call->orders[i].folder))
			puts("null");
	}
	puts("]");
}

static enum exit_status run_several(struct call *call)
{
	struct error error;
	char *parent = run_folder_create(option_value(call->arguments, &option_out), &error);
	enum exit_status status = EXIT_CLEAN;
	struct text_list sample_ids = { 0 };
	struct run_progress *progress = NULL;

	if (!parent)
		return cli_fail(EXIT_WRONG_CALL, &error);
	for (size_t i = 0; i < call->count; i++) {
		struct order *order = &call->orders[i];

		text_list_add(&sample_ids, order->job.ics->sample_id);
		order->job.folder = order->folder =
			path_join(parent, label_format("%zu-%s", i + 1,
						       ledger_stem(order->job.ics->sample_id).text)
						  .text);
	}
	free(parent);
	size_t index = processes_fork(sample_ids, call->orders[0].job.as_json, &progress, &status);
	text_list_free(&sample_ids);
	if (index < call->count) {
		call->orders[index].job.progress = progress;
		reporting_number_sample(&call->reporting, index + 1);
		return job_perform(&call->orders[index].job);
	}
	if (call->orders[0].job.as_json)
		print_all_results(call);
	return status;
}

static enum exit_status start(struct call *call)
{
	struct error error;

	if (!load_orders(call, &error))
		return cli_fail(EXIT_WRONG_CALL, &error);
	return call->count > 1 ? run_several(call) : job_perform(&call->orders[0].job);
}

static enum exit_status resume(struct call *call)
{
	const struct cli_option *const fixed[] = { &each_ics,           &option_simulate,
						   &option_only,        &option_fault,
						   &option_out,         &option_suite,
						   &option_no_controls, &option_plan,
						   &option_samples,     &option_each_sample };
	struct job job = job_from_options(call, 0);
	struct error error;

	for (size_t i = 0; i < COUNT_OF(fixed); i++) {
		if (!option_value(call->arguments, fixed[i]))
			continue;
		error_set(&error, "--%s cannot go with --resume: a run keeps what it began with",
			  fixed[i]->name);
		return cli_fail(EXIT_WRONG_CALL, &error);
	}
	if (!check_counts(call->arguments, 1, &error) ||
	    !subject_read_pause(call->arguments, &job.subject, &error) ||
	    !link_options_read(call->arguments, !job.subject.chip, &job.link, &error))
		return cli_fail(EXIT_WRONG_CALL, &error);
	job.folder = option_value(call->arguments, &option_resume);
	return resume_run(&job, option_value(call->arguments, &each_certs), &call->reporting);
}

static void free_call(struct call *call)
{
	for (struct order *order = call->orders; order && order < call->orders + call->count;
	     order++) {
		preparation_free(&order->prepared);
		free(order->folder);
	}
	free(call->orders);
	samples_free(&call->samples);
	reporting_free(&call->reporting);
}

static enum exit_status perform(struct call call)
{
	const struct arguments *arguments = call.arguments;
	enum exit_status status = EXIT_WRONG_CALL;
	struct error error;

	if (cli_reporting_load(arguments, &call.reporting, &error))
		status = option_value(arguments, &option_resume) ? resume(&call) : start(&call);
	else
		cli_fail(status, &error);
	free_call(&call);
	return status;
}

static enum exit_status cli_run(const struct arguments *arguments)
{
	return perform((struct call){ .arguments = arguments, .command = "run" });
}

/* A run without cases, so that it has the checks, the ledger and a trace. */
static enum exit_status cli_esign_reset(const struct arguments *arguments)
{
	struct arguments completed = arguments_copy(arguments);

	arguments_add(&completed, &option_skip, "*");
	enum exit_status status =
		perform((struct call){ .arguments = &completed, .command = "reset" });
	arguments_free(&completed);
	return status;
}

static enum exit_status cli_demo(const struct arguments *arguments)
{
	struct arguments completed = arguments_copy(arguments);
	char *ics = path_of_resource("ics/demo.xml");

	arguments_add(&completed, &each_ics, ics);
	arguments_add(&completed, &option_simulate, "");
	enum exit_status status = perform(
		(struct call){ .arguments = &completed, .command = "run", .is_demo = true });
	arguments_free(&completed);
	free(ics);
	return status;
}

const struct subcommand run_commands[] = {
	{ .name = "demo",
	  .synopsis = " [--out DIR]",
	  .summary = "Run ics/demo.xml on a throwaway simulated chip",
	  .options = OPTIONS(&option_only, &option_skip, &option_no_controls, &option_fault,
			     &option_verbose, LINK_OPTIONS, REPORTING_OPTIONS),
	  .run = cli_demo },
	{ .name = "run",
	  .synopsis = " --ics FILE [--reader READER | --chip DIR | --simulate] [OPTION]...\n"
		      "       emrtdtest run --resume DIR [OPTION]...",
	  .summary = "Run the test plans that the ICS selects",
	  .options = OPTIONS(&each_ics, &option_samples, &option_each_sample, &each_reader,
			     &each_chip, &option_simulate, &each_certs, &option_only, &option_skip,
			     &option_irreversible, &option_ignore_checks, &option_no_controls,
			     &option_plan, &option_suite, &option_reset_pause, &option_answer_time,
			     &option_ledger, &option_retry_password, &option_resume, &option_fault,
			     &option_verbose, LINK_OPTIONS, REPORTING_OPTIONS),
	  .run = cli_run },
	{ .name = "esign reset",
	  .synopsis = " --ics FILE [--reader READER | --chip DIR] --irreversible",
	  .summary = "Terminate a card's eSign-PIN and key, for another round",
	  .options = OPTIONS(&each_ics, &option_samples, &option_each_sample, &each_reader,
			     &each_chip, &each_certs, &option_irreversible, &option_ledger,
			     &option_retry_password, &option_out),
	  .required = OPTIONS(&each_ics, &option_irreversible),
	  .run = cli_esign_reset },
	{ 0 },
};
