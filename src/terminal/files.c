#include "terminal/files.h"

#include "base/tlv.h"
#include "formats/iso7816/status.h"
#include "terminal/commands.h"

enum {
	HEADER_PROBE = 8,         /* holds any tag and length */
	DEFAULT_READ_SIZE = 223,  /* fits a short response under any cipher */
	EVEN_OFFSET_END = 0x8000, /* from here on, the top bit of P1 would mean an SFI */
	MOST_APDUS = 32768,       /* for one file: the largest takes 19,000 short reads */
};

struct reading {
	struct terminal *terminal;
	const struct lds_file_info *info;
	struct label command; /* its name in errors */
	enum read_extent extent;
	struct buffer *content;
	size_t declared; /* the size to expect, or 0 if unknown */
	size_t largest_le;
	size_t chunk; /* shrinks if the chip refuses a length */
	bool finished;
};

bool terminal_select_by_name(struct terminal *terminal, const char *application, struct view aid)
{
	struct buffer storage = { 0 };
	struct apdu apdu = command_select_by_name(aid, &storage);
	bool ok = terminal_command(
		terminal, label_format("SELECT of the %s application", application).text, &apdu);

	buffer_free(&storage);
	return ok;
}

bool terminal_select_application(struct terminal *terminal)
{
	return terminal_select_by_name(terminal, "ePassport", LDS_APPLICATION_ID);
}

static size_t smaller(size_t a, size_t b)
{
	return a < b ? a : b;
}

/* Never more than remains, since chips differ in what they make of that. */
static size_t next_count(const struct reading *reading)
{
	size_t offset = reading->content->size;
	size_t count = reading->chunk;

	if (offset < reading->declared)
		count = smaller(count, reading->declared - offset);
	else if (offset == reading->declared)
		count = offset == 0 ? smaller(count, HEADER_PROBE) : 1;
	return offset < EVEN_OFFSET_END ? smaller(count, EVEN_OFFSET_END - offset) : count;
}

/* The two counters differ after a bare 6700, so only a new session can go on, with short reads. */
static void notice_refusal_of_length(struct terminal *terminal)
{
	if (terminal->failure != FAILURE_REFUSED || terminal->response.status != SW_WRONG_LENGTH)
		return;
	terminal->read_size = 0;
	terminal->reads_shortened = true;
	terminal_remark(
		terminal,
		label_format(
			"the chip answered an extended READ BINARY with 6700 in plain, although "
			"the ICS declares extended length; short reads are used from here on"));
}

static bool ask_for(struct reading *reading, uint8_t sfi, size_t count)
{
	struct terminal *terminal = reading->terminal;
	size_t offset = reading->content->size;
	struct buffer storage = { 0 };
	struct apdu apdu = {
		.ins = INS_READ_BINARY,
		.p1p2 = (uint16_t)(sfi ? READ_BY_SFI | (size_t)sfi << 8 : offset),
		.le = count,
	};

	if (offset >= EVEN_OFFSET_END)
		apdu = command_read_odd(
			0, offset, smaller(tlv_size(TAG_DISCRETIONARY, count), reading->largest_le),
			&storage);
	apdu.extended = terminal_needs_extended(terminal, apdu.le);
	bool ok = terminal_ask(terminal, reading->command.text, &apdu);
	if (!ok && apdu.extended && terminal->read_size > 0)
		notice_refusal_of_length(terminal);
	buffer_free(&storage);
	return ok;
}

static bool brought_data(const struct response *response)
{
	return response->data.size > 0 &&
	       (response->status == SW_OK || response->status == SW_END_OF_FILE);
}

static bool keep_data(struct reading *reading)
{
	struct terminal *terminal = reading->terminal;
	struct view data = buffer_view(&terminal->response.data);
	struct buffer *content = reading->content;
	struct tlv outer;

	if (content->size >= EVEN_OFFSET_END && !tlv_unwrap(data, TAG_DISCRETIONARY, &data))
		return terminal_fail(
			terminal, FAILURE_WRONG_ANSWER,
			"%s with the odd instruction was not answered with an object 53",
			reading->command.text);
	buffer_put(content, data);
	if (content->size > LDS_FILE_LIMIT)
		return terminal_fail(terminal, FAILURE_HARNESS,
				     "%s is larger than the limit of %d KiB", reading->info->name,
				     LDS_FILE_LIMIT / 1024);
	enum tlv_status status = tlv_peek(buffer_view(content), &outer);
	if (reading->info->tag && (status == TLV_OK || status == TLV_CUT_SHORT))
		reading->declared = outer.header.size + outer.length;
	reading->finished = terminal->response.status == SW_END_OF_FILE || data.size == 0;
	if (reading->extent == READ_DECLARED && reading->declared &&
	    content->size >= reading->declared) {
		buffer_truncate(content, reading->declared);
		reading->finished = true;
	}
	return true;
}

/* The ways in which chips say that a read goes beyond the file, or beyond their buffer. */
static bool means_too_far(uint16_t status)
{
	return status == SW_OK || status == SW_END_OF_FILE || status == SW_WRONG_OFFSET ||
	       status == SW_WRONG_P1P2 || status == SW_WRONG_LENGTH || status >> 8 == SW1_WRONG_LE;
}

static bool read_next(struct reading *reading)
{
	const struct response *response = &reading->terminal->response;
	size_t offset = reading->content->size;
	size_t count = next_count(reading);

	if (!ask_for(reading, 0, count))
		return false;
	if (brought_data(response))
		return keep_data(reading);
	if (!means_too_far(response->status) && (offset == 0 || offset < reading->declared))
		return terminal_refused(reading->terminal, reading->command.text);
	reading->chunk = count / 2;
	reading->finished = count == 1;
	return true;
}

/* By SFI, which saves an APDU, and else by SELECT. */
static bool start(struct reading *reading, struct file_address address)
{
	struct buffer storage = { 0 };

	if (address.sfi && !ask_for(reading, address.sfi, next_count(reading)))
		return false;
	if (address.sfi && brought_data(&reading->terminal->response))
		return keep_data(reading);
	struct apdu apdu = command_select_file(address.fid, &storage);
	bool ok = terminal_command(reading->terminal,
				   label_format("SELECT of %s", reading->info->name).text, &apdu);
	buffer_free(&storage);
	return ok;
}

bool terminal_read_file(struct terminal *terminal, enum lds_file file, struct file_address address,
			enum read_extent extent, struct buffer *content)
{
	struct reading reading = {
		.terminal = terminal,
		.info = lds_file_info(file),
		.command = label_format("READ BINARY of %s", lds_file_info(file)->name),
		.extent = extent,
		.content = content,
		.declared = file == FILE_CVCA ? CVCA_FILE_SIZE : 0,
		.largest_le = terminal->read_size ? terminal->read_size : DEFAULT_READ_SIZE,
	};

	if (!terminal->extended_length && terminal_needs_extended(terminal, reading.largest_le))
		reading.largest_le = DEFAULT_READ_SIZE;
	reading.chunk = reading.largest_le;
	buffer_set(content, NO_BYTES);
	size_t apdus_before = terminal->link->apdus;
	bool ok = start(&reading, address);
	while (ok && !reading.finished)
		ok = terminal->link->apdus - apdus_before < MOST_APDUS
			     ? read_next(&reading)
			     : terminal_fail(
				       terminal, FAILURE_HARNESS,
				       "%s has not ended after %zu bytes and the limit of %d APDUs",
				       reading.info->name, content->size, MOST_APDUS);
	return ok;
}
