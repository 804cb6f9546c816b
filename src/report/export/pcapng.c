/* pcapng with Wireshark's link type for bare messages, each of which names its dissector. */
#include <stdlib.h>
#include <string.h>

#include "base/date.h"
#include "report/export/export.h"

enum {
	BLOCK_SECTION = 0x0A0D0D0A,
	BLOCK_INTERFACE = 1,
	BLOCK_PACKET = 6,
	BYTE_ORDER_MAGIC = 0x1A2B3C4D,
	LINKTYPE_UPPER_PDU = 252,
	OPTION_END = 0,
	OPTION_COMMENT = 1,
	OPTION_FLAGS = 2,
	FLAG_INBOUND = 1,
	FLAG_OUTBOUND = 2,
	PDU_DISSECTOR = 12,
	PDU_DIRECTION = 35,
	COMMENT_BYTES = 16000, /* of the decrypted APDU; an option holds under 64 KiB */
	COMMENT_LIMIT = 65000
};

/* The file is big-endian throughout, since the tags inside a packet must be. */
static void put_padded(struct buffer *out, struct view bytes)
{
	buffer_put(out, bytes);
	buffer_extend(out, (4 - bytes.size % 4) % 4);
}

static void put_option(struct buffer *out, unsigned code, struct view value)
{
	buffer_put_number(out, code, 2);
	buffer_put_number(out, value.size, 2);
	put_padded(out, value);
}

/* Frees `body`. */
static void print_block(FILE *out, uint32_t type, struct buffer *body)
{
	struct buffer block = { 0 };

	buffer_put_number(&block, type, 4);
	buffer_put_number(&block, body->size + 12, 4);
	buffer_put(&block, buffer_view(body));
	buffer_put_number(&block, body->size + 12, 4);
	fwrite(block.at, 1, block.size, out);
	buffer_free(&block);
	buffer_free(body);
}

/* The dissector names few of our commands and sees nothing of their protected data. */
static void put_comment(struct buffer *out, const struct traffic_message *message)
{
	struct label place = place_label(message->pass, message->step);
	char *summary = message_summary(message);
	char *plain = text_hex(view_head(buffer_view(&message->plain), COMMENT_BYTES));
	char *comment = text_format("%s%s%s%s%s%s%s%s", message->case_id,
				    *message->case_id && *place.text ? ", " : "", place.text,
				    *message->case_id || *place.text ? ": " : "", summary,
				    *plain ? "; decrypted " : "", plain,
				    message->plain.size > COMMENT_BYTES ? "..." : "");
	char *clean = text_clean(comment);

	put_option(out, OPTION_COMMENT, view_head(view_of_text(clean), COMMENT_LIMIT));
	free(clean);
	free(comment);
	free(plain);
	free(summary);
}

static void print_packet(FILE *out, const struct traffic_message *message)
{
	bool outgoing = message_is_outgoing(message);
	uint64_t time = timestamp_microseconds(message->time);
	struct buffer packet = { 0 };
	struct buffer body = { 0 };

	put_option(&packet, PDU_DISSECTOR,
		   message_is_soap(message) ? BYTES('x', 'm', 'l', 0)
					    : BYTES('i', 's', 'o', '7', '8', '1', '6', 0));
	put_option(&packet, PDU_DIRECTION, BYTES(0, 0, 0, !outgoing));
	put_option(&packet, OPTION_END, NO_BYTES);
	buffer_put(&packet, buffer_view(&message->wire));
	buffer_put_number(&body, 0, 4); /* the interface */
	buffer_put_number(&body, (uint32_t)(time >> 32), 4);
	buffer_put_number(&body, (uint32_t)time, 4);
	buffer_put_number(&body, packet.size, 4);
	buffer_put_number(&body, packet.size, 4);
	put_padded(&body, buffer_view(&packet));
	put_comment(&body, message);
	put_option(&body, OPTION_FLAGS, BYTES(0, 0, 0, outgoing ? FLAG_OUTBOUND : FLAG_INBOUND));
	put_option(&body, OPTION_END, NO_BYTES);
	print_block(out, BLOCK_PACKET, &body);
	buffer_free(&packet);
}

void export_pcapng(FILE *out, const struct run_record *record)
{
	struct buffer body = { 0 };

	buffer_put_number(&body, BYTE_ORDER_MAGIC, 4);
	buffer_put(&body, BYTES(0, 1, 0, 0));     /* version 1.0 */
	memset(buffer_extend(&body, 8), 0xFF, 8); /* the section's length is not given */
	print_block(out, BLOCK_SECTION, &body);
	buffer_put_number(&body, LINKTYPE_UPPER_PDU, 2);
	buffer_extend(&body, 6); /* reserved, and no limit to a packet's size */
	print_block(out, BLOCK_INTERFACE, &body);
	for (size_t i = 0; i < record->traffic->count; i++) {
		const struct traffic_message *message = &record->traffic->messages[i];

		if (message->wire.size > 0 || message_is_soap(message))
			print_packet(out, message);
	}
}
