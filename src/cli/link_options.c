#include "cli/link_options.h"

#include <limits.h>

const struct cli_option option_no_repeat = {
	.name = "no-repeat", .help = "repeat nothing, even if the link may have glitched"
};
const struct cli_option option_glitch = { .name = "glitch",
					  .value = "KIND@N",
					  .help = "spoil the Nth APDU to a simulated chip",
					  .repeatable = true };
const struct cli_option option_glitch_rate = {
	.name = "glitch-rate",
	.value = "N",
	.help = "spoil one in N APDUs to a simulated chip, at random"
};
const struct cli_option option_glitch_seed = {
	.name = "glitch-seed",
	.value = "NUMBER",
	.help = "the same number gives the same glitches; 0 by default"
};

static bool read_number(const struct arguments *arguments, const struct cli_option *option,
			unsigned least, unsigned *number, struct error *error)
{
	const char *text = option_value(arguments, option);

	return !text || (text_parse_number(text, UINT_MAX, number) && *number >= least) ||
	       error_set(error, "--%s %s: give a whole number from %u to %u", option->name, text,
			 least, UINT_MAX);
}

static struct label describe(const struct glitch_plan *plan)
{
	struct label words = { "" };

	if (plan->one_in > 0)
		words = label_format("one in %u APDUs with the seed %u", plan->one_in, plan->seed);
	for (size_t i = 0; i < plan->count; i++)
		words = label_format("%s%s%s@%u", words.text, *words.text ? ", " : "",
				     glitch_name(plan->each[i].kind), plan->each[i].apdu);
	return words;
}

bool link_options_read(const struct arguments *arguments, bool through_reader,
		       struct link_options *options, struct error *error)
{
	struct text_list named = option_values(arguments, &option_glitch);
	struct glitch_plan *plan = &options->glitches;

	*options = (struct link_options){ .repeats = !option_value(arguments, &option_no_repeat) };
	for (size_t i = 0; i < named.count; i++) {
		if (!glitch_plan_add(plan, named.items[i], error))
			return error_locate(error, "--glitch %s", named.items[i]);
	}
	if (!read_number(arguments, &option_glitch_rate, 1, &plan->one_in, error) ||
	    !read_number(arguments, &option_glitch_seed, 0, &plan->seed, error))
		return false;
	options->words = describe(plan);
	return !through_reader || glitch_plan_is_empty(plan) ||
	       error_set(error, "glitches are for --simulate and --chip DIR, since they could "
				"spoil a sample on a reader");
}

void link_options_apply(const struct link_options *options, struct link *link,
			struct settings *settings)
{
	settings->repeats = options->repeats ? REPEATS_ON : REPEATS_OFF;
	settings->glitches = *options->words.text ? options->words.text : NULL;
	if (settings->glitches)
		link->transport = glitch_transport(link->transport, &options->glitches);
}
