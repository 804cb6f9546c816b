/* The two encodings of the biometric templates in DG2 to DG4 (Doc 9303-10, 4.5.6). */
#ifndef FORMATS_LDS_BIOMETRICS_H
#define FORMATS_LDS_BIOMETRICS_H

#include "formats/lds/lds.h"

enum biometric_encoding {
	ENCODING_UNKNOWN,
	ENCODING_19794,
	ENCODING_39794,
	ENCODING_COUNT
};

enum {
	FORMAT_OWNER_SC37 = 0x0101,
	TAG_STANDARDIZED_DATA = 0xA1, /* inside 7F2E */
};

struct biometric_format {
	const char *name; /* such as "ISO/IEC 19794-5" */
	uint16_t type;    /* of CBEFF */
	uint32_t block_tag;
	uint32_t record_tag;    /* 39794: of the object inside A1 */
	const char *identifier; /* 19794: the record's first bytes */
};

/* `file` is DG2, DG3 or DG4, and the encoding is a known one. */
const struct biometric_format *biometric_format(enum lds_file file,
						enum biometric_encoding encoding);

/*
 * By the format type, the tag of the data block and its first bytes, so that a template in which
 * one of them is wrong is still recognised. `fields` is the value of a template 7F60.
 */
enum biometric_encoding biometric_template_encoding(enum lds_file file, struct view fields);

/* That of the first template in the file. */
enum biometric_encoding biometric_encoding_of(enum lds_file file, struct view content);

#endif
