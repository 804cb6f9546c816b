/*
 * Card verifiable certificates and requests (TR-03110-3, appendix C). Parsing takes one apart
 * even if it is malformed in the ways that the test plan needs; judging it is a separate step.
 */
#ifndef FORMATS_CVC_CVC_H
#define FORMATS_CVC_CVC_H

#include "base/date.h"
#include "crypto/signature.h"

enum {
	TAG_CV_REQUEST = 0x67,
	TAG_CV_CERTIFICATE = 0x7F21,
	TAG_CV_BODY = 0x7F4E,
	TAG_CV_KEY = 0x7F49,
	TAG_CV_SIGNATURE = 0x5F37,
	CVC_SIZE_LIMIT = 16 << 10,
};

/* In the order of the body. */
enum cvc_field {
	CVC_PROFILE,
	CVC_AUTHORITY,
	CVC_KEY,
	CVC_HOLDER,
	CVC_CHAT,
	CVC_EFFECTIVE,
	CVC_EXPIRY,
	CVC_EXTENSIONS,
	CVC_FIELD_COUNT,
};

/* The tag and length that enclose the body or the signature. */
struct cvc_envelope {
	uint32_t tag;
	long length_error; /* the declared length less the true one */
};

/* All views point into the parsed bytes. */
struct cvc {
	struct view content; /* body and signature, as PSO:Verify Certificate carries them */
	struct view body;    /* with tag and length, as signed */
	struct cvc_envelope body_envelope;
	struct view field[CVC_FIELD_COUNT];
	struct cvc_envelope signature_envelope;
	struct view signature;
	struct view outer_authority; /* these two in an authenticated request only */
	struct view outer_signature;
};

/* Numbered as the top two bits of an authorization. */
enum cvc_role {
	ROLE_TERMINAL,
	ROLE_FOREIGN_DV,
	ROLE_DOMESTIC_DV,
	ROLE_CVCA
};

enum {
	RIGHT_DG3 = 0x01,
	RIGHT_DG4 = 0x02
};

struct cvc_chat {
	struct view oid;
	struct view authorization;
	enum cvc_role role;
	uint8_t rights; /* the last byte, less the role */
};

const char *cvc_field_name(enum cvc_field field);
const char *cvc_role_name(enum cvc_role role);

/* If only the signature is wrong or missing, this fails but still gives the body and its fields. */
bool cvc_parse_content(struct view content, struct cvc *cvc, struct error *error);

/*
 * Takes the first certificate or request if its lengths are right and more bytes follow, as in a
 * file that holds a chain. Otherwise takes all.
 */
struct view cvc_take_from_chain(struct view *chain);

/* Also takes the enclosing 7F21 of a certificate, and the 67 of an authenticated request. */
bool cvc_parse(struct view file, struct cvc *cvc, struct error *error);

/* True if both envelopes have their right tags and lengths. */
bool cvc_check_envelopes(const struct cvc *cvc, struct error *error);

/* False only for a certificate that names itself as its issuer, and that `own` did not sign. */
bool cvc_check_own_signature(const struct cvc *cvc, const struct key *own, struct scheme scheme,
			     struct error *error);

/* Appends the fields and their envelope. */
void cvc_encode_body(const struct cvc *cvc, struct buffer *out);

/* Appends the signature and its envelope. */
void cvc_encode_signature(const struct cvc *cvc, struct buffer *out);

bool cvc_parse_chat(struct view field, struct cvc_chat *chat);

/* False unless there are six digits. The date may still be impossible. */
bool cvc_parse_date(struct view field, struct date *date);
void cvc_put_date(struct date date, struct buffer *field);

#endif
