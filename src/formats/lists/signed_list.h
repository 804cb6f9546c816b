/* Master, defect and black lists as SignedData, in the profile of TR-03129, appendix C. */
#ifndef FORMATS_LISTS_SIGNED_LIST_H
#define FORMATS_LISTS_SIGNED_LIST_H

#include "formats/x509/cms.h"

#define OID_LIST_DESCRIPTION BYTES(BSI_DE, 3, 1, 6)

enum {
	LIST_SIZE_LIMIT = 256 << 20
};

enum list_kind {
	LIST_MASTER,
	LIST_DEFECTS,
	LIST_BLACK,
	LIST_KIND_COUNT
};

/* Such as "defect list". */
const char *list_kind_name(enum list_kind kind);
bool list_kind_from_type(struct view content_type, enum list_kind *kind);

/* The contents of files, as DER or PEM. The CSCA's certificate may be absent. */
struct list_signer {
	struct view certificate, key, csca;
};

/* Replaces `file`. `description` is NULL for a master list, which has none. */
bool signed_list_make(enum list_kind kind, struct view content, const char *description,
		      const struct list_signer *signer, struct buffer *file, struct error *error);

/*
 * Verifies the signature, and that `csca` certified the signer unless that is absent. Replaces
 * `content`.
 */
bool signed_list_open(enum list_kind kind, struct view file, struct view csca,
		      struct buffer *content, struct error *error);

/* True if signed_list_open() refuses it only because a signature could not be verified. */
bool signed_list_is_undecided(struct view file, struct view csca);

/* The text of the List Content Description; absent unless there is exactly one sound one. */
struct view signed_list_description(const struct cms *cms);

#endif
