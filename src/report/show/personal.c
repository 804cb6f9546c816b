/* The holder and the document: DG1, DG11 and DG12, and EF.COM, which has their form. */
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "formats/lds/image.h"
#include "formats/lds/mrz.h"
#include "formats/lds/mrz_layout.h"
#include "formats/lds/security_object.h"
#include "report/show/fields.h"

enum {
	TAG_MRZ = 0x5F1F,
	TAG_NAMES = 0xA0, /* around the elements that can recur */
	LONGEST_ZONE = 90
};

/* With a space for each run of fillers between words. */
static void add_words(const struct described_file *file, const char *name, struct view text)
{
	struct buffer words = { 0 };

	for (size_t i = 0; i < text.size; i++) {
		if (text.at[i] == MRZ_FILLER)
			continue;
		if (words.size > 0 && text.at[i - 1] == MRZ_FILLER)
			buffer_put_byte(&words, ' ');
		buffer_put_byte(&words, text.at[i]);
	}
	if (words.size > 0)
		field_add_text(file, name, buffer_view(&words));
	buffer_free(&words);
}

static struct view part_of(struct view zone, struct mrz_span span)
{
	return view_slice(zone, span.start, span.size);
}

static bool is_digits(struct view text)
{
	for (size_t i = 0; i < text.size; i++) {
		if (text.at[i] < '0' || text.at[i] > '9')
			return false;
	}
	return true;
}

/* The zone has no century, and none is guessed. */
static void add_short_date(const struct described_file *file, const char *name, struct view date)
{
	if (date.size > 0)
		field_add(file, name, "%s (YYMMDD)", label_text(date).text);
}

static void add_name(const struct described_file *file, struct view name)
{
	size_t end = 0;

	if (!view_find(name, view_of_text("<<"), &end))
		end = name.size;
	add_words(file, "Surname", view_head(name, end));
	add_words(file, "Given names", view_after(name, end));
}

/* A filler in place of the check digit says that the number goes on in the optional data. */
static void add_number(const struct described_file *file, const struct mrz_layout *layout,
		       struct view zone, struct view *optional)
{
	struct view digit = view_slice(zone, layout->number.start + layout->number.size, 1);
	struct buffer number = { 0 };
	size_t end = 0;

	buffer_put(&number, part_of(zone, layout->number));
	if (!view_find(*optional, BYTES(MRZ_FILLER), &end))
		end = optional->size;
	if (layout->format != MRZ_TD3 && view_equal(digit, BYTES(MRZ_FILLER)) && end > 0) {
		buffer_put(&number, view_head(*optional, end - 1));
		*optional = view_after(*optional, end);
	}
	add_words(file, "Document number", buffer_view(&number));
	buffer_free(&number);
}

static void add_check_digits(const struct described_file *file, struct view zone)
{
	char text[LONGEST_ZONE + 1] = { 0 };
	struct error error;
	struct mrz mrz;

	memcpy(text, zone.at, zone.size);
	field_add(file, "Check digits", "%s",
		  mrz_parse(text, &mrz, &error) ? "all are right" : error.text);
}

static void add_zone_fields(const struct described_file *file, const struct mrz_layout *layout,
			    struct view zone)
{
	static const char *const formats[] = { "TD1", "TD2", "TD3" };
	size_t width = layout->size / (layout->format == MRZ_TD1 ? 3 : 2);
	struct view optional = part_of(zone, layout->optional[0]);

	for (size_t start = 0; start < zone.size; start += width)
		field_add_text(file, label_format("Line %zu", start / width + 1).text,
			       view_slice(zone, start, width));
	field_add(file, "Format", "%s", formats[layout->format]);
	add_words(file, "Document code", part_of(zone, layout->code));
	add_words(file, "Issuing State", part_of(zone, layout->issuer));
	add_number(file, layout, zone, &optional);
	add_name(file, part_of(zone, layout->name));
	add_words(file, "Nationality", part_of(zone, layout->nationality));
	add_short_date(file, "Date of birth", part_of(zone, layout->birth));
	if (view_equal(part_of(zone, layout->sex), BYTES(MRZ_FILLER)))
		field_add(file, "Sex", "unspecified");
	add_words(file, "Sex", part_of(zone, layout->sex));
	add_short_date(file, "Date of expiry", part_of(zone, layout->expiry));
	add_words(file, "Optional data", optional);
	add_words(file, "More optional data", part_of(zone, layout->optional[1]));
	if (zone.size == layout->size)
		add_check_digits(file, zone);
}

void describe_zone(const struct described_file *file)
{
	struct view rest = file->value;
	struct tlv zone;

	if (!take_object(file, &rest, &zone) || zone.tag != TAG_MRZ) {
		problem_add(file, "it has no object %04X", TAG_MRZ);
	} else if (mrz_layout_of(zone.length)) {
		add_zone_fields(file, mrz_layout_of(zone.length), zone.value);
	} else {
		field_add_text(file, "Zone", zone.value);
		problem_add(file, "the zone has %zu characters instead of 72, 88 or 90",
			    zone.length);
	}
}

/* Some issuers write the digits in BCD, as an early edition of the LDS had it. */
static void add_date(const struct described_file *file, const char *name, struct view value)
{
	struct label digits =
		value.size == 4 || value.size == 7 ? label_hex(value) : label_text(value);
	const char *at = digits.text;
	size_t size = is_digits(view_of_text(at)) ? strlen(at) : 0;

	if (size == strlen("YYYYMMDD"))
		field_add(file, name, "%.4s-%.2s-%.2s", at, at + 4, at + 6);
	else if (size == strlen("YYYYMMDDhhmmss"))
		field_add(file, name, "%.4s-%.2s-%.2s %.2s:%.2s:%.2s", at, at + 4, at + 6, at + 8,
			  at + 10, at + 12);
	else
		field_add_text(file, name, value);
}

/* Such as "ERIKSSON, ANNA MARIA": `separator` stands for two fillers, or for one too. */
static void add_parts(const struct described_file *file, const char *name, struct view text,
		      size_t separator)
{
	struct buffer words = { 0 };
	size_t fillers = 0;

	for (uint8_t byte = 0; view_take_byte(&text, &byte);) {
		if (byte == MRZ_FILLER) {
			fillers++;
			continue;
		}
		if (fillers > 0 && words.size > 0)
			buffer_put(&words, view_of_text(fillers >= separator ? ", " : " "));
		buffer_put_byte(&words, byte);
		fillers = 0;
	}
	field_add_text(file, name, buffer_view(&words));
	buffer_free(&words);
}

static void add_person(const struct described_file *file, const char *name, struct view value)
{
	add_parts(file, name, value, 2);
}

static void add_list(const struct described_file *file, const char *name, struct view value)
{
	add_parts(file, name, value, 1);
}

static void add_image(const struct described_file *file, const char *name, struct view value)
{
	field_add(file, name, "%zu bytes in %s", value.size,
		  image_format_name(image_of(value).format));
}

static void add_data_groups(const struct described_file *file, const char *name, struct view tags)
{
	struct buffer names = { 0 };

	for (uint8_t tag = 0; view_take_byte(&tags, &tag);) {
		enum lds_file listed = lds_data_group_with_tag(tag);
		struct label word = listed == FILE_COUNT
					    ? label_format("%02X", tag)
					    : label_format("%s", lds_file_info(listed)->name);

		buffer_put(&names, view_of_text(names.size > 0 ? " " : ""));
		buffer_put(&names, view_of_text(word.text));
	}
	field_add_text(file, name, buffer_view(&names));
	buffer_free(&names);
}

/* Doc 9303-10, 4.6.1, 4.7.11 and 4.7.12. One without a function only repeats what the others show.
 */
static const struct data_element {
	enum lds_file file;
	uint32_t tag;
	const char *name;
	void (*add)(const struct described_file *file, const char *name, struct view value);
} elements[] = {
	{ FILE_COM, TAG_LDS_VERSION_NUMBER, "LDS version", field_add_text },
	{ FILE_COM, TAG_UNICODE_VERSION_NUMBER, "Unicode version", field_add_text },
	{ FILE_COM, TAG_TAG_LIST, "Data groups", add_data_groups },
	{ FILE_DG11, TAG_TAG_LIST, NULL, NULL },
	{ FILE_DG11, TAG_INTEGER, NULL, NULL },
	{ FILE_DG11, 0x5F0E, "Full name", add_person },
	{ FILE_DG11, 0x5F0F, "Other name", add_person },
	{ FILE_DG11, 0x5F10, "Personal number", field_add_text },
	{ FILE_DG11, 0x5F2B, "Full date of birth", add_date },
	{ FILE_DG11, 0x5F11, "Place of birth", add_list },
	{ FILE_DG11, 0x5F42, "Address", add_list },
	{ FILE_DG11, 0x5F12, "Telephone", field_add_text },
	{ FILE_DG11, 0x5F13, "Profession", field_add_text },
	{ FILE_DG11, 0x5F14, "Title", field_add_text },
	{ FILE_DG11, 0x5F15, "Personal summary", field_add_text },
	{ FILE_DG11, 0x5F16, "Proof of citizenship", add_image },
	{ FILE_DG11, 0x5F17, "Other travel documents", add_list },
	{ FILE_DG11, 0x5F18, "Custody", field_add_text },
	{ FILE_DG12, TAG_TAG_LIST, NULL, NULL },
	{ FILE_DG12, TAG_INTEGER, NULL, NULL },
	{ FILE_DG12, 0x5F19, "Issuing authority", field_add_text },
	{ FILE_DG12, 0x5F26, "Date of issue", add_date },
	{ FILE_DG12, 0x5F1A, "Other person", add_person },
	{ FILE_DG12, 0x5F1B, "Endorsements", field_add_text },
	{ FILE_DG12, 0x5F1C, "Tax or exit requirements", field_add_text },
	{ FILE_DG12, 0x5F1D, "Image of the front", add_image },
	{ FILE_DG12, 0x5F1E, "Image of the rear", add_image },
	{ FILE_DG12, 0x5F55, "Personalised at", add_date },
	{ FILE_DG12, 0x5F56, "Personalisation system", field_add_text },
};

static void add_element(const struct described_file *file, struct tlv object)
{
	for (size_t i = 0; i < COUNT_OF(elements); i++) {
		if (elements[i].file != file->file || elements[i].tag != object.tag)
			continue;
		if (elements[i].add)
			elements[i].add(file, elements[i].name, object.value);
		return;
	}
	field_add(file, label_format("Unknown object %02X", object.tag).text, "%s",
		  label_hex(object.value).text);
}

void describe_details(const struct described_file *file)
{
	struct view rest = file->value;
	struct tlv object;
	struct tlv inner;

	while (take_object(file, &rest, &object)) {
		if (object.tag != TAG_NAMES)
			add_element(file, object);
		while (object.tag == TAG_NAMES && take_object(file, &object.value, &inner))
			add_element(file, inner);
	}
}
