#include "formats/lists/black_list.h"

#include <stdlib.h>
#include <string.h>

#include "base/der.h"
#include "base/memory.h"
#include "crypto/hash.h"
#include "formats/asn1/check.h"
#include "formats/asn1/lists.h"

const char *black_list_type_name(uint32_t type)
{
	static const char *const names[BLACK_LIST_TYPE_COUNT] = { "complete", "added", "removed" };

	return type < BLACK_LIST_TYPE_COUNT ? names[type] : NULL;
}

/* The syntax is checked, and no string comes in pieces. */
static void read_list(struct view content, struct black_list *list)
{
	struct view fields = ber_first(content).value;
	struct black_list_sector sector;

	ber_number(ber_take(&fields, TAG_INTEGER), &list->version);
	ber_number(ber_take(&fields, TAG_INTEGER), &list->type);
	list->id = ber_take(&fields, TAG_OCTET_STRING).value;
	list->base = ber_take(&fields, TAG_OCTET_STRING).value;
	ber_take(&fields, TAG_INTEGER);
	list->sectors = ber_first(fields).value;
	for (struct view rest = list->sectors; black_list_next_sector(&rest, &sector);)
		list->entry_count += ber_count(sector.entries);
}

/* NOLINTNEXTLINE(misc-no-recursion): the syntax is checked, so there are four levels. */
static void join_pieces(struct view objects, struct buffer *out)
{
	struct buffer joined = { 0 };
	struct tlv object;

	while (ber_next(&objects, &object)) {
		size_t start = out->size;

		if (object.tag == TAG_SEQUENCE) {
			join_pieces(object.value, out);
			tlv_wrap(out, start, TAG_SEQUENCE);
		} else {
			tlv_put(out, object.tag & ~(uint32_t)TAG_CONSTRUCTED,
				ber_octets(object, &joined));
		}
	}
	buffer_free(&joined);
}

bool black_list_parse(struct view content, struct black_list *list, struct error *error)
{
	struct asn1_departure departure;
	uint32_t version = 0;

	*list = (struct black_list){ 0 };
	ber_number(ber_first(ber_first(content).value), &version);
	const struct asn1_type *type = version > 0 ? &black_list_type_v2 : &black_list_type_v1;
	if (!asn1_check(type, content, ASN_DEFINITE, NULL)) {
		if (!asn1_check(type, content, ASN_BER, &departure))
			return error_set(error, "%s of the content",
					 asn1_departure_in(&departure, content).text);
		join_pieces(content, &list->joined);
		content = buffer_view(&list->joined);
	}
	read_list(content, list);
	return true;
}

void black_list_free(struct black_list *list)
{
	buffer_free(&list->joined);
}

bool black_list_next_sector(struct view *sectors, struct black_list_sector *sector)
{
	struct view fields = ber_take(sectors, TAG_SEQUENCE).value;

	sector->id = ber_take(&fields, TAG_OCTET_STRING).value;
	sector->entries = ber_take(&fields, TAG_SEQUENCE).value;
	return sector->entries.at != NULL;
}

static bool is_hash_size(size_t size)
{
	for (enum hash hash = 0; hash < HASH_COUNT; hash++) {
		if (size == hash_size(hash))
			return true;
	}
	return false;
}

static bool is_point_size(size_t size)
{
	/* The widths of a coordinate on the curves of SEC 2, RFC 5639 and FIPS 186. */
	static const uint8_t widths[] = { 20, 21, 24, 28, 30, 32, 36, 40, 48, 52, 64, 66, 72 };

	return size % 2 == 1 && size < 256 && memchr(widths, (int)size / 2, sizeof(widths));
}

/*
 * The octets of the prime that a DH key can belong to, or 0. Primes have 1024 bits or more, in
 * steps of 256. A key may lack a few leading zeros, but has no structure around it.
 */
static size_t prime_size_for(struct view key)
{
	size_t size = (key.size + 31) / 32 * 32;

	if (size < 128 || size - key.size > 4)
		return 0;
	return (key.at[0] & TAG_CONSTRUCTED) && !der_summarise(key).structure.what ? 0 : size;
}

unsigned black_list_entry_forms(struct view entries)
{
	struct view first = ber_first(entries).value;
	size_t prime_size = prime_size_for(first);
	bool hashes = entries.size == 0 || is_hash_size(first.size);
	bool points = entries.size == 0 || is_point_size(first.size);
	bool elements = prime_size > 0;
	struct view entry;

	while (tlv_take(&entries, TAG_OCTET_STRING, &entry)) {
		hashes = hashes && entry.size == first.size;
		points = points && entry.size == first.size && entry.at[0] == 0x04;
		elements = elements && prime_size_for(entry) == prime_size;
	}
	return (points || elements ? ENTRIES_ARE_KEYS : 0) | (hashes ? ENTRIES_ARE_HASHES : 0);
}

struct entry_search {
	struct view sector, entry;
	bool found;
};

static int compare_listed(const void *first, const void *second)
{
	const struct entry_search *a = first;
	const struct entry_search *b = second;
	int order = view_compare(a->entry, b->entry);

	return order ? order : view_compare(a->sector, b->sector);
}

struct entry_iterator {
	struct view sectors;
	struct black_list_sector sector;
};

static bool walk_next(struct entry_iterator *walk, struct entry_search *listed)
{
	while (!tlv_take(&walk->sector.entries, TAG_OCTET_STRING, &listed->entry)) {
		if (!black_list_next_sector(&walk->sectors, &walk->sector))
			return false;
	}
	listed->sector = walk->sector.id;
	return true;
}

size_t black_list_count_common(const struct black_list *list, const struct black_list *among)
{
	struct entry_search *sorted = memory_alloc(list->entry_count, sizeof(*sorted));
	struct entry_iterator walk = { .sectors = list->sectors };
	struct entry_search wanted;
	size_t count = 0;
	size_t common = 0;

	while (count < list->entry_count && walk_next(&walk, &sorted[count]))
		count++;
	qsort(sorted, count, sizeof(*sorted), compare_listed);
	for (walk = (struct entry_iterator){ .sectors = among->sectors };
	     walk_next(&walk, &wanted);) {
		struct entry_search *match =
			bsearch(&wanted, sorted, count, sizeof(*sorted), compare_listed);

		if (match)
			match->found = true;
	}
	/* An entry that `list` repeats counts each time. */
	for (size_t i = 0; i < count; i++) {
		const struct entry_search *match =
			bsearch(&sorted[i], sorted, count, sizeof(*sorted), compare_listed);

		common += match && match->found;
	}
	free(sorted);
	return common;
}

void black_list_put_sector(struct buffer *sectors, struct view id, struct view entries)
{
	size_t start = sectors->size;

	tlv_put(sectors, TAG_OCTET_STRING, id);
	tlv_put(sectors, TAG_SEQUENCE, entries);
	tlv_wrap(sectors, start, TAG_SEQUENCE);
}

void black_list_encode(const struct black_list *list, struct buffer *content)
{
	size_t start = content->size;

	tlv_put_number(content, list->version);
	tlv_put_number(content, list->type);
	tlv_put(content, TAG_OCTET_STRING, list->id);
	if (list->base.at)
		tlv_put(content, TAG_OCTET_STRING, list->base);
	tlv_put(content, TAG_SEQUENCE, list->sectors);
	tlv_wrap(content, start, TAG_SEQUENCE);
}
