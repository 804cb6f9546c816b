#include "cli/run/samples.h"

#include <stdlib.h>

#include "base/memory.h"
#include "link/tcp.h"

const struct cli_option option_samples = {
	.name = "samples",
	.value = "CSV",
	.help = "a table with the id and the passwords of each sample of the ICS's product"
};
const struct cli_option option_sample = {
	.name = "sample", .value = "ID", .help = "the sample in that table, by its id or its place"
};
const struct cli_option option_each_sample = {
	.name = "sample",
	.value = "ID",
	.help = "a sample in that table, by its id or its place (default: all)",
	.repeatable = true
};

bool samples_choose(const struct arguments *arguments, const struct cli_option *option,
		    struct chosen_samples *chosen, struct error *error)
{
	const char *path = option_value(arguments, &option_samples);
	const struct text_list names = option_values(arguments, option);

	*chosen = (struct chosen_samples){ 0 };
	if (!path)
		return names.count == 0 ||
		       error_set(error, "--sample names a row of --samples CSV");
	if (!sample_table_load(path, &chosen->table, error))
		return false;
	chosen->count = names.count > 0 ? names.count : chosen->table.count;
	chosen->rows = memory_alloc(chosen->count, sizeof(const struct sample_row *));
	for (size_t i = 0; i < chosen->count; i++) {
		if (names.count > 0)
			chosen->rows[i] = sample_table_find(&chosen->table, names.items[i], error);
		else
			chosen->rows[i] = &chosen->table.rows[i];
		if (!chosen->rows[i])
			return false;
	}
	return true;
}

void samples_free(struct chosen_samples *chosen)
{
	sample_table_free(&chosen->table);
	free(chosen->rows);
	*chosen = (struct chosen_samples){ 0 };
}

bool samples_take_reader(const struct sample_row *row, const char **reader, struct error *error)
{
	const char *named = row->cell[COLUMN_READER];
	struct tcp_address address;

	if (named && tcp_is_named(named) &&
	    !(tcp_parse(named, &address, error) && tcp_is_loopback(&address)))
		return error_set(error,
				 "%s:%zu: this reader is not on this machine; to connect to it, "
				 "give --reader %s",
				 row->table->path, row->line, named);
	*reader = named;
	return true;
}

bool samples_load_statement(const struct arguments *arguments, struct ics *ics, struct error *error)
{
	struct chosen_samples chosen;

	*ics = (struct ics){ 0 };
	bool ok = samples_choose(arguments, &option_sample, &chosen, error) &&
		  (chosen.count < 2 ||
		   error_set(error, "%s has %zu samples; name one with --sample ID",
			     chosen.table.path, chosen.count)) &&
		  ics_load_sample(option_value(arguments, &option_ics),
				  chosen.count > 0 ? chosen.rows[0] : NULL, ics, error) &&
		  ics_check_sample(ics, error);
	samples_free(&chosen);
	return ok;
}
