#include "seal/format/carrier.h"

#include <ctype.h>
#include <string.h>

#include "base/encoding.h"
#include "base/memory.h"
#include "seal/format/profile.h"

static bool is_image(struct view file)
{
	return image_is_png(file) || image_is_jpeg(file);
}

static bool could_be_seal(struct view bytes)
{
	struct seal seal;

	seal_parse(bytes, &seal);
	bool could = view_starts_with(bytes, BYTES(SEAL_MAGIC)) ||
		     seal_detect_kind(&seal) != SEAL_UNKNOWN;
	seal_free(&seal);
	return could;
}

/* NULL unless the bytes are in a format that is known, and is not that of Doc 9303-13. */
static const char *other_format(struct view bytes)
{
	static const struct {
		const char *start, *inside, *name;
	} formats[] = {
		{ "{", "\"hdr\"", "a VDS-NC, ICAO's seal in JSON" },
		{ "IDB1", "IDB1", "an IDB, ICAO's Datastructure for Barcode" },
		{ "NDB1", "NDB1", "an IDB, ICAO's Datastructure for Barcode" },
		{ "RDB1", "RDB1", "an IDB, ICAO's Datastructure for Barcode" },
		{ "HC1:", "HC1:", "a health certificate of the EU's format" },
	};
	struct buffer text = { 0 };
	const char *name = NULL;
	size_t at = 0;

	encoding_to_utf8(bytes, &text);
	struct view rest = buffer_view(&text);
	while (rest.size > 0 && isspace(rest.at[0]))
		rest = view_after(rest, 1);
	for (size_t i = 0; i < COUNT_OF(formats); i++) {
		if (view_starts_with(rest, view_of_text(formats[i].start)) &&
		    view_find(rest, view_of_text(formats[i].inside), &at))
			name = formats[i].name;
	}
	buffer_free(&text);
	return name;
}

static bool check_format(struct view bytes, struct error *error)
{
	const char *name = other_format(bytes);

	return !name ||
	       error_set(error,
			 "this is %s; Part 6 does not cover it, only the seals of Doc 9303-13",
			 name);
}

/* A page may have other bar codes. If it has only such, the first stands for them. */
static void keep_seals(const struct symbols *found, struct symbols *seals)
{
	for (size_t i = 0; i < found->count; i++) {
		const struct symbol *each = &found->items[i];

		if (could_be_seal(buffer_view(&each->content)))
			symbols_add(seals, each->symbology, buffer_view(&each->content));
	}
	if (seals->count == 0 && found->count > 0)
		symbols_add(seals, found->items[0].symbology,
			    buffer_view(&found->items[0].content));
}

static bool read_image(struct view file, struct carrier *carrier, struct error *error)
{
	struct symbols found = { 0 };
	struct image image;
	bool ok = (image_is_png(file) ? image_decode_png : image_decode_jpeg)(file, &image, error);

	carrier->is_image = true;
	if (ok)
		barcode_read(&image, BYTES(SEAL_MAGIC), &found);
	keep_seals(&found, &carrier->seals);
	symbols_free(&found);
	image_free(&image);
	return ok;
}

static bool has_only(const char *text, const char *allowed)
{
	return text[strspn(text, allowed)] == '\0';
}

/* Scanner apps also give "0xDC, 0x03", "DC-03" and the base64 that is made for URLs. */
static void respell(char *text)
{
	if (has_only(text, "0123456789ABCDEFabcdefx,- \t\r\n")) {
		for (char *prefix = strstr(text, "0x"); prefix; prefix = strstr(prefix, "0x"))
			memset(prefix, ' ', 2);
		for (char *at = strpbrk(text, ",-"); at; at = strpbrk(at, ",-"))
			*at = ' ';
	} else if (!strstr(text, "-----BEGIN")) {
		for (char *at = strpbrk(text, "-_"); at; at = strpbrk(at, "-_"))
			*at = *at == '-' ? '+' : '/';
	}
}

static bool unwrap(struct view file, struct buffer *bytes)
{
	buffer_put(bytes, file);
	if (encoding_unwrap(bytes) && !view_starts_with(file, view_of_text("0x")))
		return true;
	buffer_truncate(bytes, 0);
	encoding_to_utf8(file, bytes);
	buffer_put_byte(bytes, 0);
	respell((char *)bytes->at);
	buffer_truncate(bytes, bytes->size - 1);
	return encoding_unwrap(bytes);
}

static bool read_bytes(struct view bytes, struct carrier *carrier, struct error *error)
{
	if (is_image(bytes))
		return read_image(bytes, carrier, error);
	if (bytes.size == 0)
		return error_set(error, "the file is empty");
	if (bytes.size > SEAL_MOST_BYTES)
		return error_set(
			error, "not a PNG or JPEG image, and over the limit of %d bytes for a seal",
			SEAL_MOST_BYTES);
	symbols_add(&carrier->seals, SYMBOLOGY_COUNT, bytes);
	return true;
}

static bool read_file(struct view file, struct carrier *carrier, struct error *error)
{
	const size_t longest_text = 1 << 20;
	struct buffer bytes = { 0 };

	if (is_image(file) || file.size > longest_text)
		return read_bytes(file, carrier, error);
	bool ok = check_format(file, error) &&
		  (unwrap(file, &bytes) ||
		   error_set(error, "text that is neither whole bytes in hex nor base64")) &&
		  read_bytes(buffer_view(&bytes), carrier, error);
	buffer_free(&bytes);
	return ok;
}

bool carrier_read(struct view file, struct carrier *carrier, struct error *error)
{
	*carrier = (struct carrier){ 0 };
	bool ok = read_file(file, carrier, error) &&
		  (carrier->seals.count == 0 ||
		   check_format(buffer_view(&carrier->seals.items[0].content), error));

	if (!ok)
		symbols_free(&carrier->seals);
	return ok;
}
