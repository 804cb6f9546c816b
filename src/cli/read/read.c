/* read: save a sample's files, and authenticate them and the chip. */
#include <stdlib.h>

#include "base/date.h"
#include "base/memory.h"
#include "cli/link_options.h"
#include "cli/read/control_centre.h"
#include "cli/read/passwords.h"
#include "cli/run/run_report.h"
#include "cli/run/samples.h"
#include "cli/run/subject.h"
#include "formats/x509/csca.h"
#include "report/show/kept_portraits.h"
#include "results/console.h"
#include "runner/read/input_files.h"
#include "runner/read/inspection.h"
#include "runner/sample/set_match.h"

static const struct cli_option option_csca = {
	.name = "csca",
	.value = "FILE",
	.help = "a CSCA certificate or a master list to trust",
	.repeatable = true,
};

static const struct cli_option option_signer_cases = {
	.name = "signer-cases", .help = "also run the certificate cases on the document signer"
};

static const struct cli_option option_defect_list = {
	.name = "defect-list", .value = "FILE", .help = "apply this defect list of TR-03129"
};
static const struct cli_option option_defect_csca = {
	.name = "defect-csca",
	.value = "CERT",
	.help = "the CSCA that has certified the list's signer"
};
static const struct cli_option option_irreversible = {
	.name = "irreversible",
	.help = "let the chain of --tcc move the chip's date and trust points"
};

struct read_command {
	const struct arguments *arguments;
	struct reporting reporting;
	struct subject_choice subject;
	struct link_options link_options;
	struct ics declared; /* empty without --ics */
	struct ics found;
	struct certset set;
	struct catalogue catalogue;
	struct buffer defect_list;
	struct inspection inspection;
	struct link link;
	struct run run;
	char *ledger_dir;
	char *folder;
};

static bool load_cscas(struct read_command *command, struct error *error)
{
	struct text_list paths = option_values(command->arguments, &option_csca);
	struct buffer *list = &command->inspection.cscas;
	struct departures *departures = &command->inspection.csca_departures;
	bool ok = true;

	/* A throwaway chip has a document signer of its own. */
	if (paths.count == 0 && command->declared.csca.size > 0 && !command->subject.simulates)
		return csca_collect_noting(buffer_view(&command->declared.csca), list, departures,
					   error);
	for (size_t i = 0; ok && i < paths.count; i++)
		ok = cscas_read_file_noting(paths.items[i], list, departures, error);
	return ok;
}

static bool load_defects(struct read_command *command, struct error *error)
{
	const char *path = option_value(command->arguments, &option_defect_list);
	const char *csca_path = option_value(command->arguments, &option_defect_csca);

	if (!path || !csca_path)
		return path == csca_path ||
		       error_set(error, "--defect-list and --defect-csca go together");
	return inspection_read_defects(&command->inspection, path, csca_path, &command->defect_list,
				       error);
}

static bool choose_ledger_dir(struct read_command *command, struct error *error)
{
	command->inspection.ledger_dir = command->ledger_dir = ledger_dir_choose(
		option_value(command->arguments, &option_ledger), command->subject.chip);
	if (!command->ledger_dir)
		return error_set(error, LEDGER_NO_DIR);
	if (!option_value(command->arguments, &option_ics))
		cli_warn(
			"without --ics, the sample's ledger has the id %s, under which no run will "
			"look for it",
			command->found.sample_id);
	return true;
}

static bool load_centre(struct read_command *command, struct error *error)
{
	struct control_centre *centre = &command->inspection.centre;
	bool simulates = command->subject.simulates;

	if (!read_centre_open(command->arguments, centre, error))
		return false;
	centre->may_change_chip =
		simulates || option_value(command->arguments, &option_irreversible);
	return !centre->ask || !centre->may_change_chip || simulates ||
	       choose_ledger_dir(command, error);
}

static bool load_set(struct read_command *command, struct error *error)
{
	const char *folder = option_value(command->arguments, &option_certs);
	const struct ics *ics = &command->declared;
	bool ok = true;

	if (ics_has(ics, FEATURE_TA) &&
	    (folder || ics->ta.certificates || command->subject.simulates))
		ok = set_load_for_ics(folder, ics, &command->set, error);
	else if (folder)
		ok = certset_load(folder, NULL, &command->set, error);
	command->inspection.set = command->set.root ? &command->set : NULL;
	return ok;
}

static bool load_inputs(struct read_command *command, struct error *error)
{
	const struct arguments *arguments = command->arguments;

	command->inspection =
		(struct inspection){ .ics = &command->found,
				     .link = &command->link,
				     .entropy = &system_entropy,
				     .judges_signer = option_value(arguments,
								   &option_signer_cases) != NULL };
	return cli_reporting_load(arguments, &command->reporting, error) &&
	       subject_choose(arguments, &command->subject, error) &&
	       link_options_read(arguments, command->subject.reader != NULL, &command->link_options,
				 error) &&
	       passwords_identify(arguments, &command->declared, &command->found, error) &&
	       load_cscas(command, error) && load_defects(command, error) &&
	       load_centre(command, error) && load_set(command, error) &&
	       inspection_load_catalogue(&command->catalogue, (struct catalogue_source){ 0 },
					 error);
}

static bool open_folder(struct read_command *command, struct error *error)
{
	const char *centre_url = option_value(command->arguments, &option_tcc);

	command->folder = run_folder_create(option_value(command->arguments, &option_out), error);
	if (command->folder &&
	    inspection_keep_inputs(&command->inspection, buffer_view(&command->defect_list),
				   centre_url, command->folder, error) &&
	    run_folder_save_suites(command->folder, &command->catalogue, error))
		command->link.trace = trace_create(command->folder, error);
	return command->link.trace != NULL;
}

static void print_findings(const struct run_report *report)
{
	const struct run *run = report->run;

	for (enum lds_file file = 0; file < FILE_COUNT; file++) {
		if (run->files[file].at)
			printf("%-16s %7zu bytes  files/%s\n", lds_file_info(file)->name,
			       run->files[file].size, lds_file_info(file)->saved_as);
	}
	for (size_t i = 0; i < run->results.deviation_count; i++)
		text_print_line(stdout, "%s", run->results.deviations[i]);
	for (size_t i = 0; i < run->results.count; i++)
		console_case(stdout, &run->results.cases[i]);
	run_report_print_summary(report, stdout);
}

static enum exit_status perform(struct read_command *command)
{
	struct settings settings = {
		.command = "read",
		.started = command->run.results.started.text,
		.judges_signer = command->inspection.judges_signer,
		.is_throwaway = command->subject.simulates,
		.through_reader = command->subject.reader != NULL,
		.reader = command->link.transport.name,

		.fault = subject_fault_name(&command->subject),
	};
	const struct run_report report = { &command->run,       &command->found, &settings,
					   &command->reporting, command->folder, NULL };
	double start = clock_seconds();
	struct error error;

	link_options_apply(&command->link_options, &command->link, &settings);
	settings_init_link(&settings, &command->found, &command->link);
	run_init(&command->run, &command->catalogue, NULL);
	command->run.results.started = clock_timestamp();
	settings_record(&settings, command->found.sample_id, &command->catalogue,
			command->inspection.set, command->link.trace);
	inspection_perform(&command->inspection, &command->run);
	command->run.results.seconds = clock_seconds() - start;
	if (!portraits_keep(command->folder, buffer_view(&command->run.files[FILE_DG2]), &error))
		cli_warn("the report lacks the portrait: %s", error.text);
	bool saved = run_report_save(&report, &error);
	if (option_value(command->arguments, &option_json))
		run_report_print_json(&report, saved, stdout);
	else
		print_findings(&report);
	return run_report_status(&report, saved ? NULL : &error);
}

static void free_command(struct read_command *command)
{
	link_close(&command->link);
	trace_close(command->link.trace);
	run_free(&command->run);
	read_centre_close(&command->inspection.centre);
	inspection_free(&command->inspection);
	buffer_free(&command->defect_list);
	catalogue_free(&command->catalogue);
	certset_free(&command->set);
	ics_free(&command->found);
	ics_free(&command->declared);
	reporting_free(&command->reporting);
	free(command->ledger_dir);
	free(command->folder);
	free(command);
}

static enum exit_status cli_read(const struct arguments *arguments)
{
	struct read_command *command = memory_alloc(1, sizeof(*command));
	enum exit_status status = EXIT_WRONG_CALL;
	struct error error;

	command->arguments = arguments;
	if (load_inputs(command, &error))
		status = subject_connect(&command->subject, &command->declared,
					 command->inspection.set, &command->link.transport, &error);
	if (status == EXIT_CLEAN && !open_folder(command, &error))
		status = EXIT_WRONG_CALL;
	status = status == EXIT_CLEAN ? perform(command) : cli_fail(status, &error);
	free_command(command);
	return status;
}

const struct subcommand read_commands[] = {
	{ .name = "read",
	  .synopsis = " (--mrz TEXT | --can DIGITS | --ics FILE) (--reader NAME|INDEX | --chip DIR "
		      "| --simulate) [OPTION]...",
	  .summary = "Save a sample's files; report Passive, Active and Chip Authentication",
	  .options = OPTIONS(PASSWORD_OPTIONS, &option_ics, SAMPLE_OPTIONS, &option_reader,
			     &option_chip, &option_simulate, &option_fault, &option_csca,
			     &option_signer_cases, &option_certs, &option_defect_list,
			     &option_defect_csca, &option_tcc, &option_tcc_tls,
			     &option_irreversible, &option_ledger, &option_reset_pause,
			     &option_answer_time, LINK_OPTIONS, REPORTING_OPTIONS),
	  .run = cli_read },
	{ 0 },
};
