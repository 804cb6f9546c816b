/* Signing CV certificates, and making and checking requests for them (TR-03110-3, C.2). */
#ifndef FORMATS_CVC_CVC_REQUEST_H
#define FORMATS_CVC_CVC_REQUEST_H

#include "formats/cvc/cvc_party.h"

/* Replaces `file` with a certificate or request of these fields. The profile is filled in. */
bool cvc_sign(const struct view fields[CVC_FIELD_COUNT], const struct key *signer,
	      struct scheme scheme, struct buffer *file, struct error *error);

/* Replaces `file` with an initial request. `authority` may be absent. */
bool cvc_request_make(struct view holder, struct view authority, const struct key *key,
		      struct scheme scheme, struct buffer *file, struct error *error);

/* Gives the request in `file` an outer signature, in place of any that it has. */
bool cvc_request_authenticate(struct buffer *file, const struct cvc_party *signer,
			      struct error *error);

/* Stricter than cvc_parse(): every length must be right, and the fields those of a request. */
bool cvc_request_parse(struct view file, struct cvc *request, struct error *error);

/* `file` is one that cvc_request_parse() took. */
bool cvc_request_verify_outer(struct view file, const struct cvc_party *signer);

/* A new key with the domain parameters of `model`. */
struct key *cvc_key_generate_like(const struct key *model);

/* True if the keys lie on the same curve, or are RSA keys of the same size. */
bool cvc_keys_share_domain(const struct key *a, const struct key *b);

#endif
