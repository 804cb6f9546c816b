#include "chip/perso/holder_files.h"

#include <string.h>

#include "base/memory.h"
#include "base/tlv.h"
#include "chip/os/files.h"
#include "chip/os/state.h"
#include "chip/perso/biometrics.h"
#include "chip/perso/pictures.h"
#include "formats/lds/mrz_layout.h"

enum {
	SMALL_RECORD = 2000,
	LARGE_RECORD = 17000, /* two of them need the odd instruction */
	YEARS_VALID = 10,
	NAMES = 0xA0, /* the template around a number of names */
};

/* What the other data groups must agree with. */
struct holder {
	const char *mrz;
	struct label name;  /* without fillers at the end */
	struct label birth; /* both as YYYYMMDD */
	struct label issue;
	char sex;
};

/* Fillers stand for what is not known, and give 0. */
static int two_digits(const char *text)
{
	unsigned number = 0;

	return text_parse_number(label_format("%.2s", text).text, 99, &number) ? (int)number : 0;
}

static struct holder holder_of(const struct mrz *mrz)
{
	const struct mrz_layout *layout = mrz_layout_of(strlen(mrz->text));
	const char *name = mrz->text + layout->name.start;
	const char *birth = mrz->text + layout->birth.start;
	const int issued = 2000 + two_digits(mrz->text + layout->expiry.start) - YEARS_VALID;
	int name_size = (int)layout->name.size;
	int born = 2000 + two_digits(birth);

	while (name_size > 0 && name[name_size - 1] == MRZ_FILLER)
		name_size--;
	if (born > issued + YEARS_VALID / 2) /* a child's document lasts half as long */
		born -= 100;
	return (struct holder){
		.mrz = mrz->text,
		.name = label_format("%.*s", name_size, name),
		.birth = label_format("%04d%02d%02d", *birth == MRZ_FILLER ? 0 : born,
				      two_digits(birth + 2), two_digits(birth + 4)),
		.issue = label_format("%04d1231", issued > born ? issued : born),
		.sex = mrz->text[layout->sex.start],
	};
}

/* A data element holds `text`, or else `picture`. */
struct element {
	uint32_t tag;
	const char *text;
	enum picture picture;
	bool is_name_list; /* it stands in a template, after the number of names */
};

static void put_element(const struct element *element, struct buffer *out)
{
	const size_t start = out->size;

	if (element->is_name_list)
		tlv_put_number(out, 1);
	const size_t value = out->size;
	if (element->text)
		buffer_put(out, view_of_text(element->text));
	else
		picture_put_jpeg(element->picture, 0, out);
	tlv_wrap(out, value, element->tag);
	if (element->is_name_list)
		tlv_wrap(out, start, NAMES);
}

static void put_with_tag_list(const struct element *elements, size_t count, struct buffer *out)
{
	for (size_t i = 0; i < count; i++)
		buffer_put_number(out, elements[i].tag, 0);
	tlv_wrap(out, 0, 0x5C);
	for (size_t i = 0; i < count; i++)
		put_element(&elements[i], out);
}

static void put_mrz(const struct holder *holder, struct buffer *out)
{
	tlv_put(out, 0x5F1F, view_of_text(holder->mrz));
}

static void put_portrait(const struct holder *holder, struct buffer *out)
{
	(void)holder;
	tlv_put_number(out, 1);
	put_element(&(struct element){ .tag = 0x5F40, .picture = PICTURE_PORTRAIT }, out);
}

static void put_signature(const struct holder *holder, struct buffer *out)
{
	(void)holder;
	tlv_put_number(out, 1);
	put_element(&(struct element){ .tag = 0x5F43, .picture = PICTURE_SIGNATURE }, out);
}

/* Doc 9303 gives these only their tag. */
static void put_own_data(const struct holder *holder, struct buffer *out)
{
	(void)holder;
	tlv_put(out, 0x53, view_of_text("SPECIMEN"));
}

/* And these a number of instances, too. */
static void put_own_feature(const struct holder *holder, struct buffer *out)
{
	tlv_put_number(out, 1);
	put_own_data(holder, out);
}

static void put_personal_details(const struct holder *holder, struct buffer *out)
{
	const struct element elements[] = {
		{ .tag = 0x5F0E, .text = holder->name.text },
		{ .tag = 0x5F0F, .text = "EXAMPLE<<SAMPLE", .is_name_list = true },
		{ .tag = 0x5F10, .text = "0000000001" },
		{ .tag = 0x5F2B, .text = holder->birth.text },
		{ .tag = 0x5F11, .text = "SPECIMEN TOWN<UTOPIA" },
		{ .tag = 0x5F42, .text = "1 SAMPLE STRA\u00DFE<SPECIMEN TOWN<UTOPIA" },
		{ .tag = 0x5F12, .text = "99900000001" },
		{ .tag = 0x5F13, .text = "SPECIMEN" },
		{ .tag = 0x5F14, .text = "DR" },
		{ .tag = 0x5F15, .text = "NOT A REAL PERSON" },
		{ .tag = 0x5F16, .picture = PICTURE_PAGE },
		{ .tag = 0x5F17, .text = "UT9999998<UT9999999" },
		{ .tag = 0x5F18, .text = "NONE" },
	};

	put_with_tag_list(elements, COUNT_OF(elements), out);
}

static void put_document_details(const struct holder *holder, struct buffer *out)
{
	const struct label personalised = label_format("%s120000", holder->issue.text);
	const struct element elements[] = {
		{ .tag = 0x5F19, .text = "SPECIMEN OFFICE" },
		{ .tag = 0x5F26, .text = holder->issue.text },
		{ .tag = 0x5F1A, .text = "SPECIMEN<<CHILD", .is_name_list = true },
		{ .tag = 0x5F1B, .text = "NOT VALID FOR TRAVEL" },
		{ .tag = 0x5F1C, .text = "NONE" },
		{ .tag = 0x5F1D, .picture = PICTURE_PAGE },
		{ .tag = 0x5F1E, .picture = PICTURE_PAGE },
		{ .tag = 0x5F55, .text = personalised.text },
		{ .tag = 0x5F56, .text = "SIMULATOR1" },
	};

	put_with_tag_list(elements, COUNT_OF(elements), out);
}

static void put_person_to_notify(const struct holder *holder, struct buffer *out)
{
	tlv_put_number(out, 1);
	const size_t start = out->size;
	tlv_put(out, 0x5F50, view_of_text(holder->issue.text));
	tlv_put(out, 0x5F51, view_of_text("SPECIMEN<<PARTNER"));
	tlv_put(out, 0x5F52, view_of_text("99900000002"));
	tlv_put(out, 0x5F53, view_of_text("1 SAMPLE STREET<SPECIMEN TOWN<UTOPIA"));
	tlv_wrap(out, start, 0xA1);
}

static const struct {
	enum lds_file file;
	enum feature needs;
	void (*put_content)(const struct holder *holder, struct buffer *out);
} groups[] = {
	{ FILE_DG1, FEATURE_NONE, put_mrz },
	{ FILE_DG5, FEATURE_DG5, put_portrait },
	{ FILE_DG6, FEATURE_DG6, put_own_data },
	{ FILE_DG7, FEATURE_DG7, put_signature },
	{ FILE_DG8, FEATURE_DG8, put_own_feature },
	{ FILE_DG9, FEATURE_DG9, put_own_feature },
	{ FILE_DG10, FEATURE_DG10, put_own_feature },
	{ FILE_DG11, FEATURE_DG11, put_personal_details },
	{ FILE_DG12, FEATURE_DG12, put_document_details },
	{ FILE_DG13, FEATURE_DG13, put_own_data },
	{ FILE_DG16, FEATURE_DG16, put_person_to_notify },
};

static void add_biometrics(struct chip *chip, const struct ics *ics, char sex)
{
	const struct biometrics face = {
		.file = FILE_DG2,
		.is_39794 = ics->portrait == ICS_ENCODING_39794,
		.record_size = SMALL_RECORD,
		.excess = chip_shows(chip, QUIRK_WRONG_RECORD_LENGTH) ? 4 : 0,
		.sex = sex,
	};
	const struct biometrics fingers = {
		.file = FILE_DG3,
		.is_39794 = ics->fingers == ICS_ENCODING_39794,
		.record_size = ics_has(ics, FEATURE_ODD_INS) ? LARGE_RECORD : SMALL_RECORD,
	};
	const struct biometrics irises = {
		.file = FILE_DG4,
		.is_39794 = ics->irises == ICS_ENCODING_39794,
		.record_size = SMALL_RECORD,
	};

	biometrics_put(&face, chip_lds_content(chip, FILE_DG2));
	if (ics_has(ics, FEATURE_DG3))
		biometrics_put(&fingers, chip_lds_content(chip, FILE_DG3));
	if (ics_has(ics, FEATURE_DG4))
		biometrics_put(&irises, chip_lds_content(chip, FILE_DG4));
}

void perso_add_holder_files(struct chip *chip, const struct ics *ics)
{
	const struct holder holder = holder_of(&chip->data.mrz);

	add_biometrics(chip, ics, holder.sex);
	for (size_t i = 0; i < COUNT_OF(groups); i++) {
		struct buffer *content = chip_lds_content(chip, groups[i].file);

		if (!ics_has(ics, groups[i].needs))
			continue;
		groups[i].put_content(&holder, content);
		tlv_wrap(content, 0, lds_file_info(groups[i].file)->tag);
	}
}
