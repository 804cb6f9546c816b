/* Gets seals out of a file: raw bytes, hex, base64, or a PNG or JPEG image of bar codes. */
#ifndef SEAL_FORMAT_CARRIER_H
#define SEAL_FORMAT_CARRIER_H

#include "seal/barcode/barcode.h"

struct carrier {
	bool is_image;
	struct symbols seals; /* none if no bar code can be read; otherwise not judged in any way */
};

/* The error does not name the file. On success the caller frees `carrier->seals`. */
bool carrier_read(struct view file, struct carrier *carrier, struct error *error);

#endif
