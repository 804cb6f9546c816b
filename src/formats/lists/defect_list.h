/* The content of a defect list (TR-03129, appendix A), in BER or DER. */
#ifndef FORMATS_LISTS_DEFECT_LIST_H
#define FORMATS_LISTS_DEFECT_LIST_H

#include "formats/x509/x509.h"

enum {
	TAG_STATUS_CODE = 0x0A,
	TAG_SIGNER_KEY_ID = 0x80
};

enum defect_type {
	DEFECT_CERT_REVOKED,
	DEFECT_CERT_REPLACED,
	DEFECT_CHIP_AUTH_KEY_REVOKED,
	DEFECT_ACTIVE_AUTH_KEY_REVOKED,
	DEFECT_EPASSPORT_DG_MALFORMED,
	DEFECT_SOD_INVALID,
	DEFECT_EID_DG_MALFORMED,
	DEFECT_EID_INTEGRITY,
	DEFECT_CARD_SECURITY_MALFORMED,
	DEFECT_CHIP_SECURITY_MALFORMED,
	DEFECT_POWER_DOWN_REQUIRED,
	DEFECT_UNKNOWN
};

/* Numbered as the arcs below id-DefectList. */
enum defect_category {
	CATEGORY_NONE,
	CATEGORY_AUTHENTICATION,
	CATEGORY_EPASSPORT,
	CATEGORY_EID,
	CATEGORY_DOCUMENT
};

enum defect_parameters {
	TAKES_NOTHING,
	TAKES_STATUS,
	TAKES_CERTIFICATE,
	TAKES_DATA_GROUPS,
	TAKES_SECURITY_OBJECT
};

struct defect_info {
	const char *name; /* as in the guideline, less "id-" */
	struct view oid;
	enum defect_parameters parameters;
};

/* Not for DEFECT_UNKNOWN. */
const struct defect_info *defect_info(enum defect_type type);

struct defect_list {
	uint32_t version; /* 0 is v1, the one of TR-03129 version 1.10 */
	struct view hash; /* an OID */
	struct view defects;
	size_t count;
};

/* The defects of the documents of one signer. */
struct defect {
	struct tlv issuer, serial; /* either these two */
	struct tlv key_id;         /* or this */
	struct tlv certificate_hash;
	struct view known;
};

struct known_defect {
	enum defect_type type;
	enum defect_category category;
	struct view oid;
	struct tlv parameters;
};

/* The syntax down to, but not within, the parameters; and unless `strictly`, nor the signers'
 * names. */
bool defect_list_check(struct view content, bool strictly, struct error *error);

/* Checks it, but not strictly. Sets the version if there is one. */
bool defect_list_parse(struct view content, struct defect_list *list, struct error *error);

/* These stop, without advancing, at the end and at anything malformed. */
bool defect_next(struct view *defects, struct defect *defect);
bool known_defect_next(struct view *known, struct known_defect *found);

bool defect_status(struct tlv parameters, uint32_t *status);

/* True for an unknown type. */
bool known_defect_check(const struct known_defect *known, struct error *error);

/* The guideline's name, or else the OID. */
struct label known_defect_label(const struct known_defect *known);
struct label defect_signer_label(const struct defect *defect);
struct label defect_status_label(uint32_t status);

/*
 * True if the entry is about this signer, who may be known by `signer_id`, the sid of a SignerInfo,
 * where the certificate is too malformed to say.
 */
bool defect_concerns(const struct defect_list *list, const struct defect *defect,
		     const struct x509 *certificate, struct tlv signer_id);

/*
 * These append. `signer` and `parameters` are whole objects; the latter and `hash` may be absent.
 */
void defect_list_put_known(struct buffer *known, struct view oid, struct view parameters);
void defect_list_put_defect(struct buffer *defects, struct view signer, struct view hash,
			    struct view known);
void defect_list_encode(enum hash hash, struct view defects, struct buffer *content);

#endif
