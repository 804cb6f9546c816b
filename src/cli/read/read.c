/* read: save a sample's files, and authenticate them and the chip. */
#include <stdlib.h>

#include "base/date.h"
#include "base/encoding.h"
#include "base/memory.h"
#include "cli/read/control_centre.h"
#include "cli/run/run_report.h"
#include "cli/run/subject.h"
#include "formats/lists/signed_list.h"
#include "formats/x509/csca.h"
#include "results/console.h"
#include "runner/read/defects.h"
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

struct reading {
	const struct arguments *arguments;
	struct reporting reporting;
	struct subject_choice subject;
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

static bool load_cscas(struct reading *reading, struct error *error)
{
	struct text_list paths = option_values(reading->arguments, &option_csca);
	struct buffer *list = &reading->inspection.cscas;
	struct buffer file = { 0 };
	bool ok = true;

	/* A throwaway chip has a document signer of its own. */
	if (paths.count == 0 && reading->declared.csca.size > 0 && !reading->subject.simulates)
		return csca_collect(buffer_view(&reading->declared.csca), list, error);
	for (size_t i = 0; ok && i < paths.count; i++)
		ok = file_read(paths.items[i], CSCA_LIST_LIMIT, &file, error) &&
		     (csca_collect(buffer_view(&file), list, error) ||
		      error_locate(error, "%s", paths.items[i]));
	buffer_free(&file);
	return ok;
}

/* A list can replace a signer's certificate, so it is never taken on trust. */
static bool load_defects(struct reading *reading, struct error *error)
{
	const char *path = option_value(reading->arguments, &option_defect_list);
	const char *csca_path = option_value(reading->arguments, &option_defect_csca);
	struct buffer csca = { 0 };

	if (!path || !csca_path)
		return path == csca_path ||
		       error_set(error, "--defect-list and --defect-csca go together");
	bool ok = file_read(csca_path, CSCA_LIST_LIMIT, &csca, error) &&
		  (csca.size > 0 || error_set(error, "%s: the file is empty", csca_path)) &&
		  file_read(path, LIST_SIZE_LIMIT, &reading->defect_list, error);
	if (ok)
		encoding_unwrap(&reading->defect_list);
	ok = ok && (defects_open_list(buffer_view(&reading->defect_list), buffer_view(&csca),
				      &reading->inspection.defects, error) ||
		    error_locate(error, "%s", path));
	buffer_free(&csca);
	return ok;
}

static bool choose_ledger_dir(struct reading *reading, struct error *error)
{
	reading->inspection.ledger_dir = reading->ledger_dir = ledger_dir_choose(
		option_value(reading->arguments, &option_ledger), reading->subject.chip);
	if (!reading->ledger_dir)
		return error_set(error, LEDGER_NO_DIR);
	if (option_value(reading->arguments, &option_mrz))
		cli_warn(
			"without --ics, the sample's ledger has the id %s, under which no run will "
			"look for it",
			reading->found.sample_id);
	return true;
}

static bool load_centre(struct reading *reading, struct error *error)
{
	struct control_centre *centre = &reading->inspection.centre;
	bool simulates = reading->subject.simulates;

	if (!read_centre_open(reading->arguments, centre, error))
		return false;
	centre->may_change_chip =
		simulates || option_value(reading->arguments, &option_irreversible);
	return !centre->ask || !centre->may_change_chip || simulates ||
	       choose_ledger_dir(reading, error);
}

static bool load_set(struct reading *reading, struct error *error)
{
	const char *folder = option_value(reading->arguments, &option_certs);
	const struct ics *ics = &reading->declared;
	bool ok = true;

	if (ics_has(ics, FEATURE_TA) &&
	    (folder || ics->ta.certificates || reading->subject.simulates))
		ok = set_load_for_ics(folder, ics, &reading->set, error);
	else if (folder)
		ok = certset_load(folder, NULL, &reading->set, error);
	reading->inspection.set = reading->set.root ? &reading->set : NULL;
	return ok;
}

static bool load_inputs(struct reading *reading, struct error *error)
{
	const struct arguments *arguments = reading->arguments;

	reading->inspection =
		(struct inspection){ .ics = &reading->found,
				     .link = &reading->link,
				     .entropy = &system_entropy,
				     .judges_signer = option_value(arguments,
								   &option_signer_cases) != NULL };
	return cli_reporting_load(arguments, &reading->reporting, error) &&
	       subject_choose(arguments, &reading->subject, error) &&
	       subject_identify(arguments, &reading->declared, &reading->found, error) &&
	       load_cscas(reading, error) && load_defects(reading, error) &&
	       load_centre(reading, error) && load_set(reading, error) &&
	       inspection_load_catalogue(&reading->catalogue, error);
}

static bool keep(const char *folder, const char *subfolder, const char *name, struct view content,
		 struct error *error)
{
	return content.size == 0 ||
	       run_folder_keep(folder, label_format("%s/%s", subfolder, name).text, content, error);
}

static bool keep_centre(const struct reading *reading, const char *folder, struct error *error)
{
	const char *url = option_value(reading->arguments, &option_tcc);
	json_t *kept = json_pack("{si so sb}", "format", 1, "url", json_text(url), "irreversible",
				 reading->inspection.centre.may_change_chip);
	struct buffer text = { 0 };

	if (url)
		json_encode(kept, JSON_INDENT(1), &text);
	bool ok = keep(folder, "inputs", KEPT_CENTRE, buffer_view(&text), error);
	buffer_free(&text);
	json_decref(kept);
	return ok;
}

static bool open_folder(struct reading *reading, struct error *error)
{
	const struct certset *set = reading->inspection.set;
	char *folder = run_folder_create(option_value(reading->arguments, &option_out), error);
	bool ok = folder &&
		  keep(folder, "inputs", KEPT_MRZ, view_of_text(reading->found.mrz.text), error) &&
		  keep(folder, "inputs", KEPT_CSCAS, buffer_view(&reading->inspection.cscas),
		       error) &&
		  keep(folder, "inputs", KEPT_DEFECTS, buffer_view(&reading->defect_list), error) &&
		  keep_centre(reading, folder, error);

	for (size_t i = 0; ok && set && i < set->recipes.count; i++) {
		const struct set_certificate *certificate = &set->certificates[i];

		ok = !certificate->parsed ||
		     keep(folder, "inputs/certificates", certset_file(certificate->recipe).text,
			  buffer_view(&certificate->file), error);
	}
	reading->folder = folder;
	reading->link.trace = ok ? trace_create(folder, error) : NULL;
	return reading->link.trace != NULL;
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

static enum exit_status perform(struct reading *reading)
{
	const struct settings settings = {
		.command = "read",
		.started = reading->run.results.started.text,
		.judges_signer = reading->inspection.judges_signer,
		.is_throwaway = reading->subject.simulates,
		.through_reader = reading->subject.reader != NULL,
		.reader = reading->link.transport.name,
		.fault = subject_fault_name(&reading->subject),
	};
	const struct run_report report = { &reading->run,       &reading->found, &settings,
					   &reading->reporting, reading->folder, NULL };
	double start = clock_seconds();
	struct error error;

	run_init(&reading->run, &reading->catalogue, NULL);
	reading->run.results.started = clock_timestamp();
	settings_record(&settings, reading->found.sample_id, &reading->catalogue,
			reading->inspection.set, reading->link.trace);
	inspection_perform(&reading->inspection, &reading->run);
	reading->run.results.seconds = clock_seconds() - start;
	bool saved = run_report_save(&report, &error);
	if (option_value(reading->arguments, &option_json))
		run_report_print_json(&report, saved, stdout);
	else
		print_findings(&report);
	return run_report_status(&report, saved ? NULL : &error);
}

static void free_reading(struct reading *reading)
{
	link_close(&reading->link);
	trace_close(reading->link.trace);
	run_free(&reading->run);
	read_centre_close(&reading->inspection.centre);
	inspection_free(&reading->inspection);
	buffer_free(&reading->defect_list);
	catalogue_free(&reading->catalogue);
	certset_free(&reading->set);
	ics_free(&reading->found);
	ics_free(&reading->declared);
	reporting_free(&reading->reporting);
	free(reading->ledger_dir);
	free(reading->folder);
	free(reading);
}

static enum exit_status cli_read(const struct arguments *arguments)
{
	struct reading *reading = memory_alloc(1, sizeof(*reading));
	enum exit_status status = EXIT_WRONG_CALL;
	struct error error;

	reading->arguments = arguments;
	if (load_inputs(reading, &error))
		status = subject_connect(&reading->subject, &reading->declared,
					 reading->inspection.set, &reading->link.transport, &error);
	if (status == EXIT_CLEAN && !open_folder(reading, &error))
		status = EXIT_WRONG_CALL;
	status = status == EXIT_CLEAN ? perform(reading) : cli_fail(status, &error);
	free_reading(reading);
	return status;
}

const struct subcommand read_commands[] = {
	{ .name = "read",
	  .synopsis = " (--mrz TEXT | --ics FILE) (--reader NAME|INDEX | --chip DIR | --simulate) "
		      "[OPTION]...",
	  .summary = "Save a sample's files; report Passive, Active and Chip Authentication",
	  .options = OPTIONS(&option_mrz, &option_ics, &option_reader, &option_chip,
			     &option_simulate, &option_fault, &option_csca, &option_signer_cases,
			     &option_certs, &option_defect_list, &option_defect_csca, &option_tcc,
			     &option_tcc_tls, &option_irreversible, &option_ledger,
			     &option_reset_pause, &option_answer_time, REPORTING_OPTIONS),
	  .run = cli_read },
	{ 0 },
};
