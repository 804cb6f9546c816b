/* readers: list the readers and their cards. */
#include "cli/cli.h"
#include "link/pcsc.h"

static enum exit_status cli_readers(const struct arguments *arguments)
{
	static const char *const states[] = {
		[CARD_ABSENT] = "no card",
		[CARD_PRESENT] = "card present",
		[CARD_MUTE] = "card does not answer",
		[CARD_IN_USE] = "card in use",
	};
	struct reader_list list;
	struct error error;

	(void)arguments;
	if (!pcsc_list(&list, &error))
		return cli_fail(EXIT_INCONCLUSIVE, &error);
	for (size_t i = 0; i < list.count; i++) {
		const struct reader *reader = &list.readers[i];

		text_print_line(stdout, "%zu  %s: %s%s%s", i, reader->name, states[reader->card],
				reader->atr.size ? ", ATR " : "",
				label_hex(buffer_view(&reader->atr)).text);
	}
	pcsc_list_free(&list);
	return EXIT_CLEAN;
}

const struct subcommand readers_commands[] = {
	{ .name = "readers",
	  .synopsis = "",
	  .summary = "List the PC/SC readers and their cards",
	  .run = cli_readers },
	{ 0 },
};
