#include "seal/kit/test_pki.h"

#include <string.h>

#include "base/memory.h"
#include "formats/x509/x509.h"

#define OID_ECDSA_SHA256 BYTES(X9_62, 4, 3, 2)
#define OID_BAR_CODE_SIGNER BYTES(ICAO_SECURITY, 11, 1)
#define CSCA_NAME "emrtdtest CSCA for test seals"
#define CSCA_ADDRESS "csca@example.invalid"
#define CRL_ADDRESS "https://example.invalid/csca.crl"

/* Before the signature dates that the cases fix. */
#define FIRST_DAY ((struct date){ 2022, 1, 1 })

enum {
	CONTEXT = 0x80,
	EXPLICIT = 0xA0,
	DOCUMENT_MONTHS = 60,
	CERTIFICATE_MONTHS = 120,
};

struct authority {
	struct key *key;
	struct buffer name, key_id;
	struct date last_day;
};

/* DER is built from the inside out: each call wraps all that `out` holds, innermost tag first. */
static void wrap_all(struct buffer *out, struct view tags)
{
	for (size_t i = 0; i < tags.size; i++)
		tlv_wrap(out, 0, tags.at[i]);
}

static void put_attribute(struct buffer *out, struct view type, struct view value)
{
	size_t start = out->size;

	tlv_put(out, TAG_OID, type);
	tlv_put(out, TAG_PRINTABLE_STRING, value);
	tlv_wrap(out, start, TAG_SEQUENCE);
	tlv_wrap(out, start, TAG_SET);
}

static void put_name(struct buffer *out, struct view country, struct view common_name)
{
	size_t start = out->size;

	put_attribute(out, OID_COUNTRY_NAME, country);
	put_attribute(out, OID_COMMON_NAME, common_name);
	tlv_wrap(out, start, TAG_SEQUENCE);
}

static struct label time_text(struct date day)
{
	return label_format("%04d%02d%02d000000Z", day.year, day.month, day.day);
}

static void put_time(struct buffer *out, struct date day)
{
	if (day.year < 2050)
		tlv_put(out, TAG_UTC_TIME, view_after(view_of_text(time_text(day).text), 2));
	else
		tlv_put(out, TAG_GENERALIZED_TIME, view_of_text(time_text(day).text));
}

static void put_algorithm(struct buffer *out)
{
	size_t start = out->size;

	tlv_put(out, TAG_OID, OID_ECDSA_SHA256);
	tlv_wrap(out, start, TAG_SEQUENCE);
}

/* Takes over `value`, which it first wraps in `tags`. */
static void put_extension(struct buffer *out, enum extension_type type, bool is_critical,
			  struct buffer *value, struct view tags)
{
	size_t start = out->size;

	wrap_all(value, tags);
	tlv_put(out, TAG_OID, extension_type_oid(type));
	if (is_critical)
		tlv_put(out, TAG_BOOLEAN, BYTES(0xFF));
	tlv_put(out, TAG_OCTET_STRING, buffer_view(value));
	tlv_wrap(out, start, TAG_SEQUENCE);
	buffer_free(value);
}

static void put_simple_extension(struct buffer *out, enum extension_type type, bool is_critical,
				 struct view content, struct view tags)
{
	struct buffer value = { 0 };

	buffer_put(&value, content);
	put_extension(out, type, is_critical, &value, tags);
}

static void put_authority_key_id(struct buffer *out, const struct authority *csca)
{
	put_simple_extension(out, EXTENSION_AUTHORITY_KEY_ID, false, buffer_view(&csca->key_id),
			     BYTES(CONTEXT, TAG_SEQUENCE));
}

static void put_alternative_name(struct buffer *out, enum extension_type type)
{
	struct buffer names = { 0 };

	put_attribute(&names, OID_LOCALITY_NAME, view_of_text("D"));
	wrap_all(&names, BYTES(TAG_SEQUENCE, EXPLICIT | 4));
	tlv_put(&names, CONTEXT | 1, view_of_text(CSCA_ADDRESS));
	put_extension(out, type, false, &names, BYTES(TAG_SEQUENCE));
}

static void put_csca_extensions(struct buffer *out, const struct authority *csca)
{
	struct buffer period = { 0 };

	put_simple_extension(out, EXTENSION_SUBJECT_KEY_ID, false, buffer_view(&csca->key_id),
			     BYTES(TAG_OCTET_STRING));
	/* keyCertSign and cRLSign; a CA with no CA below it. */
	put_simple_extension(out, EXTENSION_KEY_USAGE, true, BYTES(1, 0x06), BYTES(TAG_BIT_STRING));
	put_simple_extension(out, EXTENSION_BASIC_CONSTRAINTS, true,
			     BYTES(TAG_BOOLEAN, 1, 0xFF, TAG_INTEGER, 1, 0), BYTES(TAG_SEQUENCE));
	tlv_put(&period, CONTEXT, view_of_text(time_text(FIRST_DAY).text));
	tlv_put(&period, CONTEXT | 1, view_of_text(time_text(csca->last_day).text));
	put_extension(out, EXTENSION_PRIVATE_KEY_USAGE, false, &period, BYTES(TAG_SEQUENCE));
	put_alternative_name(out, EXTENSION_SUBJECT_ALT_NAME);
	put_alternative_name(out, EXTENSION_ISSUER_ALT_NAME);
	put_simple_extension(out, EXTENSION_DISTRIBUTION_POINTS, false, view_of_text(CRL_ADDRESS),
			     BYTES(CONTEXT | 6, EXPLICIT, EXPLICIT, TAG_SEQUENCE, TAG_SEQUENCE));
}

/* Turns the fields in `object` into a signed certificate or CRL. Takes over `extensions`. */
static void finish(const struct authority *csca, struct buffer *extensions, uint8_t extensions_tag,
		   struct buffer *object)
{
	struct buffer plain = { 0 };
	struct buffer signature = { 0 };
	struct error error;

	wrap_all(extensions, BYTES(TAG_SEQUENCE, extensions_tag));
	buffer_put(object, buffer_view(extensions));
	tlv_wrap(object, 0, TAG_SEQUENCE);
	if (!signature_make(csca->key, (struct scheme){ SIGNATURE_ECDSA, HASH_SHA256 },
			    buffer_view(object), &plain, &error))
		fatal(error.text);
	signature_put_der(buffer_view(&plain), &signature);
	buffer_insert(&signature, 0, BYTES(0));
	put_algorithm(object);
	tlv_put(object, TAG_BIT_STRING, buffer_view(&signature));
	tlv_wrap(object, 0, TAG_SEQUENCE);
	buffer_free(&signature);
	buffer_free(&plain);
	buffer_free(extensions);
}

/* The fields of a certificate before its subject. */
static void start_certificate(const struct authority *csca, struct view serial, struct buffer *out)
{
	tlv_put(out, EXPLICIT, BYTES(TAG_INTEGER, 1, 2));
	tlv_put_integer(out, serial);
	put_algorithm(out);
	buffer_put(out, buffer_view(&csca->name));
	size_t start = out->size;
	put_time(out, FIRST_DAY);
	put_time(out, csca->last_day);
	tlv_wrap(out, start, TAG_SEQUENCE);
}

static void issue_csca(const struct authority *csca, struct buffer *out)
{
	struct buffer extensions = { 0 };

	/* A serial number of its own, so that a verifier can hold the CSCAs of several kits. */
	start_certificate(csca, view_head(buffer_view(&csca->key_id), 8), out);
	buffer_put(out, buffer_view(&csca->name));
	key_encode_public(csca->key, out);
	put_csca_extensions(&extensions, csca);
	finish(csca, &extensions, EXPLICIT | 3, out);
}

static void issue_signer(const struct authority *csca, enum test_signer signer,
			 const struct key *key, struct buffer *out)
{
	struct signer_reference reference = test_signer_reference(signer);
	struct view identifier = view_of_text(reference.signer);
	struct buffer extensions = { 0 };
	struct buffer serial = { 0 };

	text_parse_hex(
		label_format("%s%s", strlen(reference.serial) % 2 ? "0" : "", reference.serial)
			.text,
		&serial);
	start_certificate(csca, buffer_view(&serial), out);
	put_name(out, view_head(identifier, 2), view_after(identifier, 2));
	key_encode_public(key, out);
	put_authority_key_id(&extensions, csca);
	put_simple_extension(&extensions, EXTENSION_EXTENDED_KEY_USAGE, true, OID_BAR_CODE_SIGNER,
			     BYTES(TAG_OID, TAG_SEQUENCE));
	finish(csca, &extensions, EXPLICIT | 3, out);
	buffer_free(&serial);
}

/* Empty, for verifiers that will not work without one. */
static void issue_crl(const struct authority *csca, struct buffer *out)
{
	struct buffer extensions = { 0 };

	tlv_put_number(out, 1);
	put_algorithm(out);
	buffer_put(out, buffer_view(&csca->name));
	put_time(out, FIRST_DAY);
	put_time(out, csca->last_day);
	put_authority_key_id(&extensions, csca);
	put_simple_extension(&extensions, EXTENSION_CRL_NUMBER, false, BYTES(1),
			     BYTES(TAG_INTEGER));
	finish(csca, &extensions, EXPLICIT, out);
}

void test_pki_create(struct date today, struct test_pki *pki)
{
	struct algorithm algorithm = { .curve = named_group_by_name("brainpoolP256r1") };
	struct authority csca = { .key = algorithm_generate_key(&algorithm),
				  .last_day = date_add_months(today, CERTIFICATE_MONTHS) };
	struct buffer point = { 0 };

	*pki = (struct test_pki){ .issuer.documents_expire =
					  date_add_months(today, DOCUMENT_MONTHS) };
	put_name(&csca.name, view_of_text("DE"), view_of_text(CSCA_NAME));
	key_put_public(csca.key, &point);
	hash_put(&csca.key_id, HASH_SHA1, buffer_view(&point));
	issue_csca(&csca, &pki->csca);
	issue_crl(&csca, &pki->crl);
	for (enum test_signer signer = 0; signer < SIGNER_COUNT; signer++) {
		pki->issuer.keys[signer] = algorithm_generate_key(&algorithm);
		issue_signer(&csca, signer, pki->issuer.keys[signer], &pki->signers[signer]);
	}
	buffer_free(&point);
	buffer_free(&csca.key_id);
	buffer_free(&csca.name);
	key_free(csca.key);
}

void test_pki_free(struct test_pki *pki)
{
	for (size_t i = 0; i < SIGNER_COUNT; i++) {
		key_free(pki->issuer.keys[i]);
		buffer_free(&pki->signers[i]);
	}
	buffer_free(&pki->csca);
	buffer_free(&pki->crl);
}
