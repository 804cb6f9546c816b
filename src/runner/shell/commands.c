#include "runner/shell/commands.h"

#include <string.h>

#include "runner/apps/application.h"
#include "runner/engine/layer7.h"
#include "runner/sample/gap.h"
#include "runner/shell/steps.h"
#include "runner/shell/syntax.h"
#include "runner/shell/typed_step.h"
#include "runner/shell/vocabulary.h"
#include "runner/steps/given.h"
#include "terminal/files.h"

static enum shell_outcome mistake(struct error *error, const char *text)
{
	error_set(error, "%s", text);
	return SHELL_MISTAKE;
}

static bool is_passport(const struct shell *shell)
{
	return shell->sample->driver->has_lds_files;
}

static enum shell_outcome open_card(struct shell *shell, const char *password, struct error *error)
{
	const struct command_case *procedure = catalogue_procedure(shell->catalogue, "open");
	const struct gap *gap = procedure ? given_gap(&procedure->given) : NULL;
	bool by_pin = text_equal_any_case(password, "PIN");

	if (!gap || (*password && !by_pin && !text_equal_any_case(password, "CAN")))
		return mistake(error, "type open, open CAN or open PIN, or else the step gap");
	return shell_run_step(shell,
			      label_format("given gap password=%s dv=%s terminal=%s select-esign",
					   by_pin ? "PIN" : "CAN", gap->dv, gap->terminal)
				      .text,
			      false, error);
}

static enum shell_outcome run_open(struct shell *shell, const char *rest, struct error *error)
{
	if (!is_passport(shell))
		return open_card(shell, rest, error);
	for (enum access access = ACCESS_BAC; access < ACCESS_COUNT; access++) {
		if (text_equal_any_case(rest, access_name(access)))
			return shell_run_step(
				shell, label_format("open protocol=%s", access_name(access)).text,
				false, error);
	}
	if (*rest && !strchr(rest, '='))
		return mistake(error, "type open, open BAC or open PACE");
	return shell_run_step(shell, label_format("open %s", rest).text, false, error);
}

static bool can_authenticate(const struct shell *shell, const char *rest, struct error *error)
{
	if (*rest)
		return error_set(error, "ca and ta take no further words");
	if (!is_passport(shell))
		return error_set(error, "on a signature card, ca and ta are part of open");
	return shell->sample->terminal.channel.open ||
	       error_set(error, "there is no session; type open first");
}

static enum shell_outcome run_ca(struct shell *shell, const char *rest, struct error *error)
{
	if (!can_authenticate(shell, rest, error))
		return SHELL_MISTAKE;
	return shell_run_step(shell, "chip-authentication", false, error);
}

static enum shell_outcome run_ta(struct shell *shell, const char *rest, struct error *error)
{
	const struct command_case *procedure =
		catalogue_procedure(shell->catalogue, AUTHORISE_PROCEDURE);
	const char *primary = procedure ? given_primary(&procedure->given) : NULL;
	enum shell_outcome outcome = SHELL_DONE;

	if (!can_authenticate(shell, rest, error))
		return SHELL_MISTAKE;
	if (!primary || !shell->sample->set)
		return mistake(error, "the statement or its plans have no Terminal Authentication");
	if (shell->sample->terminal.ephemeral_key.size == 0) /* which the terminal has to sign */
		outcome = run_ca(shell, "", error);
	if (outcome == SHELL_DONE)
		outcome = shell_run_step(shell,
					 label_format("read-trust-points primary=%s", primary).text,
					 false, error);
	if (outcome == SHELL_DONE)
		outcome = shell_run_step(shell, "perform procedure=" AUTHORISE_PROCEDURE, false,
					 error);
	if (outcome == SHELL_DONE)
		transcript_say(&shell->transcript, TEXT_RESULT, "Terminal Authentication: done");
	return outcome;
}

/* In any letter case, and with or without "EF.". FILE_COUNT if there is none. */
static enum lds_file file_named(const char *name)
{
	enum lds_file file = 0;

	while (file < FILE_COUNT && !text_equal_any_case(name, lds_file_info(file)->name) &&
	       !text_equal_any_case(label_format("EF.%s", name).text, lds_file_info(file)->name) &&
	       !text_equal_any_case(name, label_format("EF.%s", lds_file_info(file)->name).text))
		file++;
	return file;
}

static enum shell_outcome run_read(struct shell *shell, const char *rest, struct error *error)
{
	struct sample *sample = shell->sample;
	enum lds_file file = file_named(rest);
	struct buffer content = { 0 };

	if (file == FILE_COUNT)
		return mistake(error, "read takes one file: DG1 to DG16, EF.COM, EF.SOD, EF.CVCA, "
				      "EF.CardAccess, EF.CardSecurity, EF.DIR or EF.ATR/INFO");

	/* EF.CVCA and EF.SOD would answer to the identifiers of two files there. */
	if (lds_file_info(file)->in_master_file && sample->terminal.link->is_in_application)
		return mistake(error,
			       "that file is in the master file; first type reset, or select "
			       "file=master-file");
	if (!terminal_read_file(&sample->terminal, file, sample_address(sample, file),
				READ_DECLARED, &content)) {
		buffer_free(&content);
		return shell_failure(shell, error);
	}
	transcript_say(&shell->transcript, TEXT_RESULT, "%s: %zu bytes", lds_file_info(file)->name,
		       content.size);
	if (file == FILE_CVCA)
		buffer_set(&shell->pass.memory.cvca, buffer_view(&content));
	buffer_free(&shell->files[file]);
	shell->files[file] = content;
	return SHELL_DONE;
}

static enum shell_outcome run_step(struct shell *shell, const char *line, bool is_plain,
				   struct error *error)
{
	const char *rest = line;
	struct label name = { "" };

	text_next_word(&rest, &name);
	if (*line == '<' || syntax_is_apdu(line) || typed_step_is_known(name.text))
		return shell_run_step(shell, line, is_plain, error);
	vocabulary_refuse(name.text, error);
	return SHELL_MISTAKE;
}

static enum shell_outcome run_plain(struct shell *shell, const char *rest, struct error *error)
{
	if (*rest)
		return run_step(shell, rest, true, error);
	sm_close(&shell->sample->terminal.channel);
	transcript_say(&shell->transcript, TEXT_RESULT,
		       "The session keys are dropped, so commands are now sent in plain.");
	return SHELL_DONE;
}

static enum shell_outcome run_help(struct shell *shell, const char *rest, struct error *error)
{
	return vocabulary_help(&shell->transcript, rest, error) ? SHELL_DONE : SHELL_MISTAKE;
}

static enum shell_outcome run_quit(struct shell *shell, const char *rest, struct error *error)
{
	(void)rest, (void)error;
	shell->has_ended = true;
	return SHELL_DONE;
}

const struct shell_command own_commands[] = {
	{ "open", "[BAC|PACE|CAN|PIN]",
	  "a power cycle and a session; CAN and PIN are for signature cards", run_open },
	{ "ca", "", "Chip Authentication", run_ca },
	{ "ta", "", "Terminal Authentication, after ca if that is not done", run_ta },
	{ "read", "FILE", "read a whole file, such as DG1, and keep it in the folder", run_read },
	{ "plain", "[APDU|STEP]", "send that without protection; alone, drop the session keys",
	  run_plain },
	{ "help", "[STEP]", "this list, or the attributes of a step", run_help },
	{ "quit", "", "finish the folder and end", run_quit },
	{ "exit", "", "the same", run_quit },
	{ 0 },
};

enum shell_outcome command_carry_out(struct shell *shell, const char *line, struct error *error)
{
	const char *rest = line;
	struct label name = { "" };

	text_next_word(&rest, &name);
	for (const struct shell_command *each = own_commands; each->name; each++) {
		if (text_equal_any_case(name.text, each->name) && !syntax_is_apdu(line))
			return each->run(shell, rest + strspn(rest, " \t"), error);
	}
	return run_step(shell, line, false, error);
}
