#include "report/certifier/lab.h"

#include <openssl/evp.h>
#include <stdlib.h>
#include <string.h>

#include "base/encoding.h"
#include "base/text.h"
#include "base/xml/xml_file.h"
#include "formats/lds/image.h"

enum {
	LOGO_SIZE_LIMIT = 512 << 10,
	LOGO_PIXELS_LIMIT = 4096, /* on each side, since a small file can unpack to a huge image */
	PNG_NUMBER_SIZE = 4
};

#define PNG_START                                                                                  \
	BYTES(0x89, 'P', 'N', 'G', '\r', '\n', 0x1A, '\n', 0, 0, 0, 13, 'I', 'H', 'D', 'R')
#define PNG_END BYTES(0, 0, 0, 0, 'I', 'E', 'N', 'D')
#define BASE64_DIGITS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/="

static const char *judge_logo(struct view file, struct error *error)
{
	bool is_png = view_starts_with(file, PNG_START);
	struct image image = image_of(file);

	if (is_png) {
		struct view header = view_after(file, PNG_START.size);

		view_to_number(view_head(header, PNG_NUMBER_SIZE), &image.width);
		view_to_number(view_slice(header, PNG_NUMBER_SIZE, PNG_NUMBER_SIZE), &image.height);
		image.flaw = view_find(file, PNG_END, NULL) ? NULL : "it has no end";
	}
	if (!is_png && image.format != IMAGE_JPEG)
		error_set(error, "it is neither PNG nor JPEG");
	else if (image.flaw)
		error_set(error, "it is no whole image: %s", image.flaw);
	else if (image.width == 0 || image.height == 0 || image.width > LOGO_PIXELS_LIMIT ||
		 image.height > LOGO_PIXELS_LIMIT)
		error_set(error, "it has %u by %u pixels; each side must have 1 to %d", image.width,
			  image.height, LOGO_PIXELS_LIMIT);
	else
		return is_png ? "image/png" : "image/jpeg";
	return NULL;
}

const char *lab_logo_type(const char *base64)
{
	struct buffer file = { 0 };
	struct error ignored;
	bool is_base64 = base64 && base64[strspn(base64, BASE64_DIGITS)] == '\0' &&
			 encoding_decode_base64(view_of_text(base64), &file);
	const char *type = is_base64 ? judge_logo(buffer_view(&file), &ignored) : NULL;

	buffer_free(&file);
	return type;
}

static bool load_logo(const char *lab_path, const xmlNode *element, json_t *lab,
		      struct error *error)
{
	char *path = path_beside(lab_path, xml_attribute(element, "file"));
	struct buffer file = { 0 };
	struct buffer text = { 0 };
	struct error cause;
	bool ok = file_read(path, LOGO_SIZE_LIMIT, &file, &cause) &&
		  (judge_logo(buffer_view(&file), &cause) || error_locate(&cause, "%s", path));

	if (ok) {
		EVP_EncodeBlock(buffer_extend(&text, (file.size + 2) / 3 * 4 + 1), file.at,
				(int)file.size);
		json_put(lab, "logo", json_text((const char *)text.at));
	} else {
		xml_error(error, element, "the logo: %s", cause.text);
	}
	buffer_free(&text);
	buffer_free(&file);
	free(path);
	return ok;
}

/* The lines of an element in one, with commas between them. */
static void put_lines(json_t *lab, const xmlNode *root, const char *name)
{
	const xmlNode *element = xml_child(root, name);
	xmlChar *content = element ? xmlNodeGetContent(element) : NULL;
	struct buffer text = { 0 };

	for (char *rest = (char *)content; rest;) {
		char *line = xml_collapse(xmlStrdup((const xmlChar *)text_cut(&rest, "\n")));

		if (*line && text.size > 0)
			buffer_put(&text, view_of_text(text.at[text.size - 1] == ',' ? " " : ", "));
		buffer_put(&text, view_of_text(line));
		free(line);
	}
	buffer_put_byte(&text, 0);
	if (text.size > 1)
		json_put(lab, name, json_text((const char *)text.at));
	buffer_free(&text);
	xmlFree(content);
}

static bool read_lab(const struct xml_file *file, json_t *particulars, struct error *error)
{
	const xmlNode *logo = xml_child(file->root, "logo");
	char *name = xml_text(xml_child(file->root, "name"));
	json_t *lab = json_object();

	json_put(lab, "name", json_text(name));
	put_lines(lab, file->root, "address");
	put_lines(lab, file->root, "accreditation");
	const char *address = json_get_words(lab, "address");
	char *line = text_format("%s%s%s", name, *address ? ", " : "", address);
	json_put(particulars, "laboratory", json_text(line));
	json_put(particulars, "lab", lab);
	free(line);
	free(name);
	return !logo || load_logo(file->path, logo, lab, error);
}

bool lab_load(const char *path, json_t *particulars, struct error *error)
{
	struct xml_file file = { 0 };
	bool ok =
		xml_load(path, "ics/lab.xsd", &file, error) && read_lab(&file, particulars, error);

	xml_free(&file);
	return ok;
}
