#include "report/show/description.h"

#include "base/ber.h"
#include "base/json.h"
#include "base/memory.h"
#include "formats/lds/biometrics.h"
#include "report/show/fields.h"
#include "report/show/portrait.h"

/* Of fingers and irises, nothing but this is ever shown. */
static void describe_encoding(const struct described_file *file)
{
	enum biometric_encoding encoding = biometric_encoding_of(file->file, file->content);

	if (encoding != ENCODING_UNKNOWN)
		field_add(file, "Encoding", "%s", biometric_format(file->file, encoding)->name);
}

static void describe_face(const struct described_file *file)
{
	struct portraits portraits = portraits_find(file->content);

	describe_encoding(file);
	for (size_t i = 0; i < portraits.count; i++) {
		const struct portrait *portrait = &portraits.each[i];
		const struct image *image = &portrait->image;

		field_add(file, "Portrait", "%s, %u x %u pixels, %zu bytes",
			  image_format_name(image->format), image->width, image->height,
			  portrait->bytes.size);
		if (image->flaw)
			problem_add(file, "the portrait has %s", image->flaw);
	}
	if (portraits.count == 0)
		problem_add(file, "no portrait in ISO/IEC 19794-5 or 39794-5 can be found");
	if (portraits.has_more)
		problem_add(file, "only its first %d portraits are shown", PORTRAIT_LIMIT);
}

static void describe_trust_points(const struct described_file *file)
{
	struct trust_point_names names = lds_read_cvca(file->content);

	for (size_t i = 0; i < names.count; i++)
		field_add_text(file, i == 0 ? "Trust point" : "Earlier trust point", names.name[i]);
	if (!view_is_zero(names.fill))
		problem_add(file, "at offset %zu: neither a name nor zeros",
			    file->content.size - names.fill.size);
}

/* The titles are those of Doc 9303-10. */
static const struct file_kind {
	const char *title;
	void (*describe)(const struct described_file *file); /* NULL for the size alone */
} kinds[FILE_COUNT] = {
	[FILE_ATR_INFO] = { "card capabilities", NULL },
	[FILE_DIR] = { "applications", NULL },
	[FILE_CARD_ACCESS] = { "SecurityInfos for access", describe_security_infos },
	[FILE_CARD_SECURITY] = { "signed SecurityInfos", describe_card_security },
	[FILE_COM] = { "versions and data groups", describe_details },
	[FILE_SOD] = { "Document Security Object", describe_sod },
	[FILE_CVCA] = { "trust points", describe_trust_points },
	[FILE_DG1] = { "machine readable zone", describe_zone },
	[FILE_DG2] = { "face", describe_face },
	[FILE_DG3] = { "fingers", describe_encoding },
	[FILE_DG4] = { "irises", describe_encoding },
	[FILE_DG5] = { "displayed portrait", NULL },
	[FILE_DG6] = { "reserved", NULL },
	[FILE_DG7] = { "displayed signature", NULL },
	[FILE_DG8] = { "data features", NULL },
	[FILE_DG9] = { "structure features", NULL },
	[FILE_DG10] = { "substance features", NULL },
	[FILE_DG11] = { "additional personal details", describe_details },
	[FILE_DG12] = { "additional document details", describe_details },
	[FILE_DG13] = { "optional details", NULL },
	[FILE_DG14] = { "SecurityInfos", describe_security_infos },
	[FILE_DG15] = { "key for Active Authentication", describe_aa_key },
	[FILE_DG16] = { "persons to notify", NULL },
};

static void open_template(struct described_file *file)
{
	uint8_t tag = lds_file_info(file->file)->tag;
	struct view rest = file->content;
	struct tlv outer;

	file->value = file->content;
	if (!tag || !(ber_next(&rest, &outer) || take_object(file, &rest, &outer)))
		return;
	file->value = outer.value;
	if (outer.tag != tag)
		problem_add(file, "it starts with the tag %02X instead of %02X", outer.tag, tag);
}

static json_t *describe(const struct buffer files[FILE_COUNT], enum lds_file which)
{
	struct described_file file = {
		.file = which,
		.content = buffer_view(&files[which]),
		.files = files,
		.entry = memory_require(json_pack(
			"{ss ss sI s[]}", "name", lds_file_info(which)->name, "title",
			kinds[which].title, "size", (json_int_t)files[which].size, "fields")),
	};

	if (file.content.size == 0) {
		problem_add(&file, "it is empty");
		return file.entry;
	}
	open_template(&file);
	if (kinds[which].describe)
		kinds[which].describe(&file);
	return file.entry;
}

json_t *description_of_files(const struct buffer files[FILE_COUNT])
{
	json_t *description = json_array();

	/* The holder comes first. */
	for (size_t i = 0; i < FILE_COUNT; i++) {
		enum lds_file file = (enum lds_file)((FILE_DG1 + i) % FILE_COUNT);

		if (files[file].at)
			json_append(description, describe(files, file));
	}
	return description;
}
