#include "runner/interpreter/recovery.h"

#include <string.h>

#include "base/memory.h"
#include "runner/apps/application.h"

struct sample_memory *recovery_begin(struct sample *sample)
{
	struct sample_memory *memory = memory_alloc(1, sizeof(*memory));

	memcpy(memory->reading, sample->reading, sizeof(memory->reading));
	memcpy(memory->opening, sample->opening, sizeof(memory->opening));
	memory->survey = sample->survey;
	memory->chip_authentication = sample->chip_authentication;
	link_forget_irregular(sample->terminal.link);
	return memory;
}

static void forget_failures(struct sample *sample, const struct sample_memory *memory)
{
	for (size_t i = 0; i < FILE_COUNT; i++)
		sample->reading[i].problem = memory->reading[i].problem;
	for (size_t i = 0; i < ACCESS_COUNT; i++)
		sample->opening[i].problem = memory->opening[i].problem;
	sample->survey.problem = memory->survey.problem;
	sample->chip_authentication.problem = memory->chip_authentication.problem;
}

bool recovery_after_failure(struct sample *sample, const struct sample_memory *memory)
{
	const struct terminal *terminal = &sample->terminal;
	struct link *link = terminal->link;
	bool is_certain = terminal->failure == FAILURE_HARNESS || !link->answer.command ||
			  terminal->response.protection == PROTECTION_VALID;

	if (!repeats_doubt_work(link, link->answer.command,
				is_certain ? NULL : link->answer.words.text))
		return false;
	forget_failures(sample, memory);
	return true;
}

void recovery_forget_files(struct sample *sample, const struct sample_memory *memory)
{
	forget_failures(sample, memory);
	for (enum lds_file file = 0; file < FILE_COUNT; file++) {
		if (file != FILE_DG14 && file != FILE_CARD_ACCESS)
			sample->reading[file].succeeded = memory->reading[file].succeeded;
	}
}

/* Samples of one product often share their MRZ, but not their keys or their signed hashes. */
static bool is_same_passport(struct sample *sample)
{
	enum lds_file mark = sample->reading[FILE_DG14].succeeded ? FILE_DG14 : FILE_SOD;
	struct buffer found = { 0 };
	bool same = sample_open(sample, sample_preferred_access(sample), false);

	if (same && sample->reading[mark].succeeded)
		same = terminal_read_file(&sample->terminal, mark, sample_address(sample, mark),
					  READ_DECLARED, &found) &&
		       view_starts_with(buffer_view(&sample->files[mark]), buffer_view(&found));
	buffer_free(&found);
	return same;
}

/* The CAN has no counter, so it is safe to try on a card of someone else. */
static bool is_same_card(struct sample *sample)
{
	const struct password can = { PASSWORD_CAN, sample->card.secrets[SECRET_CAN].text };

	return terminal_pace(&sample->terminal, &sample->pace, &can, sample->names_pace_parameters);
}

bool sample_confirm_identity(struct sample *sample)
{
	struct link *link = sample->terminal.link;
	const struct error cause = { "the card had left the reader, and the one that is there now "
				     "does not show itself to be the same" };
	bool same = !link->has_returned || !sample->survey.succeeded;

	while (!same) {
		link_forget_irregular(link);
		same = terminal_reset(&sample->terminal) &&
		       (sample->driver->has_lds_files ? is_same_passport : is_same_card)(sample);
		if (!same && !repeats_doubt_work(link, "the check of the card", "another card"))
			break;
	}
	link->has_returned = false;
	if (!same)
		link_halt(link, &cause);
	return same || terminal_fail(&sample->terminal, FAILURE_READER, "%s", link->lost.text);
}
