#include "chip/os/files.h"

#include "base/memory.h"
#include "base/tlv.h"
#include "chip/os/application.h"
#include "chip/os/check.h"
#include "chip/os/state.h"

enum {
	MASTER_FILE_ID = 0x3F00,
	TAG_FCI = 0x6F,
	TAG_DF_NAME = 0x84,
	LARGEST_SFI = 30,
	SFI_MASK = 0x1F
};

struct chip_file *chip_file(const struct chip *chip, const char *name)
{
	for (size_t i = 0; i < chip->file_count; i++) {
		if (text_equal(chip->files[i].row.name, name))
			return &chip->files[i];
	}
	return NULL;
}

struct buffer *chip_lds_content(const struct chip *chip, enum lds_file file)
{
	struct chip_file *found = chip_file(chip, lds_file_info(file)->name);

	return found ? &found->content : NULL;
}

void chip_add_files(struct chip *chip, const struct application *application,
		    const struct file_row *rows)
{
	for (const struct file_row *row = rows; row && row->name; row++) {
		struct chip_file file = { .row = *row, .application = application };
		enum lds_file known;

		if (chip_file(chip, row->name))
			continue;
		if (lds_file_from_name(row->name, &known)) {
			file.row.saved_as = lds_file_info(known)->saved_as;
			file.row.address = lds_file_info(known)->address;
		}
		chip->files = memory_grow(chip->files, chip->file_count, sizeof(file));
		chip->files[chip->file_count++] = file;
	}
}

/* Looks for whichever identifier of `wanted` is not zero. */
static const struct chip_file *find_file(struct chip *chip, struct file_address wanted)
{
	for (size_t i = 0; i < chip->file_count; i++) {
		const struct chip_file *file = &chip->files[i];
		struct file_address address = file->row.address;

		if (file->application != chip->current_application ||
		    (file->content.size == 0 && !file->generate))
			continue;
		chip->context.file = file->row.name;
		address.sfi = (uint8_t)chip_value(chip, VALUE_FILE_SFI, address.sfi);
		if (wanted.sfi ? address.sfi == wanted.sfi : address.fid == wanted.fid)
			return file;
	}
	chip->context.file = NULL;
	return NULL;
}

static bool is_in_reach(struct chip *chip, const struct file_row *file)
{
	return chip_check(chip, CHECK_FILE_IS_PUBLIC, file->access == READ_ALWAYS) ||
	       chip_grants_access(chip);
}

static bool has_rights(struct chip *chip, const struct file_row *file)
{
	if (file->access == READ_AFTER_TA && !chip->session.terminal_authenticated)
		return false;
	if (file->rights == 0 || !chip_has(chip, FEATURE_TA))
		return true;
	uint64_t needed = chip_value(chip, VALUE_FILE_RIGHTS, file->rights);
	return chip_check(chip, CHECK_FILE_RIGHTS, (chip->session.rights & needed) == needed);
}

/* Doc 9303-11, 4.3.2 leaves this to a chip with BAC alone; 4.4.2 forbids it for the LDS with PACE.
 */
static bool may_select_in_plain(const struct chip *chip, const struct file_row *file)
{
	return chip->current_application && chip_shows(chip, QUIRK_PLAIN_SELECT_ACCEPTED) &&
	       (!chip_has(chip, FEATURE_PACE) ||
		text_equal(file->name, lds_file_info(FILE_CVCA)->name));
}

static bool is_unguarded(struct chip *chip, const struct file_row *file)
{
	return file->rights != 0 && chip_check(chip, CHECK_GUARDED_FILE_ACCESS, false);
}

static bool may_select(struct chip *chip, const struct file_row *file)
{
	if (is_unguarded(chip, file))
		return true;
	if (!is_in_reach(chip, file))
		return may_select_in_plain(chip, file);
	return has_rights(chip, file) || !chip_shows(chip, QUIRK_PROTECTED_SELECT_REFUSED);
}

static bool may_read(struct chip *chip, const struct file_row *file)
{
	return is_unguarded(chip, file) ||
	       (is_in_reach(chip, file) &&
		chip_check(chip, CHECK_READ_RIGHTS, has_rights(chip, file)));
}

/* A chip without access control offers no PACE. */
static bool is_withheld(struct chip *chip, const struct file_row *file)
{
	return text_equal(file->name, lds_file_info(FILE_CARD_ACCESS)->name) &&
	       !chip_check(chip, CHECK_HAS_ACCESS_CONTROL, true);
}

/* Doc 9303-11, 9.8.5 lets a chip abort the session for reasons of its own. */
static enum status refuse_absent_file(struct chip *chip)
{
	if (chip->session.channel.open && chip_shows(chip, QUIRK_ABSENT_FILE_ENDS_SESSION))
		chip->session.ending = SESSION_ENDS_AT_ONCE;
	return SW_FILE_NOT_FOUND;
}

static enum status select_file(struct chip *chip, struct file_address wanted)
{
	const struct chip_file *file = find_file(chip, wanted);

	if (!file)
		return chip_check(chip, CHECK_FILE_EXISTS, false) ? SW_OK
								  : refuse_absent_file(chip);
	if (is_withheld(chip, &file->row))
		return refuse_absent_file(chip);
	if (!may_select(chip, &file->row))
		return SW_ACCESS_DENIED;
	if (!chip_check(chip, CHECK_FILE_FOUND, true))
		return refuse_absent_file(chip);
	chip->current_file = file;
	return SW_OK;
}

static enum status select_application(struct chip *chip, struct view aid, struct buffer *reply)
{
	const struct application *application = chip_find_application(chip, aid);

	if (!application)
		return SW_FILE_NOT_FOUND;
	if (application->may_select && !application->may_select(chip))
		return SW_ACCESS_DENIED;
	if (chip_does(chip, ACTION_ENTER_APPLICATION))
		chip->current_application = application;
	chip->current_file = NULL;
	if (!chip_does(chip, ACTION_OMIT_FCI)) {
		tlv_put(reply, TAG_DF_NAME, aid);
		tlv_wrap(reply, 0, TAG_FCI);
	}
	return SW_OK;
}

void chip_enter_master_file(struct chip *chip)
{
	chip->current_application = NULL;
	chip->current_file = NULL;
}

static enum status select_master_file(struct chip *chip)
{
	bool exists = chip_has(chip, FEATURE_MF);

	for (size_t i = 0; i < chip->application_count; i++)
		exists |= chip->applications[i].row->opened_by->selects_master_file;
	if (!exists)
		return SW_FILE_NOT_FOUND;
	if (chip->session.channel.open && chip_shows(chip, QUIRK_MASTER_FILE_REFUSED_IN_SESSION))
		return SW_ACCESS_DENIED;
	chip_enter_master_file(chip);
	return SW_OK;
}

enum status chip_select(struct chip *chip, const struct request *request)
{
	struct view data = request->apdu.data;
	uint16_t p1p2 = request->apdu.p1p2;
	uint32_t fid = MASTER_FILE_ID;

	chip_reset_applications(chip);
	if (p1p2 == SELECT_APPLICATION)
		return select_application(chip, data, request->reply);
	if (p1p2 != SELECT_FILE && p1p2 != SELECT_MASTER_FILE)
		return SW_WRONG_P1P2;
	if (p1p2 == SELECT_FILE && data.size == 0)
		return chip_check(chip, CHECK_SELECT_NAMES_FILE, false) ? SW_OK : SW_WRONG_LENGTH;
	if (data.size != 2 && data.size != 0)
		return SW_WRONG_LENGTH;
	view_to_number(data, &fid);
	if (p1p2 == SELECT_MASTER_FILE && fid == MASTER_FILE_ID)
		return select_master_file(chip);
	return select_file(chip, (struct file_address){ .fid = (uint16_t)fid });
}

static enum status locate_even(struct chip *chip, const struct apdu *apdu, uint32_t *offset)
{
	uint8_t p1 = (uint8_t)(apdu->p1p2 >> 8);
	bool by_sfi = (apdu->p1p2 & READ_BY_SFI) != 0;

	*offset = by_sfi ? apdu->p1p2 & 0xFFU : apdu->p1p2;
	if (apdu->data.size > 0)
		return SW_WRONG_LENGTH;
	if (by_sfi && (p1 & 0x7F) > LARGEST_SFI)
		return SW_WRONG_P1P2;
	if (!by_sfi || (p1 & SFI_MASK) == 0)
		return SW_OK;
	return select_file(chip, (struct file_address){ .sfi = p1 & SFI_MASK });
}

static enum status locate_odd(struct chip *chip, const struct apdu *apdu, uint32_t *offset)
{
	struct view digits;

	if (!chip_has(chip, FEATURE_ODD_INS))
		return SW_UNKNOWN_INSTRUCTION;
	if (!tlv_unwrap(apdu->data, TAG_OFFSET, &digits) || !view_to_number(digits, offset))
		return SW_WRONG_DATA;
	if (*offset <= INT16_MAX && chip_shows(chip, QUIRK_ODD_READ_NEEDS_LARGE_OFFSET))
		return SW_WRONG_OFFSET;
	if (apdu->p1p2 == 0)
		return SW_OK;
	if (apdu->p1p2 <= LARGEST_SFI)
		return select_file(chip, (struct file_address){ .sfi = (uint8_t)apdu->p1p2 });
	return select_file(chip, (struct file_address){ .fid = apdu->p1p2 });
}

/* The most data that an object 53 of `room` bytes holds. */
static size_t room_inside_object(size_t room)
{
	size_t count = room;

	while (count > 0 && tlv_size(TAG_DISCRETIONARY, count) > room)
		count--;
	return count;
}

static enum status send_part(const struct chip *chip, const struct request *request,
			     struct view rest)
{
	const size_t small_buffer = 192;
	bool wrapped =
		request->apdu.ins == INS_READ_BINARY_ODD && chip_does(chip, ACTION_WRAP_ODD_READ);
	size_t room = wrapped ? room_inside_object(request->room) : request->room;
	bool wants_all = request->apdu.le == SHORT_LE_MAX || request->apdu.le == EXTENDED_LE_MAX;
	bool exceeds = rest.size < room;

	if (wants_all && chip_shows(chip, QUIRK_LE_ZERO_REFUSED))
		return SW_WRONG_OFFSET;
	if (room == 0)
		return SW_WRONG_LENGTH;
	if (exceeds && !wrapped && rest.size < SHORT_LE_MAX &&
	    chip_shows(chip, QUIRK_EXACT_LE_DEMANDED))
		return (enum status)(SW1_WRONG_LE << 8 | rest.size);
	if (room > small_buffer && chip_shows(chip, QUIRK_READS_192_BYTES))
		room = small_buffer;
	buffer_put(request->reply,
		   view_head(rest, (size_t)chip_value(chip, VALUE_READ_SIZE, room)));
	if (wrapped)
		tlv_wrap(request->reply, 0, TAG_DISCRETIONARY);
	if (rest.size < room && (!wants_all || chip_shows(chip, QUIRK_LE_ZERO_WARNS)))
		return SW_END_OF_FILE;
	return SW_OK;
}

static enum status send_from(struct chip *chip, const struct request *request, struct view content,
			     uint32_t offset)
{
	struct buffer beyond = { 0 };

	if (!chip_check(chip, CHECK_READ_OFFSET, offset < content.size))
		return SW_WRONG_OFFSET;
	if (offset < content.size)
		return send_part(chip, request, view_after(content, offset));
	buffer_extend(&beyond, request->room); /* the memory behind a file is blank */
	enum status status = send_part(chip, request, buffer_view(&beyond));
	buffer_free(&beyond);
	return status;
}

enum status chip_read_binary(struct chip *chip, const struct request *request)
{
	const struct apdu *apdu = &request->apdu;
	struct buffer generated = { 0 };
	uint32_t offset = 0;
	enum status status =
		(apdu->ins == INS_READ_BINARY ? locate_even : locate_odd)(chip, apdu, &offset);
	const struct chip_file *file = chip->current_file;

	if (status != SW_OK)
		return status;
	if (!file)
		return SW_NO_CURRENT_FILE;
	chip->context.file = file->row.name;
	if (!may_read(chip, &file->row))
		return SW_ACCESS_DENIED;
	if (!file->generate)
		return send_from(chip, request, buffer_view(&file->content), offset);
	file->generate(chip, &generated);
	status = send_from(chip, request, buffer_view(&generated), offset);
	buffer_free(&generated);
	return status;
}
