#include "seal/rules/compose.h"

#include <string.h>

#include "base/memory.h"
#include "base/tlv.h"
#include "formats/lds/mrz.h"
#include "seal/format/values.h"

enum {
	UNDEFINED_TAG = 0x50
};

/* A seal in the making. */
struct composition {
	const struct seal_issuer *issuer;
	const struct variance *variance;
	enum seal_kind kind;
	struct buffer *bytes;
	size_t header_size;
	size_t last_feature; /* its offset */
};

struct signer_reference test_signer_reference(enum test_signer signer)
{
	static const struct signer_reference references[SIGNER_COUNT] = {
		[SIGNER_USUAL] = { "DETS", "5C" },
		[SIGNER_FIVE_DIGITS] = { "DETS", "1A2B3" },
		[SIGNER_LONG_SERIAL] = { "DETS", "7123456789ABCDEF0123456789ABCDEF01234567" },
		[SIGNER_NO_COUNTRY] = { "ABTS", "5D" },
	};

	return references[signer];
}

static bool has_layout_3(const struct composition *seal)
{
	return seal->variance->version == SEAL_VERSION_3;
}

static uint8_t or_else(uint8_t varied, uint8_t usual)
{
	return varied ? varied : usual;
}

static void put_header(struct composition *seal)
{
	const struct variance *variance = seal->variance;
	struct signer_reference reference = test_signer_reference(variance->signer);
	size_t digits = strlen(reference.serial);
	struct label count_or_zeros = has_layout_3(seal)
					      ? label_format("%.*s", 5 - (int)digits, "00000")
					      : label_format("%02zX", digits);
	bool is_visa = seal->kind == SEAL_VISA;

	buffer_put(seal->bytes, BYTES(or_else(variance->magic, SEAL_MAGIC),
				      or_else(variance->version, SEAL_VERSION_4)));
	c40_put(seal->bytes, variance->country ? variance->country : "D<<");
	c40_put(seal->bytes,
		label_format("%s%s%s", reference.signer, count_or_zeros.text, reference.serial)
			.text);
	seal_put_date(seal->bytes, variance->issued.year ? variance->issued : TEST_ISSUE_DATE);
	seal_put_date(seal->bytes,
		      variance->signed_on.year ? variance->signed_on : TEST_SIGNING_DATE);
	buffer_put_byte(seal->bytes, is_visa != variance->has_other_definition ? VISA_DEFINITION
									       : ETD_DEFINITION);
	buffer_put_byte(seal->bytes,
			or_else(variance->category, is_visa ? VISA_CATEGORY : ETD_CATEGORY));
	seal->header_size = seal->bytes->size;
}

static struct label with_digit(const char *field)
{
	return label_format("%s%c", field, mrz_check_digit(field, strlen(field)));
}

static struct label mrz_text(enum seal_feature feature, struct date expires)
{
	const char *fillers = "<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<";
	const char *start =
		feature == FEATURE_ETD_MRZ ? "I<D<<SPECIMEN<<TEST" : "VCD<<SPECIMEN<<TEST";
	struct label number = with_digit("T22000129");
	struct label birth = with_digit("830812");
	struct label expiry = with_digit(
		label_format("%02d%02d%02d", expires.year % 100, expires.month, expires.day).text);
	struct label text = label_format(
		"%s%.*s%s%s%sF%s", start, (int)(seal_mrz_line_size(feature) - strlen(start)),
		fillers, number.text, feature == FEATURE_ETD_MRZ ? "D<<" : "IND", birth.text,
		expiry.text);
	struct label composite = label_format("%s%s%s", number.text, birth.text, expiry.text);

	if (feature != FEATURE_ETD_MRZ)
		return text;
	return label_format("%s<<<<<<<%c", text.text,
			    mrz_check_digit(composite.text, strlen(composite.text)));
}

static void put_valid_value(const struct composition *seal, enum seal_feature feature,
			    struct buffer *value)
{
	if (feature_is_mrz(feature))
		c40_put(value, mrz_text(feature, seal->issuer->documents_expire).text);
	else if (feature == FEATURE_PASSPORT)
		c40_put(value, "P47110815");
	else if (feature == FEATURE_DURATION)
		buffer_put(value, BYTES(90, 0, 0));
	else
		buffer_put_byte(value, 2);
}

/* The same on every run, so that it is known to be invalid. */
static void put_noise(struct buffer *out, size_t size)
{
	size_t end = out->size + size;

	for (uint8_t block = 0; out->size < end; block++)
		hash_put(out, HASH_SHA256, BYTES(block));
	buffer_truncate(out, end);
}

static enum seal_feature other_mrz(enum seal_feature feature)
{
	return feature == FEATURE_MRZ_A ? FEATURE_MRZ_B : FEATURE_MRZ_A;
}

static void put_edited_value(const struct composition *seal, enum seal_feature feature,
			     enum variance_kind edit, struct buffer *value)
{
	struct label mrz = mrz_text(feature, seal->issuer->documents_expire);
	uint8_t amount = seal->variance->amount;

	if (edit == VARY_LENGTHEN_MRZ)
		c40_put(value, label_format("%s<<<", mrz.text).text);
	else if (edit == VARY_SHORTEN_MRZ)
		c40_put(value, label_format("%.*s", (int)strlen(mrz.text) - 3, mrz.text).text);
	else if (edit == VARY_RANDOM)
		put_noise(value, feature_spec(feature)->most);
	else
		put_valid_value(seal, edit == VARY_SWAP_MRZ ? other_mrz(feature) : feature, value);
	if (edit == VARY_FILL)
		memset(value->at, amount, value->size);
	while (edit == VARY_RESIZE && value->size < amount)
		buffer_put_byte(value, 1);
	if (edit == VARY_RESIZE)
		buffer_truncate(value, amount);
}

/* No feature of a version 3 seal is long enough here for its length to differ from DER. */
static void put_feature(struct composition *seal, enum seal_feature feature,
			enum variance_kind edit)
{
	struct buffer value = { 0 };

	put_edited_value(seal, feature, edit, &value);
	seal->last_feature = seal->bytes->size;
	tlv_put(seal->bytes, feature_spec(feature)->tag, buffer_view(&value));
	buffer_free(&value);
}

static void put_varied(struct composition *seal, enum seal_feature feature, bool is_usual)
{
	enum variance_kind edit =
		seal->variance->feature == feature ? seal->variance->edit : VARY_NONE;

	if (edit == VARY_OMIT || (edit == VARY_NONE && !is_usual))
		return;
	if (edit == VARY_REPEAT || edit == VARY_ADD_OTHER_MRZ)
		put_feature(seal, edit == VARY_REPEAT ? feature : other_mrz(feature), VARY_NONE);
	put_feature(seal, feature, edit);
}

/* An optional feature comes last, for the signature to be put before it. */
static void put_message(struct composition *seal)
{
	if (seal->kind == SEAL_VISA) {
		put_varied(seal, seal->variance->is_mrv_a ? FEATURE_MRZ_A : FEATURE_MRZ_B, true);
		put_varied(seal, FEATURE_DURATION, true);
		put_varied(seal, FEATURE_PASSPORT, true);
		put_varied(seal, FEATURE_VISA_TYPE, true);
		put_varied(seal, FEATURE_ADDITIONAL, false);
		put_varied(seal, FEATURE_ENTRIES, true);
		return;
	}
	put_varied(seal, FEATURE_ETD_MRZ, true);
	if (seal->variance->signing == SIGN_TOO_EARLY) {
		seal->last_feature = seal->bytes->size;
		tlv_put(seal->bytes, UNDEFINED_TAG, BYTES(1));
	}
}

static void put_signed_part(const struct composition *seal, size_t signature_size,
			    struct buffer *part)
{
	enum signing signing = seal->variance->signing;
	struct view whole = buffer_view(seal->bytes);

	if (signing == SIGN_MESSAGE_ONLY)
		buffer_put(part, view_after(whole, seal->header_size));
	else if (signing == SIGN_HEADER_ONLY)
		buffer_put(part, view_head(whole, seal->header_size));
	else
		buffer_put(part, signing == SIGN_TOO_EARLY ? view_head(whole, seal->last_feature)
							   : whole);
	if (signing == SIGN_MARKER_TOO)
		tlv_put_header(part, SEAL_SIGNATURE_TAG, signature_size);
}

static void put_signature_value(const struct composition *seal, struct buffer *value)
{
	const struct key *key = seal->issuer->keys[seal->variance->signer];
	size_t size = signature_size(key);
	struct buffer part = { 0 };
	struct scheme scheme = { 0 };
	struct error error;

	if (seal->variance->signing == SIGN_RANDOM) {
		put_noise(value, size);
		/* Numbers beyond the order would be refused before any verification. */
		value->at[0] &= 0x7F;
		value->at[size / 2] &= 0x7F;
		return;
	}
	put_signed_part(seal, size, &part);
	if (!seal_scheme(key, &scheme, &error) ||
	    !signature_make(key, scheme, buffer_view(&part), value, &error))
		fatal(error.text);
	buffer_free(&part);
}

static void put_signature(const struct composition *seal)
{
	enum signing signing = seal->variance->signing;
	struct buffer value = { 0 };
	struct buffer field = { 0 };

	if (signing != SIGN_EMPTY)
		put_signature_value(seal, &value);
	tlv_put_header(&field, SEAL_SIGNATURE_TAG - (signing == SIGN_WRONG_TAG),
		       value.size + (signing == SIGN_LONGER_LENGTH));
	buffer_put(&field, buffer_view(&value));
	buffer_insert(seal->bytes,
		      signing == SIGN_TOO_EARLY ? seal->last_feature : seal->bytes->size,
		      buffer_view(&field));
	buffer_free(&field);
	buffer_free(&value);
}

void seal_compose(const struct seal_issuer *issuer, enum seal_kind kind,
		  const struct variance *variance, struct buffer *seal)
{
	struct composition composition = { issuer, variance, kind, seal, 0, 0 };

	buffer_truncate(seal, 0);
	put_header(&composition);
	put_message(&composition);
	if (variance->signing != SIGN_NOT)
		put_signature(&composition);
}
