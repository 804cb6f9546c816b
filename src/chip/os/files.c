/* The file system and its access conditions (Doc 9303-10, 3.6; TR-03110-1, 2.4). */
#include "chip/os/files.h"
#include "base/memory.h"
#include "base/tlv.h"
#include "chip/os/state.h"

enum {
	MASTER_FILE_ID = 0x3F00,
	LARGEST_SFI = 30,
	SFI_MASK = 0x1F
};

static bool exists_here(const struct chip *chip, enum lds_file file)
{
	bool exists = file == FILE_CVCA
			      ? chip_has(chip, FEATURE_TA) && !chip_has(chip, FEATURE_ESIGN)
			      : chip->data.files[file].size > 0;

	return exists && lds_file_info(file)->in_master_file != chip->in_application;
}

/* Looks for whichever identifier of `wanted` is not zero. FILE_COUNT if there is no such file. */
static enum lds_file find_file(const struct chip *chip, struct file_address wanted)
{
	for (enum lds_file file = 0; file < FILE_COUNT; file++) {
		struct file_address address =
			file == FILE_CVCA ? chip->data.cvca : lds_file_info(file)->address;

		if (file == FILE_CVCA && chip->fault == FAULT_CVCA_WITHOUT_SFI)
			address.sfi = 0;
		if (exists_here(chip, file) &&
		    (wanted.sfi ? address.sfi == wanted.sfi : address.fid == wanted.fid))
			return file;
	}
	return FILE_COUNT;
}

static bool is_in_reach(const struct chip *chip, enum lds_file file)
{
	bool is_public = file == FILE_CARD_ACCESS ||
			 (file == FILE_ATR_INFO && chip->fault != FAULT_ATR_INFO_PROTECTED) ||
			 (file == FILE_CVCA && chip->fault == FAULT_CVCA_READABLE_IN_PLAIN);

	return is_public || chip->session.channel.open;
}

static bool has_right(const struct chip *chip, enum lds_file file)
{
	const uint64_t both = RIGHT_DG3 | RIGHT_DG4;
	uint64_t rights = chip->session.rights & both;

	if (file == FILE_CARD_SECURITY && chip_has(chip, FEATURE_ESIGN))
		return chip->session.terminal_authenticated;
	if ((file != FILE_DG3 && file != FILE_DG4) || !chip_has(chip, FEATURE_TA))
		return true;
	if (chip->fault == FAULT_BIOMETRICS_OPEN_AFTER_CA && chip->session.terminal_key.size > 0)
		return true;
	if (chip->fault == FAULT_BOTH_RIGHTS_DEMANDED)
		return rights == both;
	if (chip->fault == (file == FILE_DG3 ? FAULT_DG3_ON_DG4_RIGHT : FAULT_DG4_ON_DG3_RIGHT))
		return rights != 0;
	return (rights & (file == FILE_DG3 ? RIGHT_DG3 : RIGHT_DG4)) != 0;
}

static bool may_select(const struct chip *chip, enum lds_file file)
{
	if (!is_in_reach(chip, file))
		return chip->in_application && chip_shows(chip, QUIRK_PLAIN_SELECT_ACCEPTED);
	return has_right(chip, file) || !chip_shows(chip, QUIRK_PROTECTED_SELECT_REFUSED);
}

static bool may_read(const struct chip *chip, enum lds_file file, const struct apdu *apdu)
{
	enum fault even_gap =
		apdu->p1p2 & READ_BY_SFI ? FAULT_SFI_READ_UNGUARDED : FAULT_SELECTED_FILE_UNGUARDED;

	return is_in_reach(chip, file) &&
	       (has_right(chip, file) ||
		chip->fault ==
			(apdu->ins == INS_READ_BINARY ? even_gap : FAULT_ODD_READ_UNGUARDED));
}

static enum status select_file(struct chip *chip, struct file_address wanted)
{
	enum lds_file file = find_file(chip, wanted);

	if (file == FILE_COUNT)
		return SW_FILE_NOT_FOUND;
	if (!may_select(chip, file))
		return SW_ACCESS_DENIED;
	chip->current_file = file;
	return SW_OK;
}

static bool may_enter(const struct chip *chip, bool application)
{
	if (chip->session.channel.open)
		return application || !chip_shows(chip, QUIRK_MASTER_FILE_REFUSED_IN_SESSION);
	return !application || chip_has(chip, FEATURE_BAC) ||
	       !chip_shows(chip, QUIRK_APPLICATION_NEEDS_PACE);
}

static enum status select_directory(struct chip *chip, bool found, bool application)
{
	if (!found)
		return SW_FILE_NOT_FOUND;
	if (!may_enter(chip, application))
		return SW_ACCESS_DENIED;
	chip->in_application = application;
	chip->current_file = FILE_COUNT;
	return SW_OK;
}

enum status chip_select(struct chip *chip, const struct request *request)
{
	struct view data = request->apdu.data;
	uint16_t p1p2 = request->apdu.p1p2;
	uint32_t fid = MASTER_FILE_ID;

	if (p1p2 == SELECT_APPLICATION)
		return select_directory(chip, view_equal(data, LDS_APPLICATION_ID), true);
	if (p1p2 != SELECT_FILE && p1p2 != SELECT_MASTER_FILE)
		return SW_WRONG_P1P2;
	if (data.size != 2 && (data.size != 0 || p1p2 == SELECT_FILE))
		return SW_WRONG_LENGTH;
	view_to_number(data, &fid);
	if (p1p2 == SELECT_MASTER_FILE && fid == MASTER_FILE_ID)
		return select_directory(
			chip, chip_has(chip, FEATURE_MF) || chip_has(chip, FEATURE_ESIGN), false);
	return select_file(chip, (struct file_address){ .fid = (uint16_t)fid });
}

static void put_cvca(const struct chip *chip, struct buffer *file)
{
	const size_t count = COUNT_OF(chip->trust.points);

	for (size_t i = 0; i < count; i++) {
		size_t slot = chip->fault == FAULT_NEWEST_TRUST_POINT_LAST ? count - 1 - i : i;

		if (chip->trust.points[slot].key)
			tlv_put(file, TAG_AUTHORITY, key_name_view(&chip->trust.points[slot].name));
	}
	while (file->size < CVCA_FILE_SIZE && chip->fault != FAULT_CVCA_NOT_FILLED)
		buffer_put_byte(file, chip->fault == FAULT_CVCA_FILLED_WITH_FF ? 0xFF : 0);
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
		request->apdu.ins == INS_READ_BINARY_ODD && chip->fault != FAULT_ODD_READ_UNWRAPPED;
	size_t room = wrapped ? room_inside_object(request->room) : request->room;
	bool wants_all = request->apdu.le == SHORT_LE_MAX || request->apdu.le == EXTENDED_LE_MAX;
	bool exceeds = rest.size < room;

	if (rest.size == 0 || (wants_all && chip_shows(chip, QUIRK_LE_ZERO_REFUSED)))
		return SW_WRONG_OFFSET;
	if (room == 0)
		return SW_WRONG_LENGTH;
	if (exceeds && !wrapped && rest.size < SHORT_LE_MAX &&
	    chip_shows(chip, QUIRK_EXACT_LE_DEMANDED))
		return (enum status)(SW1_WRONG_LE << 8 | rest.size);
	if (room > small_buffer && chip_shows(chip, QUIRK_READS_192_BYTES))
		room = small_buffer;
	buffer_put(request->reply, view_head(rest, room));
	if (wrapped)
		tlv_wrap(request->reply, 0, TAG_DISCRETIONARY);
	return rest.size < room && (!wants_all || chip_shows(chip, QUIRK_LE_ZERO_WARNS))
		       ? SW_END_OF_FILE
		       : SW_OK;
}

enum status chip_read_binary(struct chip *chip, const struct request *request)
{
	const struct apdu *apdu = &request->apdu;
	struct buffer cvca = { 0 };
	uint32_t offset = 0;
	enum status status =
		(apdu->ins == INS_READ_BINARY ? locate_even : locate_odd)(chip, apdu, &offset);
	enum lds_file file = chip->current_file;

	if (status != SW_OK)
		return status;
	if (file == FILE_COUNT)
		return SW_NO_CURRENT_FILE;
	if (!may_read(chip, file, apdu))
		return SW_ACCESS_DENIED;
	if (file == FILE_CVCA)
		put_cvca(chip, &cvca);
	if (file == FILE_CVCA && offset >= cvca.size && chip->fault == FAULT_CVCA_READS_PAST_END) {
		buffer_truncate(&cvca, 0);
		buffer_extend(&cvca, request->room);
		offset = 0;
	}
	status = send_part(
		chip, request,
		view_after(buffer_view(file == FILE_CVCA ? &cvca : &chip->data.files[file]),
			   offset));
	buffer_free(&cvca);
	return status;
}
