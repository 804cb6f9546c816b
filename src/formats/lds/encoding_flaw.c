#include "formats/lds/encoding_flaw.h"

#include "base/ber.h"

enum {
	RECORD_LENGTH_OFFSET = 8,
	RECORD_LENGTH_SIZE = 4
};

/* A face record of ISO/IEC 19794-5:2005 repeats its own length after its identifier and version. */
static bool has_wrong_record_length(const struct tlv *object, uint32_t *claimed)
{
	return object->tag == TAG_BIOMETRIC_DATA &&
	       view_starts_with(object->value, BYTES('F', 'A', 'C', 0, '0', '1', '0', 0)) &&
	       view_to_number(view_slice(object->value, RECORD_LENGTH_OFFSET, RECORD_LENGTH_SIZE),
			      claimed) &&
	       *claimed != object->length;
}

/* Steps into each constructed object and over each other one, so it needs no stack. */
static bool find_in_objects(enum lds_file file, struct view content, struct label *description)
{
	const char *name = lds_file_info(file)->name;
	struct tlv object;
	uint32_t claimed = 0;

	for (struct view rest = content; lds_file_info(file)->tag && rest.size > 0;) {
		enum tlv_status status = tlv_peek(rest, &object);
		size_t offset = content.size - rest.size;

		if (status == TLV_INDEFINITE && (file == FILE_SOD || file == FILE_CARD_SECURITY)) {
			*description = label_format("%s has an indefinite length at offset %zu, "
						    "which DER forbids (X.690, 10.1)",
						    name, offset);
			return true;
		}
		if (status != TLV_OK)
			return false;
		if (has_wrong_record_length(&object, &claimed)) {
			*description = label_format(
				"%s has a face record of %zu bytes at offset %zu whose header says "
				"%u (ISO/IEC 19794-5, length of record)",
				name, object.length, offset + object.header.size, claimed);
			return true;
		}
		rest = view_after(rest, tlv_is_constructed(object) ? object.header.size
								   : object.whole.size);
	}
	return false;
}

/* These templates hold one object each. */
static bool find_stray_bytes(enum lds_file file, struct view content, struct label *description)
{
	static const char *const objects[FILE_COUNT] = {
		[FILE_SOD] = "SignedData",
		[FILE_DG14] = "SET of SecurityInfos",
		[FILE_DG15] = "SubjectPublicKeyInfo",
	};
	struct view rest = ber_first(content).value;
	struct tlv object;

	if (!objects[file] || !ber_next(&rest, &object) || rest.size == 0)
		return false;
	*description = label_format(
		"%s has %zu byte%s after its %s, at offset %td, where its template must end (Doc "
		"9303-10)",
		lds_file_info(file)->name, rest.size, rest.size == 1 ? "" : "s", objects[file],
		rest.at - content.at);
	return true;
}

bool encoding_flaw_find(enum lds_file file, struct view content, struct label *description)
{
	return find_in_objects(file, content, description) ||
	       find_stray_bytes(file, content, description);
}
