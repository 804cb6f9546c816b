#include "formats/lds.h"

#include "base/memory.h"
#include "base/text.h"
#include "base/tlv.h"

static const struct lds_file_info files[FILE_COUNT] = {
	[FILE_ATR_INFO] = { "EF.ATR/INFO", "EF_ATR_INFO.bin", { 0x2F01, 0x01 }, 0, 0, true },
	[FILE_CARD_ACCESS] = { "EF.CardAccess",
			       "EF_CardAccess.bin",
			       { 0x011C, 0x1C },
			       0x31,
			       0,
			       true },
	[FILE_COM] = { "EF.COM", "EF_COM.bin", { 0x011E, 0x1E }, 0x60, 0, false },
	[FILE_SOD] = { "EF.SOD", "EF_SOD.bin", { 0x011D, 0x1D }, 0x77, 0, false },
	[FILE_CVCA] = { "EF.CVCA", "EF_CVCA.bin", { 0x011C, 0x1C }, 0, 0, false },
	[FILE_DG1] = { "DG1", "DG1.bin", { 0x0101, 0x01 }, 0x61, 1, false },
	[FILE_DG2] = { "DG2", "DG2.bin", { 0x0102, 0x02 }, 0x75, 2, false },
	[FILE_DG3] = { "DG3", "DG3.bin", { 0x0103, 0x03 }, 0x63, 3, false },
	[FILE_DG4] = { "DG4", "DG4.bin", { 0x0104, 0x04 }, 0x76, 4, false },
	[FILE_DG14] = { "DG14", "DG14.bin", { 0x010E, 0x0E }, 0x6E, 14, false },
	[FILE_DG15] = { "DG15", "DG15.bin", { 0x010F, 0x0F }, 0x6F, 15, false },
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

struct trust_point_names lds_read_cvca(struct view file)
{
	struct trust_point_names names = { .fill = file };

	while (names.count < COUNT_OF(names.name) &&
	       tlv_take(&names.fill, TAG_AUTHORITY, &names.name[names.count]))
		names.count++;
	return names;
}
