/* The files of an eMRTD (Doc 9303-10) and the content of EF.CVCA (TR-03110-3, A.7.2.4). */
#ifndef FORMATS_LDS_LDS_H
#define FORMATS_LDS_LDS_H

#include "base/bytes.h"

#define LDS_APPLICATION_ID BYTES(0xA0, 0x00, 0x00, 0x02, 0x47, 0x10, 0x01)

enum lds_file {
	FILE_ATR_INFO,
	FILE_DIR,

	FILE_CARD_ACCESS,
	FILE_CARD_SECURITY,
	FILE_COM,
	FILE_SOD,
	FILE_CVCA,
	FILE_DG1,
	FILE_DG2,
	FILE_DG3,
	FILE_DG4,
	FILE_DG5,
	FILE_DG6,
	FILE_DG7,
	FILE_DG8,
	FILE_DG9,
	FILE_DG10,
	FILE_DG11,
	FILE_DG12,
	FILE_DG13,
	FILE_DG14,
	FILE_DG15,
	FILE_DG16,
	FILE_COUNT,
};

enum {
	LDS_FILE_LIMIT = 4 << 20,
	CVCA_FILE_SIZE = 36,
	KEY_NAME_MAX = 16,
	TAG_AUTHORITY = 0x42,
};

/* The tags of DG2 to DG4. */
enum {
	TAG_BIOMETRIC_GROUP = 0x7F61,
	TAG_BIOMETRIC_TEMPLATE = 0x7F60,
	TAG_BIOMETRIC_HEADER = 0xA1,
	TAG_BIOMETRIC_TYPE = 0x81,
	TAG_BIOMETRIC_SUBTYPE = 0x82,
	TAG_FORMAT_OWNER = 0x87,
	TAG_FORMAT_TYPE = 0x88,
	TAG_BIOMETRIC_DATA = 0x5F2E,
	TAG_ENCIPHERED_DATA = 0x7F2E,
};

/* The tags of EF.ATR/INFO. */
enum {
	TAG_CARD_CAPABILITIES = 0x47,
	TAG_EXTENDED_LENGTHS = 0x7F66
};

struct file_address {
	uint16_t fid;
	uint8_t sfi; /* 0 if it has none */
};

struct lds_file_info {
	const char *name;     /* as standards and suites spell it */
	const char *saved_as; /* in the folders that emrtdtest writes */
	struct file_address address;
	uint8_t tag;        /* 0 if the file is not one template */
	uint8_t data_group; /* 0 if it is none */
	bool in_master_file;
};

const struct lds_file_info *lds_file_info(enum lds_file file);
bool lds_file_from_name(const char *name, enum lds_file *file);

/* FILE_COUNT if no data group has that number, or that tag. */
enum lds_file lds_data_group(uint64_t number);
enum lds_file lds_data_group_with_tag(uint8_t tag);

struct trust_point_names {
	struct view name[2]; /* the newest first */
	size_t count;
	struct view fill; /* all that follows them */
};

/* Takes up to two names from the start of EF.CVCA. */
struct trust_point_names lds_read_cvca(struct view file);

#endif
