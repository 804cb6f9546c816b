#include "rules/doc9303/image_steps.h"

bool step_whole_image(struct pass_result *pass, const struct image *image)
{
	struct label observed = label_format("%s", image_format_name(image->format));

	if (image->flaw)
		observed = label_format("%s, with %s", observed.text, image->flaw);
	return step(pass, "image", !image->flaw, "a whole JPEG or JPEG 2000 image", observed);
}

void step_image_format(struct pass_result *pass, const struct image *image,
		       enum image_format declared)
{
	step(pass, "format of the image", image->format == declared,
	     label_format("%s, as declared", image_format_name(declared)).text,
	     label_format("%s", image_format_name(image->format)));
}

void step_image_size(struct pass_result *pass, const struct image *image, uint32_t width,
		     uint32_t height)
{
	/* A JPEG may give its height only after the first scan. */
	step(pass, "size of the image",
	     image->width == width && (image->height == height || image->height == 0),
	     label_format("%u by %u pixels, as declared", width, height).text,
	     label_format("%u by %u in the image's own header", image->width, image->height));
}
