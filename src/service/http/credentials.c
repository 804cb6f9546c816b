#include "service/http/credentials.h"

#include <openssl/pem.h>
#include <openssl/x509v3.h>
#include <stdlib.h>
#include <string.h>

#include "base/encoding.h"
#include "base/file.h"
#include "base/memory.h"
#include "crypto/openssl.h"
#include "formats/x509/armor.h"
#include "formats/x509/certificate_file.h"
#include "link/socket.h"

enum {
	PEM_SIZE_LIMIT = 1 << 20,
	DAYS_VALID = 3653
};

static void terminate(struct buffer *text)
{
	buffer_put_byte(text, 0);
	buffer_truncate(text, text->size - 1);
}

static bool read_pem(const char *folder, const char *name, struct buffer *text, struct error *error)
{
	struct buffer file = { 0 };
	bool ok = file_read_in(folder, name, PEM_SIZE_LIMIT, &file, error);

	encoding_to_utf8(buffer_view(&file), text);
	buffer_free(&file);
	terminate(text);
	return ok && (strstr((const char *)text->at, "-----BEGIN ") ||
		      error_set(error, "%s/%s: the file is not PEM", folder, name));
}

bool credentials_read(const char *folder, struct credentials *credentials, struct error *error)
{
	*credentials = (struct credentials){ 0 };
	return read_pem(folder, "cert.pem", &credentials->certificate, error) &&
	       read_pem(folder, "key.pem", &credentials->key, error) &&
	       read_pem(folder, "ca.pem", &credentials->authorities, error) &&
	       (!strstr((const char *)credentials->key.at, "ENCRYPTED") ||
		error_set(error,
			  "%s/key.pem: the key has a passphrase; save it without one with "
			  "'openssl pkey'",
			  folder));
}

bool credentials_write(const char *folder, const struct credentials *credentials,
		       struct error *error)
{
	return folder_create(folder, error) &&
	       file_write(folder, "key.pem", buffer_view(&credentials->key), WRITE_DURABLE,
			  error) &&
	       file_write(folder, "cert.pem", buffer_view(&credentials->certificate), WRITE_DURABLE,
			  error) &&
	       file_write(folder, "ca.pem", buffer_view(&credentials->authorities), WRITE_DURABLE,
			  error);
}

void credentials_free(struct credentials *credentials)
{
	buffer_free(&credentials->certificate);
	buffer_free(&credentials->key);
	buffer_free(&credentials->authorities);
}

/* Frees `written`, which wipes it. */
static void put_written(BIO *written, struct buffer *out)
{
	char *bytes = NULL;
	long size = BIO_get_mem_data(written, &bytes);

	buffer_put(out, (struct view){ (const uint8_t *)bytes, (size_t)size });
	terminate(out);
	BIO_free(written);
}

static void put_certificate(const X509 *certificate, struct buffer *out)
{
	BIO *written = memory_require(BIO_new(BIO_s_mem()));

	openssl_require(PEM_write_bio_X509(written, certificate) == 1);
	put_written(written, out);
}

bool credentials_read_authorities(const char *path, struct buffer *pem, struct error *error)
{
	struct buffer file = { 0 };
	struct armor armor = { 0 };
	bool ok = file_read(path, PEM_SIZE_LIMIT, &file, error) &&
		  (armor_decode(buffer_view(&file), &armor, error) ||
		   error_locate(error, "%s", path));

	for (size_t i = 0; ok && i < armor.count; i++) {
		X509 *certificate = certificate_to_openssl(armor.objects[i].der);

		if (certificate)
			put_certificate(certificate, pem);
		else
			ok = error_set(error, "%s: not an X.509 certificate", path);
		X509_free(certificate);
	}
	armor_free(&armor);
	buffer_free(&file);
	return ok;
}

static bool extend(X509 *certificate, X509 *issuer, int kind, const char *value)
{
	X509V3_CTX context;

	X509V3_set_ctx(&context, issuer, certificate, NULL, NULL, 0);
	X509_EXTENSION *extension = X509V3_EXT_nconf_nid(NULL, &context, kind, value);
	bool ok = extension && X509_add_ext(certificate, extension, -1);
	X509_EXTENSION_free(extension);
	return ok;
}

static bool add_hosts(X509 *certificate, X509 *issuer, const char *host)
{
	struct ip_address address;
	bool numeric = host && ip_address_parse(host, &address);
	const char *kind = numeric ? ",IP:" : ",DNS:";
	char *names = text_format("DNS:localhost,IP:127.0.0.1,IP:::1%s%s", host ? kind : "",
				  host ? host : "");
	bool ok = extend(certificate, issuer, NID_subject_alt_name, names);

	free(names);
	return ok;
}

static bool add_extensions(X509 *certificate, X509 *issuer, const struct certificate_order *order)
{
	if (!extend(certificate, issuer, NID_subject_key_identifier, "hash") ||
	    !extend(certificate, issuer, NID_authority_key_identifier, "keyid:always"))
		return false;
	if (order->use == USE_AUTHORITY)
		return extend(certificate, issuer, NID_basic_constraints,
			      "critical,CA:TRUE,pathlen:0") &&
		       extend(certificate, issuer, NID_key_usage, "critical,keyCertSign,cRLSign");
	if (!extend(certificate, issuer, NID_key_usage, "critical,digitalSignature"))
		return false;
	if (order->use == USE_TLS)
		return extend(certificate, issuer, NID_ext_key_usage, "serverAuth,clientAuth") &&
		       add_hosts(certificate, issuer, order->host);
	return order->use != USE_MASTER_LISTS ||
	       extend(certificate, issuer, NID_ext_key_usage, "critical,2.23.136.1.1.3");
}

static bool add_name(X509 *certificate, const char *field, const char *value)
{
	X509_NAME *name = memory_require(X509_NAME_dup(X509_get_subject_name(certificate)));
	bool ok = X509_NAME_add_entry_by_txt(name, field, MBSTRING_UTF8, (const uint8_t *)value, -1,
					     -1, 0) &&
		  X509_set_subject_name(certificate, name);

	X509_NAME_free(name);
	return ok;
}

/* It is valid from yesterday, for machines whose clocks differ. */
static bool fill(X509 *certificate, X509 *issuer, EVP_PKEY *key,
		 const struct certificate_order *order)
{
	uint64_t serial = 0;

	system_entropy.fill(system_entropy.self, (uint8_t *)&serial, sizeof(serial));
	return X509_set_version(certificate, X509_VERSION_3) &&
	       ASN1_INTEGER_set_uint64(X509_get_serialNumber(certificate), serial | 1) &&
	       add_name(certificate, "C", order->country) &&
	       add_name(certificate, "O", "emrtdtest test PKI") &&
	       add_name(certificate, "CN", order->name) &&
	       X509_set_issuer_name(certificate, X509_get_subject_name(issuer)) &&
	       X509_time_adj_ex(X509_getm_notBefore(certificate), -1, 0, NULL) &&
	       X509_time_adj_ex(X509_getm_notAfter(certificate), DAYS_VALID, 0, NULL) &&
	       X509_set_pubkey(certificate, key) && add_extensions(certificate, issuer, order);
}

static void put_made(const X509 *certificate, const X509 *issuer, EVP_PKEY *key,
		     struct credentials *made)
{
	BIO *written = memory_require(BIO_new(BIO_s_mem()));

	openssl_require(PEM_write_bio_PrivateKey(written, key, NULL, NULL, 0, NULL, NULL) == 1);
	put_written(written, &made->key);
	put_certificate(certificate, &made->certificate);
	put_certificate(issuer, &made->authorities);
}

static bool is_host(const char *host)
{
	static const char allowed[] =
		"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789.-:";

	return host[strspn(host, allowed)] == '\0';
}

bool credentials_make(const struct certificate_order *order, struct credentials *made,
		      struct error *error)
{
	const struct credentials *above = order->issuer;

	*made = (struct credentials){ 0 };
	if (order->host && !is_host(order->host))
		return error_set(error, "%s: not a host name or address", order->host);
	EVP_PKEY *key = memory_require(EVP_PKEY_Q_keygen(NULL, NULL, "EC", "P-256"));
	X509 *certificate = memory_require(X509_new());
	X509 *issuer =
		above ? certificate_to_openssl(buffer_view(&above->certificate)) : certificate;
	struct key *signer = above ? key_decode_private(buffer_view(&above->key), error) : NULL;
	bool ok = issuer && (signer || !above) && fill(certificate, issuer, key, order) &&
		  X509_sign(certificate, signer ? key_handle(signer) : key, EVP_sha256()) > 0;
	if (ok)
		put_made(certificate, issuer, key, made);
	else
		error_set(error, "no certificate can be made for %s: %s", order->name,
			  openssl_reason());
	if (above)
		X509_free(issuer);
	key_free(signer);
	X509_free(certificate);
	EVP_PKEY_free(key);
	return ok;
}

struct list_signer credentials_as_signer(const struct credentials *credentials)
{
	return (struct list_signer){ .certificate = buffer_view(&credentials->certificate),
				     .key = buffer_view(&credentials->key),
				     .csca = buffer_view(&credentials->authorities) };
}
