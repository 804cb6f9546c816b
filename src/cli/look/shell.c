/* shell: send single commands and steps to a sample. */
#include "runner/shell/shell.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/system/line_editor.h"
#include "base/system/process.h"
#include "base/system/stream.h"
#include "cli/cli.h"
#include "cli/link_options.h"
#include "cli/run/samples.h"
#include "cli/run/subject.h"
#include "report/recording.h"
#include "runner/engine/preparation.h"
#include "runner/shell/vocabulary.h"

static const struct cli_option option_irreversible = {
	.name = "irreversible", .help = "allow commands that change the chip for good"
};
static const struct cli_option option_retry_password = {
	.name = "retry-password", .help = "try an eID-PIN or PUK once more that has been refused"
};
static const struct cli_option option_wire = { .name = "wire",
					       .help = "also show the bytes of secure messaging" };

struct shell_call {
	struct subject_choice subject;
	struct link_options link_options;
	struct settings settings;
	struct preparation preparation;
	struct reporting reporting;
	struct recording recording;
	struct sample sample;
	struct shell shell;
};

static void say(void *self, enum text_kind kind, const char *line)
{
	(void)self;
	text_print_line(kind == TEXT_PROBLEM ? stderr : stdout, "%s%s",
			kind == TEXT_PROBLEM ? "emrtdtest: " : "", line);
	fflush(stdout);
}

static void complete(const void *shell, const char *before, json_t *words)
{
	vocabulary_complete(shell, before, words);
}

static bool load(struct shell_call *call, const struct arguments *arguments, struct error *error)
{
	const struct subject_choice *subject = &call->subject;

	if (!subject_choose(arguments, &call->subject, error) ||
	    !link_options_read(arguments, subject->reader != NULL, &call->link_options, error))
		return false;
	call->link_options.repeats = false;
	call->settings = (struct settings){
		.command = SHELL_ID,
		.selection = { .plans = option_values(arguments, &option_plan),
			       .irreversible =
				       option_value(arguments, &option_irreversible) != NULL },
		.is_throwaway = subject->simulates,
		.through_reader = subject->reader != NULL,
		.retries_password = option_value(arguments, &option_retry_password) != NULL,
		.fault = subject_fault_name(subject),
		.chip = subject->chip,
		.ledger = option_value(arguments, &option_ledger),
	};
	return samples_load_statement(arguments, &call->preparation.ics, error) &&
	       preparation_complete(&call->preparation, option_value(arguments, &option_certs),
				    (struct text_list){ 0 }, &call->settings.selection, error);
}

static enum exit_status open_folder(struct shell_call *call, const char *folder,
				    struct error *error)
{
	struct recording *recording = &call->recording;

	*recording = (struct recording){ .ics = &call->preparation.ics,
					 .set = preparation_set(&call->preparation),
					 .run = &call->preparation.run,
					 .settings = &call->settings,
					 .reporting = &call->reporting };
	enum exit_status status = subject_connect(&call->subject, recording->ics, recording->set,
						  &recording->link.transport, error);
	if (status != EXIT_CLEAN)
		return status;
	link_options_apply(&call->link_options, &recording->link, &call->settings);
	return recording_open(recording, folder, error) ? EXIT_CLEAN : EXIT_WRONG_CALL;
}

static void begin(struct shell_call *call, bool shows_wire)
{
	struct recording *recording = &call->recording;
	struct settings *settings = &call->settings;
	struct run *run = recording->run;

	run->results.started = clock_timestamp();
	settings->started = run->results.started.text;
	settings_init_link(settings, recording->ics, &recording->link);
	settings_init_sample(settings, recording->ics, recording->set, &recording->link,
			     &call->sample);
	settings_record(settings, recording->ics->sample_id, run->catalogue, recording->set,
			recording->link.trace);
	call->shell = (struct shell){
		.sample = &call->sample,
		.catalogue = run->catalogue,
		.gate = { .is_allowed = settings->selection.irreversible,
			  .retries_password = settings->retries_password,
			  .guard = { .ledger_dir = recording->ledger_dir,
				     .run = settings->started } },
		.transcript = { .say = say, .shows_wire = shows_wire },
	};
	shell_begin(&call->shell);
}

static void take_lines(struct shell *shell)
{
	struct line_editor *editor = line_editor_open(complete, shell);
	struct buffer line = { 0 };

	if (stream_can_ask_user())
		fprintf(stderr, "Type help for the commands, and quit to end.%s\n",
			line_editor_can_edit() ? ""
					       : " This build lacks history and completion; "
						 "configure it with libedit.");
	while (!shell->has_ended && !interrupts_seen() &&
	       line_editor_read(editor, shell->element.size > 0 ? "...> " : "emrtd> ",
				SHELL_LINE_LIMIT + 1, &line) &&
	       !interrupts_seen())
		shell_take_line(shell, buffer_view(&line));
	buffer_free(&line);
	line_editor_close(editor);
}

/* The folder is that of a run without cases. */
static bool save(struct shell_call *call, double seconds, struct error *error)
{
	const struct link *link = &call->recording.link;
	struct run *run = call->recording.run;
	struct results *results = &run->results;

	results->subject = text_copy(call->recording.ics->sample_id);
	results->seconds = seconds;
	results->apdus = link->apdus;
	results->power_cycles = link->power_cycles;
	results->stopped = link->lost;
	results->complete = true;
	results_add_deviation(results, "These commands were typed into a shell. No case was run.");
	if (link->atr.size > 0)
		buffer_set(&run->atr, buffer_view(&link->atr));
	for (enum lds_file file = 0; file < FILE_COUNT; file++) {
		if (call->shell.files[file].at)
			buffer_set(&run->files[file], buffer_view(&call->shell.files[file]));
	}
	return run_report_save(&call->recording.report, error);
}

static enum exit_status perform(struct shell_call *call, bool shows_wire)
{
	static const enum exit_status statuses[] = { [SHELL_DONE] = EXIT_CLEAN,
						     [SHELL_UNDECIDED] = EXIT_INCONCLUSIVE,
						     [SHELL_FAILED] = EXIT_CASE_FAILED,
						     [SHELL_MISTAKE] = EXIT_WRONG_CALL };
	double start = clock_seconds();
	struct error error = { "the shell was interrupted" };

	interrupts_catch();
	begin(call, shows_wire);
	take_lines(&call->shell);
	shell_end(&call->shell);

	enum exit_status status = statuses[call->shell.worst];
	bool is_saved = save(call, clock_seconds() - start, &error);
	text_print_line(stdout, "Trace: %s", call->recording.folder);
	shell_free(&call->shell);
	sample_free(&call->sample);
	if (is_saved && !interrupts_seen())
		return status;
	return cli_fail(status == EXIT_CLEAN ? EXIT_INCONCLUSIVE : status, &error);
}

static enum exit_status cli_shell(const struct arguments *arguments)
{
	struct shell_call *call = memory_alloc(1, sizeof(*call));
	enum exit_status status = EXIT_WRONG_CALL;
	struct error error;

	if (load(call, arguments, &error))
		status = open_folder(call, option_value(arguments, &option_out), &error);
	if (status == EXIT_CLEAN)
		status = perform(call, option_value(arguments, &option_wire) != NULL);
	else
		cli_fail(status, &error);
	recording_close(&call->recording);
	preparation_free(&call->preparation);
	free(call);
	return status;
}

const struct subcommand shell_commands[] = {
	{ .name = "shell",
	  .synopsis = " --ics FILE (--reader NAME|INDEX | --chip DIR | --simulate) [OPTION]...",
	  .summary = "Send single commands and steps to a sample, and see its answers",
	  .options =
		  OPTIONS(&option_ics, SAMPLE_OPTIONS, &option_reader, &option_chip,
			  &option_simulate, &option_out, &option_wire, &option_irreversible,
			  &option_retry_password, &option_ledger, &option_certs, &option_plan,
			  &option_fault, &option_reset_pause, &option_answer_time, &option_glitch),
	  .required = OPTIONS(&option_ics),
	  .run = cli_shell },
	{ 0 },
};
