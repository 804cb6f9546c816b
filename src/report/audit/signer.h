/* A laboratory's detached CMS signature (RFC 5652), and its verification. */
#ifndef REPORT_AUDIT_SIGNER_H
#define REPORT_AUDIT_SIGNER_H

#include "base/bytes.h"
#include "base/error.h"

struct signer;

/* One of the certificates must be the key's. The others go into each signature as its chain. */
struct signer *signer_load(const char *key_path, const char *certificates_path,
			   struct error *error);
void signer_free(struct signer *signer);
bool signer_sign(const struct signer *signer, struct view content, struct buffer *signature,
		 struct error *error);

/* The name in the certificate that came with a sound signature, or NULL. The caller frees it. */
char *signer_of(struct view signature, struct view content, struct error *error);

/* The certificates that an auditor accepts, as signers or as their issuers. */
struct trust;

struct trust *trust_load(const char *path, struct error *error);
void trust_free(struct trust *trust);

/* Judges the signer's certificate only, and not by its dates: evidence outlives certificates. */
bool trust_covers(const struct trust *trust, struct view signature, struct error *error);

#endif
