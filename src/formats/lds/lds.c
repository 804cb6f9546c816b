#include "formats/lds/lds.h"

#include "base/memory.h"
#include "base/text.h"
#include "base/tlv.h"

static const struct lds_file_info files[FILE_COUNT] = {
	[FILE_ATR_INFO] = { "EF.ATR/INFO", "EF_ATR_INFO.bin", { 0x2F01, 0x01 }, 0, 0, true },
	[FILE_DIR] = { "EF.DIR", "EF_DIR.bin", { 0x2F00, 0x1E }, 0, 0, true },
	[FILE_CARD_ACCESS] = { "EF.CardAccess",
			       "EF_CardAccess.bin",
			       { 0x011C, 0x1C },
			       0x31,
			       0,
			       true },
	[FILE_CARD_SECURITY] = { "EF.CardSecurity",
				 "EF_CardSecurity.bin",
				 { 0x011D, 0x1D },
				 0x30,
				 0,
				 true },
	[FILE_COM] = { "EF.COM", "EF_COM.bin", { 0x011E, 0x1E }, 0x60, 0, false },
	[FILE_SOD] = { "EF.SOD", "EF_SOD.bin", { 0x011D, 0x1D }, 0x77, 0, false },
	[FILE_CVCA] = { "EF.CVCA", "EF_CVCA.bin", { 0x011C, 0x1C }, 0, 0, false },
	[FILE_DG1] = { "DG1", "DG1.bin", { 0x0101, 0x01 }, 0x61, 1, false },
	[FILE_DG2] = { "DG2", "DG2.bin", { 0x0102, 0x02 }, 0x75, 2, false },
	[FILE_DG3] = { "DG3", "DG3.bin", { 0x0103, 0x03 }, 0x63, 3, false },
	[FILE_DG4] = { "DG4", "DG4.bin", { 0x0104, 0x04 }, 0x76, 4, false },
	[FILE_DG5] = { "DG5", "DG5.bin", { 0x0105, 0x05 }, 0x65, 5, false },
	[FILE_DG6] = { "DG6", "DG6.bin", { 0x0106, 0x06 }, 0x66, 6, false },
	[FILE_DG7] = { "DG7", "DG7.bin", { 0x0107, 0x07 }, 0x67, 7, false },
	[FILE_DG8] = { "DG8", "DG8.bin", { 0x0108, 0x08 }, 0x68, 8, false },
	[FILE_DG9] = { "DG9", "DG9.bin", { 0x0109, 0x09 }, 0x69, 9, false },
	[FILE_DG10] = { "DG10", "DG10.bin", { 0x010A, 0x0A }, 0x6A, 10, false },
	[FILE_DG11] = { "DG11", "DG11.bin", { 0x010B, 0x0B }, 0x6B, 11, false },
	[FILE_DG12] = { "DG12", "DG12.bin", { 0x010C, 0x0C }, 0x6C, 12, false },
	[FILE_DG13] = { "DG13", "DG13.bin", { 0x010D, 0x0D }, 0x6D, 13, false },
	[FILE_DG14] = { "DG14", "DG14.bin", { 0x010E, 0x0E }, 0x6E, 14, false },
	[FILE_DG15] = { "DG15", "DG15.bin", { 0x010F, 0x0F }, 0x6F, 15, false },
	[FILE_DG16] = { "DG16", "DG16.bin", { 0x0110, 0x10 }, 0x70, 16, false },
};

const struct lds_file_info *lds_file_info(enum lds_file file)
{
	return &files[file];
}

bool lds_file_from_name(const char *name, enum lds_file *file)
{
	for (*file = 0; *file < FILE_COUNT; (*file)++) {
		if (text_equal(name, files[*file].name))
			return true;
	}
	return false;
}

enum lds_file lds_data_group(uint64_t number)
{
	if (number < 1 || number > files[FILE_DG16].data_group)
		return FILE_COUNT;
	return (enum lds_file)(FILE_DG1 + number - 1);
}

enum lds_file lds_data_group_with_tag(uint8_t tag)
{
	enum lds_file file = FILE_DG1;

	while (file < FILE_COUNT && files[file].tag != tag)
		file++;
	return file;
}

struct trust_point_names lds_read_cvca(struct view file)
{
	struct trust_point_names names = { .fill = file };

	while (names.count < COUNT_OF(names.name) &&
	       tlv_take(&names.fill, TAG_AUTHORITY, &names.name[names.count]))
		names.count++;
	return names;
}
