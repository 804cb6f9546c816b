/* The face images in DG2, by ISO/IEC 19794-5 or 39794-5. */
#ifndef REPORT_SHOW_PORTRAIT_H
#define REPORT_SHOW_PORTRAIT_H

#include "base/error.h"
#include "base/text.h"
#include "formats/lds/image.h"

enum {
	PORTRAIT_LIMIT = 4,
	PORTRAIT_FILE_LIMIT = 64 << 20, /* as PNG */
	PORTRAIT_SIDE_LIMIT = 4096      /* in pixels */
};

struct portrait {
	struct view bytes;
	struct image image;
};

struct portraits {
	struct portrait each[PORTRAIT_LIMIT];
	size_t count;
	bool has_more;
};

/* Goes as far as a damaged file does. The result points into `dg2`. */
struct portraits portraits_find(struct view dg2);

/* False, with the cause, unless its header shows an image within the limits. */
bool portrait_can_be_shown(const struct portrait *portrait, struct error *error);

/* The PNG that the folder of a reading has for a portrait in JPEG 2000, counted from 0. */
struct label portrait_file_name(size_t index);

#endif
