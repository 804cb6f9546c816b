/* SecurityInfos, as in EF.CardAccess and DG14 (TR-03110-3, A.1; Doc 9303-11, 9.2). */
#ifndef FORMATS_EAC_SECURITY_INFO_H
#define FORMATS_EAC_SECURITY_INFO_H

#include "base/error.h"
#include "crypto/cipher.h"
#include "crypto/hash.h"
#include "crypto/named_group.h"
#include "formats/lds/lds.h"

/* Of each kind; more are refused. */
enum {
	SECURITY_INFO_MAX = 64
};

struct optional_id {
	bool present;
	uint32_t value;
};

enum pace_mapping {
	MAPPING_GENERIC,
	MAPPING_INTEGRATED,
	MAPPING_CHIP_AUTHENTICATION,
	MAPPING_COUNT
};

/* The ids below this one are those of standardized domain parameters. */
enum {
	FIRST_EXPLICIT_ID = 32
};

struct pace_info {
	enum pace_mapping mapping;
	bool elliptic;
	enum cipher cipher;
	struct optional_id parameters;

	/* Explicit parameters come as a chip spells them out, or as an ICS may name them. */
	bool is_explicit;
	struct view domain;
	const struct named_group *explicit_group;
};

struct ca_info {
	bool elliptic;
	enum cipher cipher;
	struct optional_id key;
};

struct ca_key_info {
	bool elliptic;
	struct view public_key; /* the content of the SubjectPublicKeyInfo */
	struct optional_id id;
};

/* The entries for PACE 2 and for version 1 of the other protocols; the rest are passed over. */
struct security_infos {
	struct pace_info pace[SECURITY_INFO_MAX];
	struct ca_info ca[SECURITY_INFO_MAX];
	struct ca_key_info ca_keys[SECURITY_INFO_MAX];
	size_t pace_count, ca_count, ca_key_count;
	struct file_address cvca;
	bool has_aa_hash;
	enum hash aa_hash;
	struct view others; /* for encoding only: a few further entries, ready made */
};

/*
 * The content of the SET in EF.CardAccess or DG14, if that is a list of SecurityInfos. For
 * EF.CardSecurity, `content` is what the file signs.
 */
bool security_info_list(enum lds_file file, struct view content, struct view *list,
			struct error *error);

/* Takes one entry: its protocol, and the fields that follow that. */
bool security_info_next(struct view *list, struct view *oid, struct view *fields);

/* Views in `infos` point into `content`. */
bool security_infos_parse(enum lds_file file, struct view content, struct security_infos *infos,
			  struct error *error);

/* Appends the SET, in DER order. */
void security_infos_encode(const struct security_infos *infos, bool with_terminal_authentication,
			   struct buffer *out);

/* The arc for DH or ECDH, below id-PK and id-CA. */
uint8_t agreement_arc(bool elliptic);

/* The protocol's OID as an object with the given tag. */
void pace_info_put_oid(const struct pace_info *info, uint32_t tag, struct buffer *out);
void ca_info_put_oid(const struct ca_info *info, uint32_t tag, struct buffer *out);

/* Each leaves the identifier in `info` alone. */
bool pace_info_from_oid(struct view oid, struct pace_info *info);
bool ca_info_from_oid(struct view oid, struct ca_info *info);

#endif
