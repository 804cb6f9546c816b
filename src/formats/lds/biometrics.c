#include "formats/lds/biometrics.h"

#include "base/tlv.h"

static const struct biometric_format formats[][ENCODING_COUNT] = {
	{ [ENCODING_19794] = { "ISO/IEC 19794-5", 0x0008, TAG_BIOMETRIC_DATA, 0, "FAC" },
	  [ENCODING_39794] = { "ISO/IEC 39794-5", 0x002A, TAG_ENCIPHERED_DATA, 0x65, NULL } },
	{ [ENCODING_19794] = { "ISO/IEC 19794-4", 0x0007, TAG_BIOMETRIC_DATA, 0, "FIR" },
	  [ENCODING_39794] = { "ISO/IEC 39794-4", 0x0028, TAG_ENCIPHERED_DATA, 0x64, NULL } },
	{ [ENCODING_19794] = { "ISO/IEC 19794-6", 0x0009, TAG_BIOMETRIC_DATA, 0, "IIR" },
	  [ENCODING_39794] = { "ISO/IEC 39794-6", 0x002C, TAG_ENCIPHERED_DATA, 0x66, NULL } },
};

const struct biometric_format *biometric_format(enum lds_file file,
						enum biometric_encoding encoding)
{
	return &formats[file - FILE_DG2][encoding];
}

static unsigned count_signs(const struct biometric_format *format, struct view fields)
{
	struct view start = BYTES(TAG_STANDARDIZED_DATA);
	struct view type = NO_BYTES;
	struct tlv header = { 0 };
	struct tlv block;
	unsigned signs = 0;

	if (format->identifier)
		start = view_of_text(format->identifier);
	tlv_next(&fields, &header);
	tlv_find(header.value, TAG_FORMAT_TYPE, &type);
	tlv_peek(fields, &block);
	signs += view_equal(type, BYTES(0, (uint8_t)format->type));
	signs += block.tag == format->block_tag;
	signs += view_starts_with(block.value, start);
	return signs;
}

enum biometric_encoding biometric_template_encoding(enum lds_file file, struct view fields)
{
	if (count_signs(biometric_format(file, ENCODING_19794), fields) >= 2)
		return ENCODING_19794;
	if (count_signs(biometric_format(file, ENCODING_39794), fields) >= 2)
		return ENCODING_39794;
	return ENCODING_UNKNOWN;
}

enum biometric_encoding biometric_encoding_of(enum lds_file file, struct view content)
{
	struct tlv outer;
	struct view fields;

	tlv_peek(content, &outer);
	if (!tlv_find(outer.value, TAG_BIOMETRIC_GROUP, &fields) ||
	    !tlv_find(fields, TAG_BIOMETRIC_TEMPLATE, &fields))
		return ENCODING_UNKNOWN;
	return biometric_template_encoding(file, fields);
}
