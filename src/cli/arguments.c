#include "cli/arguments.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/suggestion.h"

const struct cli_option option_help = { .name = "help", .help = "show this text" };

static struct given_option *find_given(const struct arguments *arguments,
				       const struct cli_option *option)
{
	for (size_t i = 0; i < arguments->given_count; i++) {
		if (arguments->given[i].option == option)
			return &arguments->given[i];
	}
	return NULL;
}

struct text_list option_values(const struct arguments *arguments, const struct cli_option *option)
{
	const struct given_option *given = find_given(arguments, option);

	return given ? given->values : (struct text_list){ 0 };
}

const char *option_value(const struct arguments *arguments, const struct cli_option *option)
{
	struct text_list values = option_values(arguments, option);

	return values.count ? values.items[0] : NULL;
}

void arguments_add(struct arguments *arguments, const struct cli_option *option, const char *value)
{
	struct given_option *given = find_given(arguments, option);

	if (!given) {
		arguments->given =
			memory_grow(arguments->given, arguments->given_count, sizeof(*given));
		given = &arguments->given[arguments->given_count++];
		given->option = option;
	}
	text_list_add(&given->values, value);
}

struct arguments arguments_copy(const struct arguments *arguments)
{
	struct arguments copy = { .operands = memory_alloc(arguments->operand_count + 1,
							   sizeof(char *)) };

	for (; copy.operand_count < arguments->operand_count; copy.operand_count++)
		copy.operands[copy.operand_count] = arguments->operands[copy.operand_count];
	for (size_t i = 0; i < arguments->given_count; i++) {
		const struct given_option *given = &arguments->given[i];

		for (size_t j = 0; j < given->values.count; j++)
			arguments_add(&copy, given->option, given->values.items[j]);
	}
	return copy;
}

/* Every subcommand takes --help, after its own options. NULL beyond that. */
static const struct cli_option *option_at(const struct subcommand *subcommand, size_t index)
{
	size_t count = 0;

	while (subcommand->options && subcommand->options[count])
		count++;
	if (index < count)
		return subcommand->options[index];
	return index == count ? &option_help : NULL;
}

static bool store(struct arguments *arguments, const struct cli_option *option, const char *value,
		  struct error *error)
{
	if (option->value && !option->repeatable && find_given(arguments, option))
		return error_set(error, "--%s is given twice", option->name);
	arguments_add(arguments, option, value);
	return true;
}

static bool take_list(const struct cli_option *option, char **argv, int *index,
		      struct arguments *arguments)
{
	while (option->takes_list && arguments->operand_count > 0 && argv[*index + 1] &&
	       argv[*index + 1][0] != '-')
		arguments_add(arguments, option, argv[++*index]);
	return true;
}

static bool refuse_option(const struct subcommand *subcommand, const char *word, size_t length,
			  struct error *error)
{
	struct label typed = label_format("%.*s", (int)length, word);
	struct suggestion suggestion = { .typed = typed.text + strspn(typed.text, "-") };

	for (size_t i = 0; option_at(subcommand, i); i++) {
		const char *name = option_at(subcommand, i)->name;

		suggestion_consider_as(&suggestion, label_format("--%s", name).text, name);
	}
	error_set(error, "there is no option %s here", typed.text);
	return suggestion_append(&suggestion, error);
}

/*
 * Not getopt_long(), which takes abbreviations: a script's "--i" would change its meaning or stop
 * working as options are added. Advances `index` past a value that is a word of its own.
 */
static bool parse_option(const struct subcommand *subcommand, char **argv, int *index,
			 struct arguments *arguments, struct error *error)
{
	const char *word = text_equal(argv[*index], "-h") ? "--help" : argv[*index];
	size_t length = strcspn(word, "=");
	const char *value = word[length] ? word + length + 1 : NULL;

	for (size_t i = 0; option_at(subcommand, i); i++) {
		const struct cli_option *option = option_at(subcommand, i);
		struct label name = label_format("--%s", option->name);

		if (strlen(name.text) != length || strncmp(word, name.text, length) != 0)
			continue;
		if (!option->value)
			return value ? error_set(error, "%s takes no value", name.text)
				     : store(arguments, option, "", error);
		if (!value && argv[*index + 1] && strncmp(argv[*index + 1], "--", 2) != 0)
			value = argv[++*index];
		if (!value || !*value)
			return error_set(error, "%s needs its %s", name.text, option->value);
		return store(arguments, option, value, error) &&
		       take_list(option, argv, index, arguments);
	}
	return refuse_option(subcommand, word, length, error);
}

static bool check(const struct subcommand *subcommand, const struct arguments *arguments,
		  struct error *error)
{
	for (const struct cli_option *const *each = subcommand->required; each && *each; each++) {
		if (!find_given(arguments, *each))
			return error_set(error, "--%s %s is needed", (*each)->name, (*each)->value);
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
		else if (!parse_option(subcommand, argv, &i, arguments, error))
			return false;
	}
	return find_given(arguments, &option_help) || check(subcommand, arguments, error);
}

void arguments_free(struct arguments *arguments)
{
	for (size_t i = 0; i < arguments->given_count; i++)
		text_list_free(&arguments->given[i].values);
	free(arguments->given);
	free(arguments->operands);
}

void arguments_print_help(const struct subcommand *subcommand)
{
	printf("Usage: emrtdtest %s%s\n\n%s.\n\n", subcommand->name, subcommand->synopsis,
	       subcommand->summary);
	for (size_t i = 0; option_at(subcommand, i); i++) {
		const struct cli_option *option = option_at(subcommand, i);

		printf("  --%-19s  %s%s\n",
		       label_format("%s %s", option->name, option->value ? option->value : "").text,
		       option->help, option->repeatable ? "; repeatable" : "");
	}
}
