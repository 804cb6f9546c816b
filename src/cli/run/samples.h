/* --samples and --sample: the rows of a table that complete a product's statement. */
#ifndef CLI_RUN_SAMPLES_H
#define CLI_RUN_SAMPLES_H

#include "cli/cli.h"
#include "ics/sample_table.h"

/* The last is for a command that takes several samples. */
extern const struct cli_option option_samples, option_sample, option_each_sample;

#define SAMPLE_OPTIONS &option_samples, &option_sample

struct chosen_samples {
	struct sample_table table;
	const struct sample_row **rows;
	size_t count; /* 0 without --samples */
};

/* Those that `option` names, or else all. The caller frees `chosen` in either case. */
bool samples_choose(const struct arguments *arguments, const struct cli_option *option,
		    struct chosen_samples *chosen, struct error *error);
void samples_free(struct chosen_samples *chosen);

/* Sets `reader` to that of the row, if it has one. A table never leads to another machine. */
bool samples_take_reader(const struct sample_row *row, const char **reader, struct error *error);

/* That of --ics, for one sample, with SAMPLE_OPTIONS. The caller frees `ics` in either case. */
bool samples_load_statement(const struct arguments *arguments, struct ics *ics,
			    struct error *error);

#endif
