/* What the header of a JPEG or JPEG 2000 image says (ISO/IEC 10918-1 and 15444-1). */
#ifndef FORMATS_LDS_IMAGE_H
#define FORMATS_LDS_IMAGE_H

#include "base/bytes.h"

enum image_format {
	IMAGE_UNKNOWN,
	IMAGE_JPEG,
	IMAGE_JPEG_2000,
};

struct image {
	enum image_format format; /* by its first bytes */
	uint32_t width, height;   /* 0 if unknown */
	bool is_lossy;            /* for certain: JPEG 2000 with the irreversible transform */
	const char *flaw;         /* why it is no whole image, or NULL */
};

struct image image_of(struct view bytes);
const char *image_format_name(enum image_format format);

#endif
