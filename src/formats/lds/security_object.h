/* The LDSSecurityObject inside EF.SOD (Doc 9303-10, 4.6.2.3), read but not verified. */
#ifndef FORMATS_LDS_SECURITY_OBJECT_H
#define FORMATS_LDS_SECURITY_OBJECT_H

#include "crypto/hash.h"
#include "formats/asn1/type.h"
#include "formats/lds/lds.h"

/* The data objects of EF.COM, which the security object repeats. */
enum {
	TAG_LDS_VERSION_NUMBER = 0x5F01,
	TAG_UNICODE_VERSION_NUMBER = 0x5F36,
	TAG_TAG_LIST = 0x5C,
};

extern const struct asn1_type security_object_type;

struct security_object {
	struct buffer encoding; /* the views below point into it */
	bool is_read;           /* as far as the end of its list of hashes */
	uint32_t version;
	struct tlv algorithm;
	struct view hashes[FILE_COUNT];           /* absent for a file without one */
	enum lds_file repeated;                   /* one with two hashes, or FILE_COUNT */
	struct view lds_version, unicode_version; /* absent without ldsVersionInfo */
};

/* Takes the whole of EF.SOD, and fills in what it finds. The caller frees `object`. */
void security_object_read(struct view sod, struct security_object *object);
void security_object_free(struct security_object *object);

#endif
