#include "formats/lists/signed_list.h"

#include <openssl/cms.h>
#include <string.h>

#include "base/memory.h"
#include "crypto/openssl.h"
#include "formats/asn1/check.h"
#include "formats/asn1/signed_data.h"
#include "formats/x509/certificate_file.h"

const char *list_kind_name(enum list_kind kind)
{
	static const char *const names[LIST_KIND_COUNT] = {
		[LIST_MASTER] = "master list",
		[LIST_DEFECTS] = "defect list",
		[LIST_BLACK] = "black list",
	};

	return names[kind];
}

static struct view content_type_of(enum list_kind kind)
{
	static const struct {
		uint8_t oid[8];
		size_t size;
	} types[LIST_KIND_COUNT] = {
		[LIST_MASTER] = { { ID_MASTER_LIST }, 6 },
		[LIST_DEFECTS] = { { ID_DEFECT_LIST }, 8 },
		[LIST_BLACK] = { { BSI_DE, 3, 2, 2 }, 8 },
	};

	return (struct view){ types[kind].oid, types[kind].size };
}

bool list_kind_from_type(struct view content_type, enum list_kind *kind)
{
	for (enum list_kind each = 0; each < LIST_KIND_COUNT; each++) {
		if (view_equal(content_type, content_type_of(each))) {
			*kind = each;
			return true;
		}
	}
	return false;
}

static bool add_description(CMS_SignerInfo *signer, const char *description)
{
	ASN1_OBJECT *type = memory_require(openssl_object(OID_LIST_DESCRIPTION));
	bool ok = CMS_signed_add1_attr_by_OBJ(signer, type, V_ASN1_UTF8STRING, description,
					      (int)strlen(description));

	ASN1_OBJECT_free(type);
	return ok;
}

static bool put_encoded(const CMS_ContentInfo *signed_data, struct buffer *file)
{
	int size = i2d_CMS_ContentInfo(signed_data, NULL);

	buffer_truncate(file, 0);
	uint8_t *der = buffer_extend(file, size > 0 ? (size_t)size : 0);
	return size > 0 && i2d_CMS_ContentInfo(signed_data, &der) == size;
}

struct signing {
	X509 *certificate, *csca;
	struct key *key;
};

/* By OpenSSL, so that our own reader is not all that has seen a list. It adds the signing time. */
static bool sign(enum list_kind kind, struct view content, const char *description,
		 const struct signing *signing, struct buffer *file)
{
	unsigned flags = CMS_BINARY | CMS_PARTIAL | CMS_NOSMIMECAP |
			 (X509_get0_subject_key_id(signing->certificate) ? CMS_USE_KEYID : 0);
	CMS_ContentInfo *signed_data = memory_require(CMS_sign(NULL, NULL, NULL, NULL, flags));
	ASN1_OBJECT *type = memory_require(openssl_object(content_type_of(kind)));
	BIO *input = memory_require(BIO_new_mem_buf(content.at, (int)content.size));
	CMS_SignerInfo *signer = CMS_add1_signer(signed_data, signing->certificate,
						 key_handle(signing->key), EVP_sha256(), flags);
	bool adds_csca = signing->csca && X509_cmp(signing->csca, signing->certificate) != 0;
	bool ok = signer && CMS_set1_eContentType(signed_data, type) &&
		  (!adds_csca || CMS_add1_cert(signed_data, signing->csca)) &&
		  (!description || add_description(signer, description)) &&
		  CMS_final(signed_data, input, NULL, flags) && put_encoded(signed_data, file);

	BIO_free(input);
	ASN1_OBJECT_free(type);
	CMS_ContentInfo_free(signed_data);
	return ok;
}

bool signed_list_make(enum list_kind kind, struct view content, const char *description,
		      const struct list_signer *signer, struct buffer *file, struct error *error)
{
	const struct signing signing = { certificate_to_openssl(signer->certificate),
					 certificate_to_openssl(signer->csca),
					 key_decode_private(signer->key, error) };
	bool ok = false;

	if (!signing.key)
		error_locate(error, "the signer's key");
	else if (!signing.certificate || (signer->csca.size > 0 && !signing.csca))
		error_set(error, "the %s's file holds no X.509 certificate",
			  signing.certificate ? "CSCA" : "signer");
	else
		ok = sign(kind, content, description, &signing, file) ||
		     error_set(error, "the list cannot be signed: %s", openssl_reason());
	key_free(signing.key);
	X509_free(signing.csca);
	X509_free(signing.certificate);
	return ok;
}

bool signed_list_open(enum list_kind kind, struct view file, struct view csca,
		      struct buffer *content, struct error *error)
{
	struct label name = label_format("the %s", list_kind_name(kind));

	return cms_open(file, (struct cms_kind){ name.text, content_type_of(kind) }, csca, content,
			error);
}

bool signed_list_is_undecided(struct view file, struct view csca)
{
	struct cms cms;
	struct x509 signer;
	enum proof proof = PROOF_INVALID;

	if (cms_parse(file, &cms) && cms_find_signer(&cms, &signer) > 0)
		proof = cms_verify(&cms, &signer).proof;
	if (proof == PROOF_VALID && csca.size > 0)
		proof = cms_verify_signer(&signer, csca).proof;
	cms_free(&cms);
	return proof == PROOF_UNDECIDED;
}

struct view signed_list_description(const struct cms *cms)
{
	struct tlv values;

	if (cms_find_attribute(cms, OID_LIST_DESCRIPTION, &values) != 1)
		return NO_BYTES;
	if (!asn1_check(&cms_list_description_value, values.value, ASN_DEFINITE, NULL))
		return NO_BYTES;
	return ber_first(values.value).value;
}
