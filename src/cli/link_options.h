/* The options about glitches: whether to repeat, and those of a simulated link. */
#ifndef CLI_LINK_OPTIONS_H
#define CLI_LINK_OPTIONS_H

#include "cli/cli.h"
#include "link/glitch.h"
#include "runner/engine/settings.h"

extern const struct cli_option option_no_repeat, option_glitch, option_glitch_rate,
	option_glitch_seed;

#define LINK_OPTIONS &option_no_repeat, &option_glitch, &option_glitch_rate, &option_glitch_seed

struct link_options {
	bool repeats;
	struct glitch_plan glitches;
	struct label words; /* for the report; empty without glitches */
};

bool link_options_read(const struct arguments *arguments, bool through_reader,
		       struct link_options *options, struct error *error);

/* Once `link` has its transport. `settings` borrows from `options`, and is for
 * settings_init_link(). */
void link_options_apply(const struct link_options *options, struct link *link,
			struct settings *settings);

#endif
