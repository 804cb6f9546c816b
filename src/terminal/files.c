#include "terminal/files.h"

#include "base/tlv.h"
#include "formats/eac/oid.h"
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
	enum lds_file file;
	const struct lds_file_info *info;
	struct label command; /* its name in errors */
	enum read_extent extent;
	struct buffer *content;
	size_t declared; /* the size to expect, or 0 if unknown */
	size_t limit;    /* at which to stop whatever the header says, or 0 */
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

bool terminal_replays_0_2(const struct terminal *terminal)
{
	return terminal->link->repeats.mode == REPEATS_UNRECORDED;
}

/* After a failure: a protected command was refused in plain, and for no reason that is known. */
static bool ended_session(const struct terminal *terminal)
{
	return terminal->failure == FAILURE_REFUSED && terminal->channel.open &&
	       terminal->response.protection == PROTECTION_NONE && !terminal->reads_shortened &&
	       !terminal_replays_0_2(terminal);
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
	size_t offset = sfi ? 0 : reading->content->size;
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

static void take_header(struct reading *reading)
{
	struct tlv outer;
	enum tlv_status status = tlv_peek(buffer_view(reading->content), &outer);

	if (reading->limit)
		reading->declared = reading->limit;
	else if (reading->info->tag && (status == TLV_OK || status == TLV_CUT_SHORT))
		reading->declared = outer.header.size + outer.length;
}

static bool keep_data(struct reading *reading)
{
	struct terminal *terminal = reading->terminal;
	struct view data = buffer_view(&terminal->response.data);
	struct buffer *content = reading->content;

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
	take_header(reading);
	reading->finished = terminal->response.status == SW_END_OF_FILE || data.size == 0;
	if ((reading->extent == READ_DECLARED || reading->limit) && reading->declared &&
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

/*
 * Beyond the declared size any status may mean the end, but one without a MAC may be a glitch too.
 * It counts once it has come twice at that offset.
 */
static bool confirms_end(struct reading *reading)
{
	struct terminal *terminal = reading->terminal;
	size_t offset = reading->content->size;
	bool is_second = terminal->habits.refused_offset == offset;

	terminal->habits.refused_offset = offset;
	if (is_second && terminal->link->repeats.mode == REPEATS_ON)
		repeats_confirm_latest(terminal->link);
	return is_second || terminal->link->repeats.mode != REPEATS_ON;
}

static bool read_next(struct reading *reading)
{
	struct terminal *terminal = reading->terminal;
	const struct response *response = &terminal->response;
	size_t offset = reading->content->size;
	size_t count = next_count(reading);
	bool may_be_end = offset > 0 && offset >= reading->declared;

	if (!ask_for(reading, 0, count)) {
		reading->finished = may_be_end && ended_session(terminal) && confirms_end(reading);
		return reading->finished;
	}
	if (brought_data(response))
		return keep_data(reading);
	bool is_unclear = terminal->link->answer.origin == ORIGIN_UNCLEAR;
	if (!means_too_far(response->status) &&
	    (!may_be_end || (is_unclear && !confirms_end(reading))))
		return terminal_refused(terminal, reading->command.text);
	reading->chunk = count / 2;
	reading->finished = count == 1;
	return true;
}

static uint32_t bit_of(enum lds_file file)
{
	return UINT32_C(1) << file;
}

bool terminal_needs_select(const struct terminal *terminal, enum lds_file file)
{
	return terminal->habits.needs_select & bit_of(file);
}

/* The first refusal may be a glitch, which a repeat gets past. */
static void notice_refusal_of_sfi(struct terminal *terminal, enum lds_file file)
{
	struct reading_habits *habits = &terminal->habits;

	if ((habits->sfi_refused & bit_of(file)) || terminal->link->repeats.mode != REPEATS_ON) {
		habits->needs_select |= bit_of(file);
		terminal->reads_shortened = true;
	}
	habits->sfi_refused |= bit_of(file);
}

void terminal_notice_need_of_select(struct terminal *terminal, enum lds_file file)
{
	if (terminal->habits.needs_select == UINT32_MAX)
		return;
	terminal->habits.needs_select = UINT32_MAX;
	terminal_remark(
		terminal,
		label_format("the chip refuses READ BINARY of %s by its SFI in plain, which "
			     "ends the session; files are read after SELECT from here on",
			     lds_file_info(file)->name));
}

/* Some chips look an SFI up in the master file too, where 1E is EF.DIR and not EF.COM. */
static bool has_own_tag(const struct reading *reading, struct view head)
{
	uint8_t tag = reading->file == FILE_CVCA ? TAG_AUTHORITY : reading->info->tag;

	return !tag || view_starts_with(head, BYTES(tag)) ||
	       terminal_replays_0_2(reading->terminal);
}

static bool select_file(struct reading *reading, uint16_t fid)
{
	struct buffer storage = { 0 };
	struct apdu apdu = command_select_file(fid, &storage);
	bool ok = terminal_command(reading->terminal,
				   label_format("SELECT of %s", reading->info->name).text, &apdu);

	buffer_free(&storage);
	return ok;
}

/* By SFI, which saves an APDU, and else by SELECT. */
static bool start(struct reading *reading, struct file_address address)
{
	struct terminal *terminal = reading->terminal;
	bool goes_on = reading->content->size > 0;

	if (!address.sfi ||
	    (terminal->channel.open && terminal_needs_select(terminal, reading->file)))
		return select_file(reading, address.fid);
	if (!ask_for(reading, address.sfi, goes_on ? 1 : next_count(reading))) {
		if (ended_session(terminal))
			notice_refusal_of_sfi(terminal, reading->file);
		return false;
	}
	terminal->habits.sfi_refused &= ~bit_of(reading->file);
	if (brought_data(&terminal->response) &&
	    has_own_tag(reading, buffer_view(&terminal->response.data)))
		return goes_on || keep_data(reading);
	return select_file(reading, address.fid);
}

static bool read_on(struct reading *reading)
{
	struct terminal *terminal = reading->terminal;
	size_t apdus_before = terminal->link->apdus;

	while (!reading->finished) {
		if (terminal->link->apdus - apdus_before >= MOST_APDUS)
			return terminal_fail(
				terminal, FAILURE_HARNESS,
				"%s has not ended after %zu bytes and the limit of %d APDUs",
				reading->info->name, reading->content->size, MOST_APDUS);
		if (!read_next(reading))
			return false;
	}
	return true;
}

/* Without a MAC, only a second reading shows that the link has damaged nothing. */
static bool compare_second_reading(const struct reading *first)
{
	struct buffer copy = { 0 };
	struct reading second = *first;

	second.content = &copy;
	second.limit = second.declared = first->content->size;
	second.chunk = first->largest_le;
	second.finished = second.limit == 0;
	bool ok = read_on(&second) &&
		  (view_equal(buffer_view(&copy), buffer_view(first->content)) ||
		   terminal_fail(first->terminal, FAILURE_WRONG_ANSWER,
				 "two readings of %s in plain differ", first->info->name));
	buffer_free(&copy);
	return ok;
}

/* These have the same identifier, so a chip that has stayed in the master file gives its own. */
static bool check_directory(struct reading *reading)
{
	struct view content = buffer_view(reading->content);
	enum lds_file twin = reading->file == FILE_SOD ? FILE_CARD_SECURITY : FILE_CARD_ACCESS;
	struct view mark = reading->file == FILE_SOD ? OID_CARD_SECURITY_OBJECT : OID_PACE;

	if ((reading->file != FILE_SOD && reading->file != FILE_CVCA) ||
	    has_own_tag(reading, content) ||
	    !view_starts_with(content, BYTES(lds_file_info(twin)->tag)) ||
	    !view_find(content, mark, NULL))
		return true;
	buffer_truncate(reading->content, 0);
	return terminal_fail(reading->terminal, FAILURE_WRONG_ANSWER,
			     "the chip gives %s of the master file for %s",
			     lds_file_info(twin)->name, reading->info->name);
}

bool terminal_read_rest(struct terminal *terminal, enum lds_file file, struct file_address address,
			enum read_extent extent, struct buffer *content)
{
	struct reading reading = {
		.terminal = terminal,
		.file = file,
		.info = lds_file_info(file),
		.command = label_format("READ BINARY of %s", lds_file_info(file)->name),
		.extent = extent,
		.content = content,
		.declared = file == FILE_CVCA ? CVCA_FILE_SIZE : 0,
		.limit = extent == READ_HEAD ? HEADER_PROBE : 0,
		.largest_le = terminal->read_size ? terminal->read_size : DEFAULT_READ_SIZE,
	};

	if (!terminal->extended_length && terminal_needs_extended(terminal, reading.largest_le))
		reading.largest_le = DEFAULT_READ_SIZE;
	reading.chunk = reading.largest_le;
	take_header(&reading);
	if (!start(&reading, address) || !read_on(&reading) || !check_directory(&reading))
		return false;
	if (!terminal->channel.open)
		return terminal->link->repeats.mode != REPEATS_ON ||
		       compare_second_reading(&reading);
	if (terminal_needs_select(terminal, file)) /* so the SFI was the cause, and not the file */
		terminal_notice_need_of_select(terminal, file);
	return true;
}

bool terminal_read_file(struct terminal *terminal, enum lds_file file, struct file_address address,
			enum read_extent extent, struct buffer *content)
{
	buffer_set(content, NO_BYTES);
	return terminal_read_rest(terminal, file, address, extent, content);
}
