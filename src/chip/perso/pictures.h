/* The images of a specimen. They are drawn from a few ellipses, and show nobody. */
#ifndef CHIP_PERSO_PICTURES_H
#define CHIP_PERSO_PICTURES_H

#include "base/bytes.h"

enum picture {
	PICTURE_PORTRAIT,
	PICTURE_SIGNATURE,
	PICTURE_PAGE,
	PICTURE_FINGER, /* these two are grey */
	PICTURE_IRIS,
};

/* In pixels, from the top left corner. */
enum {
	PORTRAIT_WIDTH = 144,
	PORTRAIT_HEIGHT = 192,
	PORTRAIT_EYE_LINE = 84,
	PORTRAIT_RIGHT_EYE = 54,
	PORTRAIT_LEFT_EYE = 90,
	GREY_SIDE = 64,
	IRIS_DIAMETER = 40,
};

/* Appends a baseline JPEG with JFIF. A comment of random letters fills it up to `least_size` bytes.
 */
void picture_put_jpeg(enum picture picture, size_t least_size, struct buffer *out);

#endif
