/*
 * Views of certificates and CRLs (RFC 5280). They point into the caller's bytes, and hold whatever
 * fields can be told apart: judging is left to the rules.
 */
#ifndef FORMATS_X509_X509_H
#define FORMATS_X509_X509_H

#include "formats/x509/spki.h"
#include "formats/x509/x509_extension.h"
#include "formats/x509/x509_name.h"
#include "formats/x509/x509_time.h"

/* A CRL has the same envelope as a certificate, and shares some fields. */
struct x509 {
	struct tlv whole, body, algorithm, signature, stray;
	struct tlv version, body_algorithm, issuer, body_stray;
	struct tlv tagged_extensions;
	struct view extensions; /* the list inside */

	struct tlv serial, validity, not_before, not_after, subject, key_info;
	struct tlv issuer_unique_id, subject_unique_id;

	struct tlv this_update, next_update, revoked;
};

/* Each fills in what it finds, and returns whether all that a signature check needs is there. */
bool x509_parse(struct view der, struct x509 *certificate);
bool x509_parse_crl(struct view der, struct x509 *crl);

/* An element of `revoked`. */
struct x509_revocation {
	struct tlv serial, date, extensions, stray;
};

struct x509_revocation x509_revocation_of(struct tlv entry);

/* Checks the signature of a certificate or CRL, and nothing else: no name, date or usage. */
struct verification x509_verify(const struct x509 *object, const struct x509 *issuer);

/*
 * For one of several who may have signed: improves `best`, which starts as `x509_no_issuer`. A key
 * that cannot be used leaves the matter open only if it has the name of the object's issuer.
 */
void x509_try_issuer(const struct x509 *object, const struct x509 *issuer,
		     struct verification *best);
extern const struct verification x509_no_issuer;

/* `digest` is as for signing_method_of(). */
struct verification x509_verify_bytes(const struct public_key *key, struct tlv algorithm,
				      struct tlv digest, struct view message,
				      struct view signature);

/* The certificate's key. DSA parameters that it leaves out come from `issuer`, if not NULL. */
struct public_key x509_key(const struct x509 *certificate, const struct x509 *issuer);

#endif
