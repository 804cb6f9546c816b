/* Steps on an image's own header. */
#ifndef RULES_DOC9303_IMAGE_STEPS_H
#define RULES_DOC9303_IMAGE_STEPS_H

#include "formats/lds/image.h"
#include "rules/steps.h"

bool step_whole_image(struct pass_result *pass, const struct image *image);
void step_image_format(struct pass_result *pass, const struct image *image,
		       enum image_format declared);
void step_image_size(struct pass_result *pass, const struct image *image, uint32_t width,
		     uint32_t height);

#endif
