/* From JPEG 2000, which browsers and most viewers lack, to PNG. It needs OpenJPEG and libpng. */
#ifndef REPORT_SHOW_JPEG2000_H
#define REPORT_SHOW_JPEG2000_H

#include "report/show/portrait.h"

#define JPEG2000_ABSENT "this build lacks JPEG 2000; configure it with OpenJPEG and libpng"

bool jpeg2000_is_built(void);

/* Replaces `png`. An image that is cut off is converted as far as it goes. */
bool jpeg2000_to_png(const struct portrait *portrait, struct buffer *png, struct error *error);

/* True if `png` has the portrait's pixels, but for the rounding in which decoders differ. */
bool jpeg2000_matches_png(const struct portrait *portrait, struct view png);

#endif
