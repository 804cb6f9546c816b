#include "formats/lists/black_list.h"

#include <stdlib.h>

#include "base/memory.h"
#include "crypto/hash.h"

struct parse_context {
	struct view content;
	bool has_pieces;
	struct error *error;
};

const char *black_list_type_name(uint32_t type)
{
	static const char *const names[BLACK_LIST_TYPE_COUNT] = { "complete", "added", "removed" };

	return type < BLACK_LIST_TYPE_COUNT ? names[type] : NULL;
}

static bool expected(const struct parse_context *reading, struct view place, const char *what)
{
	return error_set(reading->error, "at offset %zu of the content: expected %s",
			 place.at ? (size_t)(place.at - reading->content.at) : 0, what);
}

static struct tlv take_string(struct parse_context *reading, struct view *from)
{
	struct tlv string = ber_take_string(from, TAG_OCTET_STRING);

	reading->has_pieces |= tlv_is_constructed(string);
	return string;
}

static bool read_sector(struct parse_context *reading, struct view *sectors, size_t *count)
{
	struct tlv details = ber_take(sectors, TAG_SEQUENCE);
	struct view fields = details.value;

	if (!ber_present(details))
		return expected(reading, *sectors, "a SEQUENCE of BlackListDetails");
	if (!ber_present(take_string(reading, &fields)))
		return expected(reading, fields, "the sectorID");
	struct tlv entries = ber_only(fields, TAG_SEQUENCE);
	if (!ber_present(entries))
		return expected(reading, fields, "the sectorSpecificIDs, and nothing after them");
	for (; entries.value.size > 0; (*count)++) {
		if (!ber_present(take_string(reading, &entries.value)))
			return expected(reading, entries.value, "an OCTET STRING");
	}
	return true;
}

static bool read_list(struct parse_context *reading, struct black_list *list)
{
	struct view fields = ber_only(reading->content, TAG_SEQUENCE).value;

	if (!ber_number(ber_take(&fields, TAG_INTEGER), &list->version))
		return expected(reading, fields, "one SEQUENCE that starts with the version");
	if (!ber_number(ber_take(&fields, TAG_INTEGER), &list->type))
		return expected(reading, fields, "the type");
	list->id = take_string(reading, &fields).value;
	if (!list->id.at)
		return expected(reading, fields, "the listID");
	list->base = take_string(reading, &fields).value;
	if (list->version > 0)
		ber_take(&fields, TAG_INTEGER);
	list->sectors = ber_only(fields, TAG_SEQUENCE).value;
	if (!list->sectors.at)
		return expected(reading, fields, "the content, and nothing after it");
	list->entry_count = 0;
	for (struct view rest = list->sectors; rest.size > 0;) {
		if (!read_sector(reading, &rest, &list->entry_count))
			return false;
	}
	return true;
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
	struct parse_context reading = { .content = content, .error = error };

	*list = (struct black_list){ 0 };
	if (!read_list(&reading, list))
		return false;
	if (!reading.has_pieces)
		return true;
	join_pieces(content, &list->joined);
	reading.content = buffer_view(&list->joined);
	return read_list(&reading, list);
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

unsigned black_list_entry_forms(struct view entries)
{
	const size_t shortest_field_element = 120; /* of 1024 bits, less some leading zeros */
	size_t size = ber_first(entries).value.size;
	bool hashes = entries.size == 0 || is_hash_size(size);
	bool points = true;
	bool elements = true;
	struct view entry;

	while (tlv_take(&entries, TAG_OCTET_STRING, &entry)) {
		hashes &= entry.size == size;
		points &= entry.size == size && size % 2 == 1 && entry.at[0] == 0x04;
		elements &= entry.size >= shortest_field_element;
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
