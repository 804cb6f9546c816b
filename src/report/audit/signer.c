#include "report/audit/signer.h"

#include <openssl/cms.h>
#include <openssl/err.h>
#include <stdlib.h>

#include "base/encoding.h"
#include "base/file.h"
#include "base/memory.h"
#include "base/text.h"
#include "certset/certset.h"
#include "crypto/key.h"
#include "crypto/openssl.h"
#include "formats/x509/armor.h"

enum {
	CERTIFICATES_SIZE_LIMIT = 1 << 20
};

struct signer {
	struct key *key;
	X509 *certificate;
	STACK_OF(X509) * chain;
};

struct trust {
	X509_STORE *store;
};

static BIO *reader_of(struct view bytes)
{
	return memory_require(
		BIO_new_mem_buf(bytes.at ? (const void *)bytes.at : "", (int)bytes.size));
}

static void parse_certificates(struct view file, STACK_OF(X509) * certificates)
{
	struct buffer text = { 0 };
	struct armor armor;
	struct error ignored; /* the caller finds no certificate */

	encoding_to_utf8(file, &text);
	bool ok = armor_decode(buffer_view(&text), &armor, &ignored);
	for (size_t i = 0; ok && i < armor.count; i++) {
		struct view der = armor.objects[i].der;
		X509 *next = d2i_X509(NULL, &der.at, (long)der.size);

		openssl_require(!next || sk_X509_push(certificates, next) > 0);
	}
	ERR_clear_error();
	armor_free(&armor);
	buffer_free(&text);
}

/* NULL unless there is at least one. */
static STACK_OF(X509) * load_certificates(const char *path, struct error *error)
{
	STACK_OF(X509) *certificates = memory_require(sk_X509_new_null());
	struct buffer file = { 0 };

	if (file_read(path, CERTIFICATES_SIZE_LIMIT, &file, error)) {
		parse_certificates(buffer_view(&file), certificates);
		error_set(error, "%s: no X.509 certificate in DER or PEM", path);
	}
	buffer_free(&file);
	if (sk_X509_num(certificates) > 0)
		return certificates;
	sk_X509_free(certificates);
	return NULL;
}

struct signer *signer_load(const char *key_path, const char *certificates_path, struct error *error)
{
	struct signer *signer = memory_alloc(1, sizeof(*signer));

	signer->key = certset_read_key(key_path, error);
	signer->chain = signer->key ? load_certificates(certificates_path, error) : NULL;
	for (int i = 0; !signer->certificate && i < sk_X509_num(signer->chain); i++) {
		if (X509_check_private_key(sk_X509_value(signer->chain, i),
					   key_handle(signer->key)))
			signer->certificate = sk_X509_delete(signer->chain, i);
	}
	ERR_clear_error();
	if (signer->certificate)
		return signer;
	if (signer->chain)
		error_set(error, "%s has no certificate for the key in %s", certificates_path,
			  key_path);
	signer_free(signer);
	return NULL;
}

void signer_free(struct signer *signer)
{
	if (!signer)
		return;
	sk_X509_pop_free(signer->chain, X509_free);
	X509_free(signer->certificate);
	key_free(signer->key);
	free(signer);
}

bool signer_sign(const struct signer *signer, struct view content, struct buffer *signature,
		 struct error *error)
{
	BIO *in = reader_of(content);
	CMS_ContentInfo *cms = CMS_sign(signer->certificate, key_handle(signer->key), signer->chain,
					in, CMS_BINARY | CMS_DETACHED | CMS_NOSMIMECAP);
	uint8_t *der = NULL;
	int size = cms ? i2d_CMS_ContentInfo(cms, &der) : 0;

	if (size > 0)
		buffer_put(signature, (struct view){ der, (size_t)size });
	OPENSSL_free(der);
	CMS_ContentInfo_free(cms);
	BIO_free(in);
	return size > 0 || error_set(error, "the lab's key cannot sign: %s", openssl_reason());
}

static CMS_ContentInfo *parse_signature(struct view signature)
{
	return d2i_CMS_ContentInfo(NULL, &signature.at, (long)signature.size);
}

/* NULL unless there is exactly one, with its certificate. */
static X509 *only_signer(CMS_ContentInfo *cms)
{
	STACK_OF(CMS_SignerInfo) *infos = cms ? CMS_get0_SignerInfos(cms) : NULL;
	X509 *certificate = NULL;

	if (sk_CMS_SignerInfo_num(infos) == 1 && CMS_set1_signers_certs(cms, NULL, 0) >= 0)
		CMS_SignerInfo_get0_algs(sk_CMS_SignerInfo_value(infos, 0), NULL, &certificate,
					 NULL, NULL);
	return certificate;
}

static char *subject_name(const X509 *certificate)
{
	BIO *out = memory_require(BIO_new(BIO_s_mem()));
	char *text = NULL;

	X509_NAME_print_ex(out, X509_get_subject_name(certificate), 0,
			   XN_FLAG_RFC2253 & ~ASN1_STRFLGS_ESC_MSB);
	long size = BIO_get_mem_data(out, &text);
	char *name = text_clean_bytes((struct view){ (const uint8_t *)text, (size_t)size });
	BIO_free(out);
	return name;
}

char *signer_of(struct view signature, struct view content, struct error *error)
{
	CMS_ContentInfo *cms = parse_signature(signature);
	const X509 *certificate = only_signer(cms);
	BIO *in = reader_of(content);
	char *name = NULL;

	if (!certificate)
		error_set(error, "not a CMS signature with one signer and its certificate");
	else if (CMS_verify(cms, NULL, NULL, in, NULL, CMS_BINARY | CMS_NO_SIGNER_CERT_VERIFY) != 1)
		error_set(error, "the signature does not fit the manifest");
	else
		name = subject_name(certificate);
	ERR_clear_error();
	BIO_free(in);
	CMS_ContentInfo_free(cms);
	return name;
}

/* Doc 9303 has keys spell out their curves, which OpenSSL objects to. */
static int allow_explicit_curves(int ok, X509_STORE_CTX *context)
{
	return ok || X509_STORE_CTX_get_error(context) == X509_V_ERR_EC_KEY_EXPLICIT_PARAMS;
}

struct trust *trust_load(const char *path, struct error *error)
{
	STACK_OF(X509) *certificates = load_certificates(path, error);

	if (!certificates)
		return NULL;
	struct trust *trust = memory_alloc(1, sizeof(*trust));
	trust->store = memory_require(X509_STORE_new());
	X509_STORE_set_flags(trust->store, X509_V_FLAG_PARTIAL_CHAIN | X509_V_FLAG_NO_CHECK_TIME);
	X509_STORE_set_verify_cb(trust->store, allow_explicit_curves);
	for (int i = 0; i < sk_X509_num(certificates); i++)
		X509_STORE_add_cert(trust->store, sk_X509_value(certificates, i));
	sk_X509_pop_free(certificates, X509_free);
	return trust;
}

void trust_free(struct trust *trust)
{
	if (trust)
		X509_STORE_free(trust->store);
	free(trust);
}

bool trust_covers(const struct trust *trust, struct view signature, struct error *error)
{
	CMS_ContentInfo *cms = parse_signature(signature);
	X509 *certificate = only_signer(cms);
	STACK_OF(X509) *chain = certificate ? CMS_get1_certs(cms) : NULL;
	X509_STORE_CTX *context = memory_require(X509_STORE_CTX_new());
	bool ok = certificate && X509_STORE_CTX_init(context, trust->store, certificate, chain) &&
		  X509_verify_cert(context) == 1;

	if (!ok)
		error_set(error,
			  "the signer is not the given certificate, nor certified by it (%s)",
			  X509_verify_cert_error_string(X509_STORE_CTX_get_error(context)));
	ERR_clear_error();
	X509_STORE_CTX_free(context);
	sk_X509_pop_free(chain, X509_free);
	CMS_ContentInfo_free(cms);
	return ok;
}
