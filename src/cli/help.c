#include "cli/help.h"

#include <string.h>

#include "base/suggestion.h"
#include "cli/cli.h"
#include "cli/commands.h"

static void print_absence(FILE *out, const char *start, const struct absent_part *part)
{
	fprintf(out, "%s build lacks %s; configure it with %s.\n", start, part->what, part->needs);
}

static struct label first_word(const struct subcommand *command)
{
	return label_format("%.*s", (int)strcspn(command->name, " "), command->name);
}

/* Those that begin with `word`, or all if that is NULL. */
static void print_commands(FILE *out, const char *word)
{
	const char *group = NULL;

	for (size_t i = 0; command_at(i); i++) {
		if (word && !text_equal(word, first_word(command_at(i)).text))
			continue;
		if (group != command_group_at(i))
			fprintf(out, "\n%s:\n", command_group_at(i));
		group = command_group_at(i);
		fprintf(out, "  %-16s  %s\n", command_at(i)->name, command_at(i)->summary);
	}
}

void help_print_overview(FILE *out)
{
	fputs("Usage: emrtdtest COMMAND [OPTION]...\n\n"
	      "Conformance tests for electronic travel documents.\n",
	      out);
	print_commands(out, NULL);
	for (const struct absent_part *part = absent_parts; part->word; part++)
		print_absence(out, part == absent_parts ? "\nThis" : "This", part);
	fputs("\n'emrtdtest help COMMAND' shows a command's options.\n"
	      "Exit status: 0 nothing failed or was inconclusive; 1 a case failed; 2 wrong call "
	      "or\n"
	      "unusable input; 3 nothing failed, but a case was inconclusive or the reader "
	      "failed.\n",
	      out);
}

static bool begins_commands(const char *word)
{
	for (size_t i = 0; command_at(i); i++) {
		if (text_equal(word, first_word(command_at(i)).text))
			return true;
	}
	return false;
}

/* A whole name of two words is the better guess. Either of its words alone is the next best. */
static void suggest(const char *first, const char *both, struct error *error)
{
	struct suggestion of_both = { .typed = both };
	struct suggestion of_first = { .typed = first };

	for (size_t i = 0; command_at(i); i++) {
		const char *name = command_at(i)->name;
		const char *space = strchr(name, ' ');

		if (space && strchr(both, ' '))
			suggestion_consider(&of_both, name);
		suggestion_consider(&of_first, first_word(command_at(i)).text);
		if (space)
			suggestion_consider_as(&of_first, name, space + 1);
		if (space && strpbrk(first, "-_ "))
			suggestion_consider(&of_first, name);
	}
	suggestion_consider(&of_first, "help");
	suggestion_consider(&of_first, "--help");
	suggestion_consider(&of_first, "--version");
	suggestion_append(of_both.count > 0 || begins_commands(first) ? &of_both : &of_first,
			  error);
}

enum exit_status help_explain(const char *first, const char *second, bool is_asked_for)
{
	struct label both = label_format("%s%s%s", first, second ? " " : "", second ? second : "");
	struct error error;

	for (const struct absent_part *part = absent_parts; part->word; part++) {
		if (text_equal(part->word, first)) {
			print_absence(stderr, "emrtdtest: this", part);
			return EXIT_WRONG_CALL;
		}
	}
	if (is_asked_for && !second && begins_commands(first)) {
		printf("Usage: emrtdtest %s COMMAND [OPTION]...\n", first);
		print_commands(stdout, first);
		return EXIT_CLEAN;
	}
	if (!second && begins_commands(first)) {
		error_set(&error, "\"%s\" needs a second word", first);
	} else {
		error_set(&error, "there is no command \"%s\"", both.text);
		suggest(first, both.text, &error);
	}
	cli_fail(EXIT_WRONG_CALL, &error);
	if (begins_commands(first))
		print_commands(stderr, first);
	else
		fputs("'emrtdtest help' lists the commands.\n", stderr);
	return EXIT_WRONG_CALL;
}
