#include "chip/perso/biometrics.h"

#include "base/text.h"
#include "base/tlv.h"
#include "chip/perso/pictures.h"
#include "crypto/entropy.h"

/* The context-specific tags of ISO/IEC 39794, to which a field's number is added. */
enum {
	PLAIN = 0x80,
	NESTED = 0xA0,
};

enum {
	SUBTYPE_RIGHT = 0x01,
	NOISE_WIDTH = 50,
};

static uint8_t gender_code(char sex)
{
	if (sex == 'M')
		return 1;
	return sex == 'F' ? 2 : 0;
}

/* ISO/IEC 19794-5, from after the record's length to `end`: a face with the centres of its eyes. */
static void put_face_record(const struct biometrics *wanted, uint8_t subtype, size_t end,
			    struct buffer *out)
{
	(void)subtype;

	buffer_put_number(out, 1, 2);
	buffer_put_number(out, end - out->size, 4);
	buffer_put_number(out, 2, 2);
	buffer_put_byte(out, gender_code(wanted->sex));
	buffer_extend(out, 13); /* colours, properties, expression and pose are not specified */
	buffer_put(out, BYTES(1, 0xC1, 0, PORTRAIT_LEFT_EYE, 0, PORTRAIT_EYE_LINE, 0, 0));
	buffer_put(out, BYTES(1, 0xC2, 0, PORTRAIT_RIGHT_EYE, 0, PORTRAIT_EYE_LINE, 0, 0));
	buffer_put(out, BYTES(1, 0)); /* full frontal, JPEG */
	buffer_put_number(out, PORTRAIT_WIDTH, 2);
	buffer_put_number(out, PORTRAIT_HEIGHT, 2);
	buffer_put(out,
		   BYTES(1, 0, 0, 0, 0, 0)); /* RGB; source, device and quality not specified */
	picture_put_jpeg(PICTURE_PORTRAIT, end - out->size, out);
}

static uint8_t index_finger(uint8_t subtype)
{
	return subtype & SUBTYPE_RIGHT ? 2 : 7;
}

/* The same for ISO/IEC 19794-4, with one view of one finger. */
static void put_finger_record(const struct biometrics *wanted, uint8_t subtype, size_t end,
			      struct buffer *out)
{
	(void)wanted;
	buffer_put(out, BYTES(0, 0, 0, 31, 1, 1)); /* no device, level 31, one finger, inches */
	for (size_t i = 0; i < 4; i++)
		buffer_put_number(out, 500, 2); /* the resolutions of scan and image */
	buffer_put(out, BYTES(8, 3, 0, 0));     /* bits in a pixel, JPEG */
	buffer_put_number(out, end - out->size, 4);
	buffer_put(out,
		   BYTES(index_finger(subtype), 1, 1, 50, 0)); /* view 1 of 1, quality, plain */
	buffer_put(out, BYTES(0, GREY_SIDE, 0, GREY_SIDE, 0));
	picture_put_jpeg(PICTURE_FINGER, end - out->size, out);
}

/* And for ISO/IEC 19794-6, with one image of one eye. */
static void put_iris_record(const struct biometrics *wanted, uint8_t subtype, size_t end,
			    struct buffer *out)
{
	(void)wanted;
	buffer_put(out, BYTES(0, 0, 1, 0, 45, 0, 0));   /* no device, one eye, the header's size */
	buffer_put(out, BYTES(0, IRIS_DIAMETER, 0, 6)); /* a grey JPEG */
	buffer_put(out, BYTES(0, GREY_SIDE, 0, GREY_SIDE, 8, 0));
	buffer_extend(out, 16); /* the device's own number */
	buffer_put(out, BYTES(subtype, 0, 1));
	buffer_put(out, BYTES(0, 1, 50, 0xFF, 0xFF, 0xFF, 0xFF)); /* image 1, quality, no angle */
	buffer_put_number(out, end - out->size - 4, 4);
	picture_put_jpeg(PICTURE_IRIS, end - out->size, out);
}

/* A CHOICE in the field `tag`, with the plain code chosen. */
static void put_code(struct buffer *out, uint32_t tag, uint8_t code)
{
	tlv_put(out, tag, BYTES(PLAIN, 1, code));
}

/* The same with the extension block chosen, as ICAO's profile demands for most fields. */
static void put_fallback(struct buffer *out, uint32_t tag, uint8_t code)
{
	tlv_put(out, tag, BYTES(NESTED + 1, 3, PLAIN, 1, code));
}

static void put_integer(struct buffer *out, uint32_t tag, uint32_t number)
{
	const size_t start = out->size;

	tlv_put_number(out, number);
	out->at[start] = (uint8_t)tag;
}

static void put_image_information(struct buffer *out)
{
	const size_t start = out->size;

	put_code(out, NESTED + 0, 2);     /* JPEG */
	put_fallback(out, NESTED + 1, 0); /* for an MRTD */
	const size_t size = out->size;
	put_integer(out, PLAIN + 0, PORTRAIT_WIDTH);
	put_integer(out, PLAIN + 1, PORTRAIT_HEIGHT);
	tlv_wrap(out, size, NESTED + 7);
	put_fallback(out, NESTED + 9, 2); /* RGB */
	tlv_wrap(out, start, NESTED + 1);
}

/* The fields of a RepresentationBlock, by ICAO's profile of ISO/IEC 39794-5. */
static void put_face(const struct biometrics *wanted, uint8_t subtype, struct buffer *out)
{
	(void)subtype;
	put_integer(out, PLAIN + 0, 0);
	const size_t image = out->size;
	picture_put_jpeg(PICTURE_PORTRAIT, 0, out);
	tlv_wrap(out, image, PLAIN + 0);
	put_image_information(out);
	tlv_wrap(out, image, NESTED + 0); /* the 2D block, */
	tlv_wrap(out, image, NESTED + 0); /* which is of the base kind */
	tlv_wrap(out, image, NESTED + 1);

	const size_t identity = out->size;
	put_fallback(out, NESTED + 0, gender_code(wanted->sex) + 1); /* from "other" */
	tlv_wrap(out, identity, NESTED + 8);
}

static void put_noise_image(struct buffer *out, uint32_t tag, size_t size)
{
	const size_t start = out->size;
	const size_t height = size / NOISE_WIDTH;

	buffer_put(out, view_of_text(label_format("P5 %d %zu 255\n", NOISE_WIDTH, height).text));
	entropy_put(&system_entropy, NOISE_WIDTH * height, out);
	tlv_wrap(out, start, tag);
}

/* The same for ISO/IEC 39794-4. */
static void put_finger(const struct biometrics *wanted, uint8_t subtype, struct buffer *out)
{
	put_code(out, NESTED + 0, index_finger(subtype));
	put_code(out, NESTED + 1, 0); /* plain contact */
	put_code(out, NESTED + 2, 0); /* PGM */
	put_noise_image(out, PLAIN + 3, wanted->record_size);
}

/* And for ISO/IEC 39794-6. */
static void put_iris(const struct biometrics *wanted, uint8_t subtype, struct buffer *out)
{
	put_integer(out, PLAIN + 0, subtype); /* right or left */
	put_code(out, NESTED + 1, 1);         /* not cropped */
	put_integer(out, PLAIN + 2, 8);       /* bits in a pixel */
	put_code(out, NESTED + 3, 0);         /* PGM */
	put_integer(out, PLAIN + 4, 0);       /* neither orientation is known, */
	put_integer(out, PLAIN + 5, 0);
	put_integer(out, PLAIN + 6, 0);                        /* nor the history of compression */
	tlv_put(out, NESTED + 7, BYTES(PLAIN + 1, 1, 0));      /* nor the range */
	tlv_put(out, NESTED + 8, BYTES(PLAIN, 2, 0x07, 0xEA)); /* taken in 2026 */
	put_noise_image(out, PLAIN + 9, wanted->record_size);
}

/* Doc 9303-10, 4.5.6 and 4.7.2 to 4.7.4. */
static const struct modality {
	uint8_t type;
	uint8_t subtypes[2];
	uint32_t count;
	struct {
		uint8_t format_type;
		const char *identifier;
		size_t length_size;
		void (*put_rest)(const struct biometrics *wanted, uint8_t subtype, size_t end,
				 struct buffer *out);
	} iso19794;
	struct {
		uint8_t format_type;
		uint32_t tag;
		void (*put_representation)(const struct biometrics *wanted, uint8_t subtype,
					   struct buffer *out);
	} iso39794;
} modalities[FILE_COUNT] = {
	[FILE_DG2] = { 0x02,
		       { 0x00 },
		       1,
		       { 0x08, "FAC", 4, put_face_record },
		       { 0x2A, 0x65, put_face } },
	[FILE_DG3] = { 0x08,
		       { 0x09, 0x0A },
		       2,
		       { 0x07, "FIR", 6, put_finger_record },
		       { 0x28, 0x64, put_finger } },
	[FILE_DG4] = { 0x10,
		       { 0x01, 0x02 },
		       2,
		       { 0x09, "IIR", 4, put_iris_record },
		       { 0x2C, 0x66, put_iris } },
};

static void put_19794(const struct biometrics *wanted, uint8_t subtype, struct buffer *out)
{
	const struct modality *modality = &modalities[wanted->file];
	const size_t start = out->size;

	buffer_put(out, view_of_text(modality->iso19794.identifier));
	buffer_put(out, BYTES(0, '0', '1', '0', 0));
	buffer_put_number(out, wanted->record_size + wanted->excess,
			  modality->iso19794.length_size);
	modality->iso19794.put_rest(wanted, subtype, start + wanted->record_size, out);
	tlv_wrap(out, start, TAG_BIOMETRIC_DATA);
}

static void put_39794(const struct biometrics *wanted, uint8_t subtype, struct buffer *out)
{
	const struct modality *modality = &modalities[wanted->file];
	const size_t start = out->size;

	put_integer(out, PLAIN + 0, 3); /* the generation of the standard, and its year */
	put_integer(out, PLAIN + 1, 2019);
	tlv_wrap(out, start, NESTED + 0);
	const size_t representations = out->size;
	modality->iso39794.put_representation(wanted, subtype, out);
	tlv_wrap(out, representations, TAG_SEQUENCE);
	tlv_wrap(out, representations, NESTED + 1);
	tlv_wrap(out, start, modality->iso39794.tag);
	tlv_wrap(out, start, NESTED + 1); /* "in standardized format" */
	tlv_wrap(out, start, TAG_ENCIPHERED_DATA);
}

static void put_template(const struct biometrics *wanted, uint8_t subtype, struct buffer *out)
{
	const struct modality *modality = &modalities[wanted->file];
	const uint8_t format_type =
		wanted->is_39794 ? modality->iso39794.format_type : modality->iso19794.format_type;
	const size_t start = out->size;

	tlv_put(out, TAG_BIOMETRIC_TYPE, BYTES(modality->type));
	tlv_put(out, TAG_BIOMETRIC_SUBTYPE, BYTES(subtype));
	tlv_put(out, TAG_FORMAT_OWNER, BYTES(0x01, 0x01));
	tlv_put(out, TAG_FORMAT_TYPE, BYTES(0x00, format_type));
	tlv_wrap(out, start, TAG_BIOMETRIC_HEADER);
	if (wanted->is_39794)
		put_39794(wanted, subtype, out);
	else
		put_19794(wanted, subtype, out);
	tlv_wrap(out, start, TAG_BIOMETRIC_TEMPLATE);
}

void biometrics_put(const struct biometrics *wanted, struct buffer *out)
{
	const struct modality *modality = &modalities[wanted->file];

	tlv_put_number(out, modality->count);
	for (size_t i = 0; i < modality->count; i++)
		put_template(wanted, modality->subtypes[i], out);
	tlv_wrap(out, 0, TAG_BIOMETRIC_GROUP);
	tlv_wrap(out, 0, lds_file_info(wanted->file)->tag);
}
