/* The content of a black list (TR-03129, appendix B), in BER or DER. */
#ifndef FORMATS_LISTS_BLACK_LIST_H
#define FORMATS_LISTS_BLACK_LIST_H

#include "base/ber.h"
#include "base/error.h"

enum black_list_type {
	BLACK_LIST_COMPLETE,
	BLACK_LIST_ADDED,
	BLACK_LIST_REMOVED,
	BLACK_LIST_TYPE_COUNT
};

struct black_list {
	uint32_t version; /* 0 is v1, the one of TR-03129 version 1.10 */
	uint32_t type;
	struct view id, base;
	struct view sectors; /* for black_list_next_sector() */
	size_t entry_count;
	struct buffer joined; /* what the views point into, if strings came in pieces */
};

struct black_list_sector {
	struct view id;
	struct view entries; /* OCTET STRINGs, for tlv_take() */
};

/* "complete", "added" or "removed"; NULL for any other number. */
const char *black_list_type_name(uint32_t type);

/* Checks the whole syntax. Version 2's count of entries is passed over. Free `list` in any case. */
bool black_list_parse(struct view content, struct black_list *list, struct error *error);
void black_list_free(struct black_list *list);

bool black_list_next_sector(struct view *sectors, struct black_list_sector *sector);

enum {
	ENTRIES_ARE_KEYS = 1,   /* uncompressed points of one size, or elements of a prime field */
	ENTRIES_ARE_HASHES = 2, /* of one size, which SHA-1 or SHA-2 has */
};

/* What all of a sector's entries can be, by their looks: both if there are none. */
unsigned black_list_entry_forms(struct view entries);

/* The entries that `among` has too, under the same sector. `list` is the one that is sorted. */
size_t black_list_count_common(const struct black_list *list, const struct black_list *among);

/* Both append. */
void black_list_put_sector(struct buffer *sectors, struct view id, struct view entries);
void black_list_encode(const struct black_list *list, struct buffer *content);

#endif
