#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "cli/cli.h"

static const struct {
	const char *name;
	const char *value; /* NULL for a flag */
	const char *help;
} options[OPTION_COUNT] = {
	[OPTION_ICS] = { "ics", "FILE", "the sample's Implementation Conformance Statement" },
	[OPTION_READER] = { "reader", "NAME|INDEX", "a reader, as 'emrtdtest readers' lists it" },
	[OPTION_CHIP] = { "chip", "DIR", "a simulated chip from 'emrtdtest chip create'" },
	[OPTION_SIMULATE] = { "simulate", NULL,
			      "a throwaway simulated chip; implies --irreversible" },
	[OPTION_CERTS] = { "certs", "DIR", "the certificate set, instead of the one in the ICS" },
	[OPTION_ONLY] = { "only", "GLOB", "just these cases and those that they need; repeatable" },
	[OPTION_SKIP] = { "skip", "GLOB", "not these cases; repeatable" },
	[OPTION_IRREVERSIBLE] = { "irreversible", NULL,
				  "also units M and N, which change the chip for good" },
	[OPTION_FAULT] = { "fault", "NAME",
			   "give the simulated chip a defect from 'emrtdtest chip faults'" },
	[OPTION_CVCA] = { "cvca", "CERT", "the certificate of the sample's trust point" },
	[OPTION_KEY] = { "key", "KEY", "that trust point's private key" },
	[OPTION_TARGET] = { "target", "N", "migrate to the Nth target in the ICS (default 1)" },
	[OPTION_PORT] = { "port", "N",
			  "the port of the virtual reader on 127.0.0.1 (default 35963)" },
	[OPTION_OUT] = { "out", "DIR", "a new or empty folder to write to" },
	[OPTION_JSON] = { "json", NULL, "print JSON alone on standard output" },
	[OPTION_HELP] = { "help", NULL, "show this text" },
};

static void add_glob(struct globs *globs, const char *pattern)
{
	globs->patterns = memory_grow(globs->patterns, globs->count, sizeof(*globs->patterns));
	globs->patterns[globs->count++] = pattern;
}

static bool store(struct arguments *arguments, enum option_id id, const char *value,
		  struct error *error)
{
	if (id == OPTION_ONLY || id == OPTION_SKIP)
		add_glob(id == OPTION_ONLY ? &arguments->only : &arguments->skip, value);
	else if (arguments->value[id] && options[id].value)
		return error_set(error, "--%s is given twice", options[id].name);
	arguments->value[id] = value;
	return true;
}

/*
 * Not getopt_long(), which takes abbreviations: a script's "--i" would change its meaning or stop
 * working as options are added. Advances `index` past a value that is a word of its own.
 */
static bool parse_option(unsigned allowed, char **argv, int *index, struct arguments *arguments,
			 struct error *error)
{
	const char *word = text_equal(argv[*index], "-h") ? "--help" : argv[*index];
	size_t length = strcspn(word, "=");
	const char *value = word[length] ? word + length + 1 : NULL;

	for (enum option_id id = 0; id < OPTION_COUNT; id++) {
		struct label name = label_format("--%s", options[id].name);

		if (!(allowed & 1U << id) || strlen(name.text) != length ||
		    strncmp(word, name.text, length) != 0)
			continue;
		if (!options[id].value)
			return value ? error_set(error, "%s takes no value", name.text)
				     : store(arguments, id, "", error);
		if (!value && argv[*index + 1] && strncmp(argv[*index + 1], "--", 2) != 0)
			value = argv[++*index];
		return value && *value
			       ? store(arguments, id, value, error)
			       : error_set(error, "%s needs its %s", name.text, options[id].value);
	}
	return error_set(error, "there is no option %s here", word);
}

static bool check(const struct subcommand *subcommand, const struct arguments *arguments,
		  struct error *error)
{
	for (enum option_id id = 0; id < OPTION_COUNT; id++) {
		if ((subcommand->required & 1U << id) && !arguments->value[id])
			return error_set(error, "--%s %s is needed", options[id].name,
					 options[id].value);
	}
	if (arguments->operand_count > subcommand->most_operands)
		return error_set(error, "\"%s\" is one argument too many",
				 arguments->operands[subcommand->most_operands]);
	return arguments->operand_count >= subcommand->least_operands ||
	       error_set(error, "an argument is missing");
}

bool arguments_parse(const struct subcommand *subcommand, int argc, char **argv,
		     struct arguments *arguments, struct error *error)
{
	bool only_operands = false;

	*arguments = (struct arguments){ .operands = memory_alloc((size_t)argc, sizeof(char *)) };
	for (int i = 1; i < argc; i++) {
		if (only_operands || argv[i][0] != '-')
			arguments->operands[arguments->operand_count++] = argv[i];
		else if (text_equal(argv[i], "--"))
			only_operands = true;
		else if (!parse_option(subcommand->allowed | WITH(HELP), argv, &i, arguments,
				       error))
			return false;
	}
	return arguments->value[OPTION_HELP] || check(subcommand, arguments, error);
}

void arguments_free(struct arguments *arguments)
{
	free(arguments->only.patterns);
	free(arguments->skip.patterns);
	free(arguments->operands);
}

void arguments_print_help(const struct subcommand *subcommand)
{
	printf("Usage: emrtdtest %s%s\n\n%s.\n\n", subcommand->name, subcommand->synopsis,
	       subcommand->summary);
	for (enum option_id id = 0; id < OPTION_COUNT; id++) {
		if ((subcommand->allowed | WITH(HELP)) & 1U << id)
			printf("  --%-20s%s\n",
			       label_format("%s %s", options[id].name,
					    options[id].value ? options[id].value : "")
				       .text,
			       options[id].help);
	}
}
