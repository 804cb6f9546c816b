/* The chip as a reader sees it: its answer to reset, and responses that may come in pieces. */
#include "chip/os/command.h"
#include "chip/os/state.h"

enum {
	PIECE_SIZE = 64
};

static uint8_t next_piece_size(const struct buffer *rest)
{
	return rest->size > PIECE_SIZE + 2 ? PIECE_SIZE : (uint8_t)(rest->size - 2);
}

/* `chip->waiting` ends with the status word. */
static void send_piece(struct chip *chip, struct buffer *response)
{
	struct view rest = buffer_view(&chip->waiting);
	struct buffer later = { 0 };

	buffer_truncate(response, 0);
	if (chip_shows(chip, QUIRK_ENDLESS_PIECES)) {
		buffer_put(response, BYTES(SW1_MORE_DATA, 0));
		return;
	}
	if (rest.size > PIECE_SIZE + 2)
		buffer_put(&later, view_after(rest, PIECE_SIZE));
	buffer_put(response, view_head(rest, rest.size - later.size));
	if (later.size > 0)
		buffer_put(response, BYTES(SW1_MORE_DATA, next_piece_size(&later)));
	buffer_free(&chip->waiting);
	chip->waiting = later;
}

static enum transport_result exchange(void *self, struct view command, struct buffer *response,
				      struct error *error)
{
	struct chip *chip = self;
	bool in_pieces =
		chip_shows(chip, QUIRK_ANSWERS_IN_PIECES) || chip_shows(chip, QUIRK_ENDLESS_PIECES);
	struct apdu apdu;

	if (chip_shows(chip, QUIRK_READER_REFUSES_EXTENDED) && apdu_decode(command, &apdu) &&
	    apdu.extended) {
		error_set(error, "the reader did not pass on an extended APDU of %zu bytes",
			  command.size);
		return TRANSPORT_FAILED;
	}
	if (chip->waiting.size == 0 ||
	    !view_starts_with(command, BYTES(0, INS_GET_RESPONSE, 0, 0))) {
		chip_process(chip, command, response);
		buffer_truncate(&chip->waiting, 0);
		if (in_pieces && response->size > PIECE_SIZE + 2)
			buffer_put(&chip->waiting, buffer_view(response));
	}
	if (chip->waiting.size > 0)
		send_piece(chip, response);
	return TRANSPORT_OK;
}

/* As PC/SC builds it for a contactless card; the historical bytes give the card capabilities. */
static void put_atr(const struct chip *chip, struct buffer *atr)
{
	uint8_t chaining_and_lengths = chip->data.extended_length ? 0xC0 : 0x80;
	uint8_t checksum = 0;

	buffer_set(atr,
		   BYTES(0x3B, 0x85, 0x80, 0x01, 0x80, 0x73, 0x84, 0x21, chaining_and_lengths));
	for (size_t i = 1; i < atr->size; i++)
		checksum ^= atr->at[i];
	buffer_put_byte(atr, checksum);
}

static enum transport_result power_cycle(void *self, struct buffer *atr, struct error *error)
{
	struct chip *chip = self;

	(void)error;
	chip_end_session(chip);
	buffer_free(&chip->waiting);
	chip->was_aborted = false;
	chip->current_application = NULL;
	chip->current_file = NULL;
	put_atr(chip, atr);
	return TRANSPORT_OK;
}

static void close_chip(void *self)
{
	chip_free(self);
}

struct transport chip_transport(struct chip *chip)
{
	static const struct transport_ops ops = { exchange, power_cycle, close_chip };

	return (struct transport){ &ops, chip, "simulated chip" };
}
