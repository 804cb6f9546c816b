/* The file system and its access conditions (Doc 9303-10, 3.6; TR-03110-1, 2.4). */
#include "base/memory.h"
#include "base/tlv.h"
#include "chip/internal.h"

enum {
	MASTER_FILE_ID = 0x3F00,
	LARGEST_SFI = 30,
	SFI_MASK = 0x1F
};

static bool exists_here(const struct chip *chip, enum lds_file file)
{
	bool exists =
		file == FILE_CVCA ? chip_has(chip, PROFILE_TA) : chip->data.files[file].size > 0;

	return exists && lds_file_info(file)->in_master_file != chip->in_application;
}

/* Looks for whichever identifier of `wanted` is not zero. FILE_COUNT if there is no such file. */
static enum lds_file find_file(const struct chip *chip, struct file_address wanted)
{
	for (enum lds_file file = 0; file < FILE_COUNT; file++) {
		struct file_address address =
			file == FILE_CVCA ? chip->data.cvca : lds_file_info(file)->address;

		if (exists_here(chip, file) &&
		    (wanted.sfi ? address.sfi == wanted.sfi : address.fid == wanted.fid))
			return file;
	}
	return FILE_COUNT;
}

static bool may_select(const struct chip *chip, enum lds_file file)
{
	return lds_file_info(file)->in_master_file || chip->session.channel.open ||
	       (file == FILE_CVCA && chip->fault == FAULT_CVCA_READABLE_IN_PLAIN);
}

static bool may_read(const struct chip *chip, enum lds_file file)
{
	if (!may_select(chip, file))
		return false;
	if ((file != FILE_DG3 && file != FILE_DG4) || !chip_has(chip, PROFILE_TA))
		return true;
	if (chip->fault == FAULT_BIOMETRICS_OPEN_AFTER_CA && chip->session.terminal_key.size > 0)
		return true;
	return (chip->session.rights & (file == FILE_DG3 ? RIGHT_DG3 : RIGHT_DG4)) != 0;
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

static enum status select_directory(struct chip *chip, bool found, bool application)
{
	if (!found)
		return SW_FILE_NOT_FOUND;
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
		return select_directory(chip, chip_has(chip, PROFILE_MF), false);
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
	buffer_extend(file, CVCA_FILE_SIZE - file->size);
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

	if (!chip_has(chip, PROFILE_ODD_INS))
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
	if (room < 2)
		return 0;
	size_t count = room - 2;
	count -= count >= 0x80;
	return count - (count >= 0x100);
}

static enum status send_part(const struct request *request, struct view rest)
{
	bool odd = request->apdu.ins == INS_READ_BINARY_ODD;
	size_t room = odd ? room_inside_object(request->room) : request->room;
	bool wants_all = request->apdu.le == SHORT_LE_MAX || request->apdu.le == EXTENDED_LE_MAX;

	if (rest.size == 0)
		return SW_WRONG_OFFSET;
	if (room == 0)
		return SW_WRONG_LENGTH;
	buffer_put(request->reply, view_head(rest, room));
	if (odd)
		tlv_wrap(request->reply, 0, TAG_DISCRETIONARY);
	return rest.size < room && !wants_all ? SW_END_OF_FILE : SW_OK;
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
	if (!may_read(chip, file))
		return SW_ACCESS_DENIED;
	if (file == FILE_CVCA)
		put_cvca(chip, &cvca);
	status = send_part(
		request,
		view_after(buffer_view(file == FILE_CVCA ? &cvca : &chip->data.files[file]),
			   offset));
	buffer_free(&cvca);
	return status;
}
