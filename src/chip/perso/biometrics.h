/* DG2, DG3 and DG4 of a specimen, in either series of standards. */
#ifndef CHIP_PERSO_BIOMETRICS_H
#define CHIP_PERSO_BIOMETRICS_H

#include "formats/lds/lds.h"

struct biometrics {
	enum lds_file file;
	bool is_39794;      /* or else ISO/IEC 19794 of 2005 */
	size_t record_size; /* exact for ISO/IEC 19794, and otherwise nearly */
	size_t excess;      /* what a record of ISO/IEC 19794 claims beyond its size */
	char sex;           /* as in the MRZ */
};

/* `out` must be empty. */
void biometrics_put(const struct biometrics *wanted, struct buffer *out);

#endif
