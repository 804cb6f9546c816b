#include "formats/lds/sod.h"

#include <openssl/cms.h>
#include <openssl/err.h>

#include "base/memory.h"
#include "base/tlv.h"
#include "crypto/openssl.h"
#include "formats/x509/certificate_file.h"
#include "formats/x509/signer.h"

static void put_signers(CMS_ContentInfo *signed_data, struct buffer *signers)
{
	STACK_OF(X509) *certificates = CMS_get0_signers(signed_data);

	for (int i = 0; i < sk_X509_num(certificates); i++) {
		const X509 *certificate = sk_X509_value(certificates, i);
		int size = i2d_X509(certificate, NULL);

		openssl_require(size > 0);
		uint8_t *der = buffer_extend(signers, (size_t)size);
		openssl_require(i2d_X509(certificate, &der) == size);
	}
	sk_X509_free(certificates);
}

/* It must also be OpenSSL that says who signed: two readers need not pick the same certificate. */
static bool open_with_openssl(struct view content_info, struct buffer *object,
			      struct buffer *signers, struct error *error)
{
	ERR_clear_error();
	CMS_ContentInfo *signed_data =
		d2i_CMS_ContentInfo(NULL, &content_info.at, (long)content_info.size);
	BIO *content = memory_require(BIO_new(BIO_s_mem()));
	bool ok = signed_data && CMS_verify(signed_data, NULL, NULL, NULL, content,
					    CMS_NO_SIGNER_CERT_VERIFY | CMS_BINARY) == 1;
	if (ok) {
		char *bytes = NULL;
		long size = BIO_get_mem_data(content, &bytes);

		buffer_set(object, (struct view){ (const uint8_t *)bytes, (size_t)size });
		put_signers(signed_data, signers);
	} else {
		error_set(error, "EF.SOD %s (%s)", signed_data ? "does not verify" : "is not CMS",
			  openssl_reason());
	}
	BIO_free(content);
	CMS_ContentInfo_free(signed_data);
	return ok;
}

/* A second signer would go unchecked, so such a file is left to OpenSSL. */
static enum proof open_leniently(struct view content_info, struct buffer *object,
				 struct buffer *signers, struct error *error)
{
	enum proof proof = PROOF_INVALID;
	const char *detail = NULL;
	struct x509 signer;
	struct cms cms;

	if (cms_parse(content_info, &cms) && ber_count(cms.signers.value) == 1)
		proof = signer_verify(&cms, &signer, &detail);
	if (proof == PROOF_VALID) {
		buffer_set(object, cms.content);
		buffer_put(signers, signer.whole.whole);
	} else if (proof == PROOF_UNDECIDED) {
		error_set(error, "EF.SOD cannot be verified, since it has %s", detail);
	} else if (detail && cms_find_signer(&cms, &signer) == 0 &&
		   ber_count(cms.certificates.value) > 0) {
		error_set(error, "EF.SOD does not verify with any certificate inside: %s", detail);
	}
	cms_free(&cms);
	return proof;
}

/*
 * OpenSSL reads EF.SOD first: no case is about these bytes, and it takes any BER and any number of
 * signers. What it refuses gets a second reading, for the habits of issued passports.
 */
enum proof sod_check_signature(struct view file, struct buffer *object, struct buffer *signers,
			       struct error *error)
{
	struct tlv outer;

	tlv_peek(file, &outer);
	if (outer.tag != lds_file_info(FILE_SOD)->tag) {
		error_set(error, "EF.SOD does not start with the tag 77");
		return PROOF_INVALID;
	}
	if (open_with_openssl(outer.value, object, signers, error))
		return PROOF_VALID;
	return open_leniently(outer.value, object, signers, error);
}

bool sod_open(struct view file, struct buffer *object, struct buffer *signers, struct error *error)
{
	return sod_check_signature(file, object, signers, error) == PROOF_VALID;
}

void sod_find_departures(struct view file, struct departures *departures)
{
	const struct cms_kind kind = { "EF.SOD", OID_LDS_SECURITY_OBJECT };
	struct buffer object = { 0 };
	struct buffer signers = { 0 };
	struct error unused;
	struct x509 signer;
	struct cms cms;

	/* With several signers, the order of their certificates is that of the SignerInfos. */
	if (cms_parse(ber_first(file).value, &cms) && sod_open(file, &object, &signers, &unused) &&
	    x509_parse(buffer_view(&signers), &signer))
		signer_find_departures(&cms, kind, &signer, departures);
	cms_free(&cms);
	buffer_free(&signers);
	buffer_free(&object);
}

static enum proof check_signers(struct view signers, struct view csca, struct error *error)
{
	struct verification found = verification_of(true);
	struct x509 signer;
	struct tlv each;

	while (found.proof == PROOF_VALID && signers.size > 0) {
		found = verification_of(false);
		if (ber_next(&signers, &each) && x509_parse(each.whole, &signer))
			found = certificate_file_verify(csca, &signer);
	}
	if (found.proof == PROOF_UNDECIDED)
		error_set(error,
			  "the document signer in EF.SOD cannot be verified with the CSCA of the "
			  "ICS, "
			  "because of %s",
			  found.detail);
	else if (found.proof == PROOF_INVALID)
		error_set(error,
			  "the document signer in EF.SOD was not certified by the CSCA of the ICS");
	return found.proof;
}

enum proof sod_check(struct view file, struct view csca, struct buffer *object, struct error *error)
{
	struct buffer signers = { 0 };
	enum proof proof = sod_check_signature(file, object, &signers, error);

	if (proof == PROOF_VALID && csca.size > 0)
		proof = check_signers(buffer_view(&signers), csca, error);
	buffer_free(&signers);
	return proof;
}

bool sod_verify(struct view file, struct view csca, struct buffer *object, struct error *error)
{
	return sod_check(file, csca, object, error) == PROOF_VALID;
}

static bool read_object(struct view object, enum hash *hash, struct view *hashes)
{
	struct view algorithm;
	struct view oid;
	uint32_t version = 0;

	return tlv_take(&object, TAG_SEQUENCE, &object) && tlv_take_number(&object, &version) &&
	       tlv_take(&object, TAG_SEQUENCE, &algorithm) && tlv_take(&algorithm, TAG_OID, &oid) &&
	       hash_from_oid(oid, hash) && tlv_take(&object, TAG_SEQUENCE, hashes);
}

static bool find_hash(struct view hashes, uint32_t data_group, struct view *digest)
{
	struct view entry;
	uint32_t number = 0;

	while (tlv_take(&hashes, TAG_SEQUENCE, &entry)) {
		if (tlv_take_number(&entry, &number) && number == data_group)
			return tlv_take(&entry, TAG_OCTET_STRING, digest);
	}
	return false;
}

bool sod_lists(struct view object, enum lds_file file)
{
	struct view hashes;
	struct view digest;
	enum hash hash = HASH_SHA1;

	return read_object(object, &hash, &hashes) &&
	       find_hash(hashes, lds_file_info(file)->data_group, &digest);
}

bool sod_check_data_group(struct view object, enum lds_file file, struct view content,
			  struct error *error)
{
	const struct lds_file_info *info = lds_file_info(file);
	struct buffer computed = { 0 };
	struct view hashes;
	struct view digest;
	enum hash hash = HASH_SHA1;

	if (!read_object(object, &hash, &hashes))
		return error_set(error, "EF.SOD holds no sound LDSSecurityObject");
	if (!find_hash(hashes, info->data_group, &digest))
		return error_set(error, "EF.SOD has no hash of %s", info->name);
	hash_put(&computed, hash, content);
	bool ok = view_equal(buffer_view(&computed), digest);
	buffer_free(&computed);
	return ok || error_set(error, "%s does not match its hash in EF.SOD", info->name);
}
