#include "runner/shell/shell.h"

#include <stdlib.h>
#include <string.h>

#include "base/encoding.h"
#include "base/memory.h"
#include "runner/apps/application.h"
#include "runner/sample/fetch.h"
#include "runner/shell/commands.h"
#include "runner/shell/syntax.h"
#include "runner/suite/schema.h"

#define START_PASS "start"

/* The user repeats what the user wants to, so no failure is remembered. */
static void forget_failures(struct sample *sample)
{
	for (size_t i = 0; i < FILE_COUNT; i++)
		sample->reading[i].problem = (struct error){ "" };
	for (size_t i = 0; i < ACCESS_COUNT; i++)
		sample->opening[i].problem = (struct error){ "" };
	sample->chip_authentication.problem = (struct error){ "" };
	sample->terminal.reads_shortened = false;
}

static void survey(struct shell *shell)
{
	struct sample *sample = shell->sample;

	if (!sample_survey(sample)) {
		transcript_say(&shell->transcript, TEXT_PROBLEM,
			       "the sample cannot be opened, so some steps will not work: %s",
			       sample->terminal.error.text);
		forget_failures(sample);
		return;
	}
	if (sample->driver->has_lds_files && ics_has(sample->ics, FEATURE_TA) &&
	    sample_fetch(sample, FILE_CVCA, READ_DECLARED))
		buffer_set(&shell->pass.memory.cvca, buffer_view(&sample->files[FILE_CVCA]));
	buffer_set(&sample->trust_points, buffer_view(&shell->pass.memory.cvca));
}

static void note_lost_link(struct shell *shell)
{
	struct link *link = shell->sample->terminal.link;

	if (shell->has_ended || !link_is_lost(link))
		return;
	transcript_say(&shell->transcript, TEXT_PROBLEM, "the shell ends: %s", link->lost.text);
	shell->has_ended = true;
	if (shell->worst < SHELL_UNDECIDED)
		shell->worst = SHELL_UNDECIDED;
}

void shell_begin(struct shell *shell)
{
	struct sample *sample = shell->sample;
	struct trace *trace = sample->terminal.link->trace;

	shell->schema = suite_schema();
	shell->pass = (struct pass_context){ .variant = &shell->variant,
					     .sample = sample,
					     .terminal = &sample->terminal,
					     .place = { .case_id = SHELL_ID } };
	trace_move(trace, (struct trace_place){ SHELL_ID, START_PASS, 0 });
	gate_init(&shell->gate, sample);
	survey(shell);
	gate_open_ledger(&shell->gate, shell->catalogue, SHELL_ID);
	shell->variant = (struct variant){
		.access = sample_preferred_access(sample),
		.pace = sample->pace,
		.ca_cipher = (enum cipher)__builtin_ctz(sample_ca_ciphers(sample, 0)),
	};
	trace_move(trace, (struct trace_place){ SHELL_ID, START_PASS, 0 });
	transcript_follow(&shell->transcript, trace);
	terminal_reset(&sample->terminal);
	sample->terminal.remark = (struct label){ "" };
	note_lost_link(shell);
}

static void conclude(struct shell *shell, enum shell_outcome outcome, const struct error *error)
{
	transcript_flush(&shell->transcript);
	if (outcome != SHELL_DONE)
		transcript_say(&shell->transcript, TEXT_PROBLEM, "line %zu: %s", shell->line_number,
			       error->text);
	if (outcome > shell->worst)
		shell->worst = outcome;
}

static void carry_out(struct shell *shell, struct buffer *text)
{
	const struct label name = label_format("line %zu", shell->line_number);
	struct terminal *terminal = &shell->sample->terminal;
	struct error error = { "" };

	buffer_put_byte(text, 0);
	shell->pass.place.pass = name.text;
	pass_move_to(&shell->pass, 0);
	forget_failures(shell->sample);
	conclude(shell, command_carry_out(shell, (const char *)text->at, &error), &error);
	if (*terminal->remark.text)
		transcript_say(&shell->transcript, TEXT_RESULT, "Note: %s", terminal->remark.text);
	terminal->remark = (struct label){ "" };
	shell->pass.place.pass = NULL;
	buffer_free(text);
	note_lost_link(shell);
}

static void drop_element(struct shell *shell)
{
	if (shell->element.size > 0)
		conclude(shell, SHELL_MISTAKE,
			 &(struct error){
				 "the XML element before this line has no end, and is dropped" });
	buffer_free(&shell->element);
}

static bool check_text(const struct shell *shell, struct view line, struct error *error)
{
	if (shell->element.size + line.size > SHELL_LINE_LIMIT)
		return error_set(error, "it is longer than the limit of %d bytes",
				 SHELL_LINE_LIMIT);
	return !view_find(line, BYTES(0), NULL) ||
	       error_set(error, "it has a zero byte; save a script as UTF-8");
}

void shell_take_line(struct shell *shell, struct view line)
{
	struct error error;

	shell->line_number++;
	if (view_starts_with(line, UTF8_MARK))
		line = view_after(line, UTF8_MARK.size);
	if (!check_text(shell, line, &error)) {
		conclude(shell, SHELL_MISTAKE, &error);
		buffer_free(&shell->element);
		return;
	}
	if (syntax_is_comment(line))
		return;
	line = syntax_strip(line);
	if (!syntax_continues(buffer_view(&shell->element), line))
		drop_element(shell);
	if (line.size == 0)
		return;
	buffer_put(&shell->element, line);
	if (syntax_is_unfinished(buffer_view(&shell->element)))
		buffer_put_byte(&shell->element, ' ');
	else
		carry_out(shell, &shell->element);
}

void shell_end(struct shell *shell)
{
	struct trace *trace = shell->sample->terminal.link->trace;

	shell->line_number++;
	drop_element(shell);
	trace_move(trace, (struct trace_place){ 0 });
	trace_event(trace, "end", json_object());
}

void shell_free(struct shell *shell)
{
	gate_free(&shell->gate);
	pass_free(&shell->pass);
	xml_schema_free(&shell->schema);
	buffer_free(&shell->transcript.answer);
	buffer_free(&shell->element);
	for (size_t i = 0; i < FILE_COUNT; i++)
		buffer_free(&shell->files[i]);
}
