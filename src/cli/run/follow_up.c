#include "cli/run/follow_up.h"

#include <stdlib.h>
#include <string.h>

#include "link/deadline.h"
#include "runner/ledger/ledger.h"

#define PLAIN_IN_SHELL "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_-+:,./@%"

/* The form $'...', in which no byte can steer the terminal and each still reaches the program. */
static void print_escaped(FILE *out, const char *word)
{
	fputs("$'", out);
	for (; *word; word++) {
		if (*word == ' ' || strchr(PLAIN_IN_SHELL, *word))
			fputc(*word, out);
		else
			fprintf(out, "\\%03o", (unsigned char)*word);
	}
	fputc('\'', out);
}

static void print_word(FILE *out, const char *word)
{
	static const struct escapes in_quotes = { "'", { "'\\''" } };
	char *clean = text_clean(word);

	if (*word && word[strspn(word, PLAIN_IN_SHELL)] == '\0') {
		fputs(word, out);
	} else if (text_equal(clean, word)) {
		fputc('\'', out);
		text_print_escaped(out, word, &in_quotes);
		fputc('\'', out);
	} else {
		print_escaped(out, word);
	}
	free(clean);
}

static void print_start(FILE *out, const char *title, const char *command)
{
	fputs(title, out);
	print_word(out, cli_program);
	fprintf(out, " %s", command);
}

/* Prints nothing without a value. */
static void print_option(FILE *out, const char *name, const char *value)
{
	if (!value || !*value)
		return;
	fprintf(out, " --%s%c", name, *value == '-' ? '=' : ' ');
	print_word(out, value);
}

static void print_flag(FILE *out, const char *name, bool is_given)
{
	if (is_given)
		fprintf(out, " --%s", name);
}

static void print_inputs(FILE *out, const struct job *job)
{
	const struct catalogue *catalogue = job->run->catalogue;
	const struct text_list *plans = &job->settings.selection.plans;

	print_option(out, "ics", job->ics->file.path);
	print_option(out, "samples", job->samples);
	print_option(out, "sample", job->samples ? job->ics->sample_id : NULL);
	/* A resumed run has its statement from the folder, where the path of the set leads nowhere.
	 */
	print_option(out, "certs", job->replay ? job->settings.certificates : job->certificates);
	for (size_t i = 0; i < plans->count; i++)
		print_option(out, "plan", plans->items[i]);
	for (size_t i = catalogue->shipped_count; i < catalogue->suite_count; i++)
		print_option(out, "suite", catalogue->suites[i].file.path);
}

static void print_subject(FILE *out, const struct job *job)
{
	const struct subject_choice *subject = &job->subject;

	print_option(out, "reader", subject->reader);
	print_option(out, "chip", subject->chip);
	print_flag(out, "simulate", subject->simulates);
	print_option(out, "ledger", job->settings.ledger);
	if (subject->pause_ms > 0)
		print_option(out, "reset-pause", label_format("%u", subject->pause_ms).text);
	if (subject->answer_seconds != DEFAULT_ANSWER_SECONDS)
		print_option(out, "answer-time", label_format("%u", subject->answer_seconds).text);
	print_flag(out, "ignore-checks", job->settings.ignores_checks);
}

/* Never with --irreversible or --retry-password: a pasted line must not spend a sample. */
static void print_repeat(FILE *out, const struct job *job, const struct entry *entry)
{
	print_start(out, "    Repeat: ", job->is_demo ? "demo" : "run");
	if (!job->is_demo) {
		print_inputs(out, job);
		print_subject(out, job);
	}
	print_option(out, "fault", subject_fault_name(&job->subject));
	print_flag(out, "no-controls", !job->settings.runs_controls);
	print_flag(out, "no-repeat", !job->link.repeats);
	print_option(out, "only", entry->info->id);
	fputs(" --verbose\n", out);
	if (!job->subject.simulates && selection_needs_irreversible(entry))
		fputs("      This case changes the chip for good. Prepare the sample for another "
		      "round, then add --irreversible.\n",
		      out);
}

/* The file goes to the working folder, since the run's must stay as its manifest says. */
static void print_excerpt(FILE *out, const struct job *job, const char *folder, const char *id)
{
	char *file = text_format("%s-%s.txt", ledger_stem(job->ics->sample_id).text, id);

	print_start(out,
		    "    For the vendor: ", *folder == '-' ? "audit export ./" : "audit export ");
	print_word(out, folder);
	print_option(out, "only", id);
	print_flag(out, "for-vendor", true);
	print_option(out, "out", file);
	fputc('\n', out);
	free(file);
}

void follow_up_print_failure(FILE *out, const struct job *job, const char *folder,
			     const struct entry *entry)
{
	print_repeat(out, job, entry);
	print_excerpt(out, job, folder, entry->info->id);
}

void follow_up_print_resume(FILE *out, const char *folder)
{
	fputs("To go on: emrtdtest run", out);
	print_option(out, "resume", folder);
	fputc('\n', out);
}
