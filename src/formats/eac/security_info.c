#include "formats/eac/security_info.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/tlv.h"
#include "formats/eac/agreement_key.h"
#include "formats/eac/oid.h"

enum {
	ARC_DH = 1,
	ARC_ECDH = 2,
	PACE_VERSION = 2,
	EAC_VERSION = 1
};

static bool is_cipher(uint8_t arc)
{
	return arc >= CIPHER_3DES && arc <= CIPHER_AES256;
}

/* Below id-PACE, each mapping has an arc for DH and then one for ECDH. */
bool pace_info_from_oid(struct view oid, struct pace_info *info)
{
	uint8_t arcs[2];

	if (!oid_arcs_below(oid, OID_PACE, arcs, 2) || arcs[0] < 1 || arcs[0] > 6 ||
	    !is_cipher(arcs[1]))
		return false;
	info->mapping = (enum pace_mapping)((arcs[0] - 1) / 2);
	info->elliptic = arcs[0] % 2 == 0;
	info->cipher = arcs[1];
	return true;
}

bool ca_info_from_oid(struct view oid, struct ca_info *info)
{
	uint8_t arcs[2];

	if (!oid_arcs_below(oid, OID_CA, arcs, 2) || arcs[0] < ARC_DH || arcs[0] > ARC_ECDH ||
	    !is_cipher(arcs[1]))
		return false;
	info->elliptic = arcs[0] == ARC_ECDH;
	info->cipher = arcs[1];
	return true;
}

static void put_oid(struct buffer *out, uint32_t tag, struct view base, struct view arcs)
{
	tlv_put_header(out, tag, base.size + arcs.size);
	buffer_put(out, base);
	buffer_put(out, arcs);
}

uint8_t agreement_arc(bool elliptic)
{
	return elliptic ? ARC_ECDH : ARC_DH;
}

static uint8_t mapping_arc(const struct pace_info *info)
{
	return (uint8_t)(2 * info->mapping + agreement_arc(info->elliptic));
}

void pace_info_put_oid(const struct pace_info *info, uint32_t tag, struct buffer *out)
{
	put_oid(out, tag, OID_PACE, BYTES(mapping_arc(info), (uint8_t)info->cipher));
}

void ca_info_put_oid(const struct ca_info *info, uint32_t tag, struct buffer *out)
{
	put_oid(out, tag, OID_CA, BYTES(agreement_arc(info->elliptic), (uint8_t)info->cipher));
}

bool security_info_next(struct view *list, struct view *oid, struct view *fields)
{
	struct view rest = *list;

	if (!tlv_take(&rest, TAG_SEQUENCE, fields) || !tlv_take(fields, TAG_OID, oid))
		return false;
	*list = rest;
	return true;
}

bool security_info_list(enum lds_file file, struct view content, struct view *list,
			struct error *error)
{
	const struct lds_file_info *info = lds_file_info(file);
	struct view set = content;
	struct view oid;
	struct view fields;

	if (info->data_group && !tlv_take(&set, info->tag, &set))
		return error_set(error, "%s is not a sound template %02X", info->name, info->tag);
	if (!tlv_take(&set, TAG_SET, list))
		return error_set(error, "%s holds no sound SET of SecurityInfos", info->name);
	for (struct view rest = *list; rest.size > 0;) {
		if (!security_info_next(&rest, &oid, &fields))
			return error_set(error, "%s has no sound SecurityInfo at offset %td",
					 info->name, rest.at - content.at);
	}
	return true;
}

static struct optional_id take_id(struct view *fields)
{
	struct optional_id id = { 0 };

	id.present = tlv_take_number(fields, &id.value);
	return id;
}

static bool take_version(struct view *fields, uint32_t wanted)
{
	uint32_t version = 0;

	return tlv_take_number(fields, &version) && version == wanted;
}

/* Whatever their tags: LDS_E_5 judges those, and the other cases should still find the file. */
static void read_cvca_address(struct view fields, struct file_address *address)
{
	struct view file_id;
	struct tlv object;
	uint32_t number = 0;

	if (!tlv_take(&fields, TAG_SEQUENCE, &file_id) || !tlv_next(&file_id, &object) ||
	    !view_to_number(object.value, &number))
		return;
	*address = (struct file_address){ .fid = (uint16_t)number };
	if (tlv_next(&file_id, &object) && view_to_number(object.value, &number))
		address->sfi = (uint8_t)number;
}

static void read_aa_hash(struct view fields, struct security_infos *infos)
{
	struct view oid;
	uint8_t arc = 0;

	if (tlv_take(&fields, TAG_OID, &oid) && oid_arcs_below(oid, OID_ECDSA_PLAIN, &arc, 1) &&
	    arc >= 1 && arc <= HASH_COUNT) {
		infos->has_aa_hash = true;
		infos->aa_hash = (enum hash)(arc - 1);
	}
}

static void read_entry(struct view oid, struct view fields, struct security_infos *infos)
{
	struct pace_info pace = { 0 };
	struct ca_info ca;
	struct ca_key_info key;
	uint8_t arc = 0;

	if (pace_info_from_oid(oid, &pace) && take_version(&fields, PACE_VERSION)) {
		pace.parameters = take_id(&fields);
		infos->pace[infos->pace_count++] = pace;
	} else if (ca_info_from_oid(oid, &ca) && take_version(&fields, EAC_VERSION)) {
		ca.key = take_id(&fields);
		infos->ca[infos->ca_count++] = ca;
	} else if (oid_arcs_below(oid, OID_PK, &arc, 1) && (arc == ARC_DH || arc == ARC_ECDH) &&
		   tlv_take(&fields, TAG_SEQUENCE, &key.public_key)) {
		key.elliptic = arc == ARC_ECDH;
		key.id = take_id(&fields);
		infos->ca_keys[infos->ca_key_count++] = key;
	} else if (view_equal(oid, OID_TA) && take_version(&fields, EAC_VERSION)) {
		read_cvca_address(fields, &infos->cvca);
	} else if (view_equal(oid, OID_ACTIVE_AUTHENTICATION) && take_version(&fields, 1)) {
		read_aa_hash(fields, infos);
	}
}

/* The PACEDomainParameterInfo with that id, or else one of the same protocol that has no id. */
static struct view find_domain(struct view list, const struct pace_info *info)
{
	struct view unnumbered = NO_BYTES;
	struct view oid;
	struct view fields;
	struct view domain;
	uint8_t arc = 0;

	while (security_info_next(&list, &oid, &fields)) {
		if (!oid_arcs_below(oid, OID_PACE, &arc, 1) || arc % 2 != mapping_arc(info) % 2 ||
		    !tlv_take(&fields, TAG_SEQUENCE, &domain))
			continue;
		struct optional_id id = take_id(&fields);
		if (id.present && info->parameters.present && id.value == info->parameters.value)
			return domain;
		if (arc == mapping_arc(info) && !info->parameters.present)
			unnumbered = domain;
	}
	return unnumbered;
}

bool security_infos_parse(enum lds_file file, struct view content, struct security_infos *infos,
			  struct error *error)
{
	struct view list = NO_BYTES;
	struct view oid;
	struct view fields;

	*infos = (struct security_infos){ .cvca = lds_file_info(FILE_CVCA)->address };
	if (!security_info_list(file, content, &list, error))
		return false;
	for (struct view rest = list; security_info_next(&rest, &oid, &fields);) {
		if (infos->pace_count == SECURITY_INFO_MAX ||
		    infos->ca_count == SECURITY_INFO_MAX ||
		    infos->ca_key_count == SECURITY_INFO_MAX)
			return error_set(error,
					 "%s reaches the limit of %d SecurityInfos of one kind",
					 lds_file_info(file)->name, SECURITY_INFO_MAX);
		read_entry(oid, fields, infos);
	}
	for (struct pace_info *info = infos->pace; info < infos->pace + infos->pace_count; info++) {
		if (!info->parameters.present || info->parameters.value >= FIRST_EXPLICIT_ID)
			info->domain = find_domain(list, info);
		info->is_explicit = info->domain.size > 0;
	}
	return true;
}

static void finish_entry(struct buffer *entry, struct optional_id id)
{
	if (id.present)
		tlv_put_number(entry, id.value);
	tlv_wrap(entry, 0, TAG_SEQUENCE);
}

static void encode_domain(const struct pace_info *info, struct buffer *entry)
{
	struct group *group = info->explicit_group ? group_from_name(info->explicit_group) : NULL;

	put_oid(entry, TAG_OID, OID_PACE, BYTES(mapping_arc(info)));
	size_t start = entry->size;
	if (group)
		agreement_parameters_encode(group, entry);
	else
		buffer_put(entry, info->domain);
	tlv_wrap(entry, start, TAG_SEQUENCE);
	finish_entry(entry, info->parameters);
	group_free(group);
}

static void encode_ta(struct file_address cvca, struct buffer *entry)
{
	struct file_address usual = lds_file_info(FILE_CVCA)->address;

	tlv_put(entry, TAG_OID, OID_TA);
	tlv_put_number(entry, EAC_VERSION);
	size_t start = entry->size;
	if (cvca.fid != usual.fid || cvca.sfi != usual.sfi) {
		tlv_put(entry, TAG_OCTET_STRING,
			BYTES((uint8_t)(cvca.fid >> 8), (uint8_t)cvca.fid));
		if (cvca.sfi)
			tlv_put(entry, TAG_OCTET_STRING, BYTES(cvca.sfi));
		tlv_wrap(entry, start, TAG_SEQUENCE);
	}
	tlv_wrap(entry, 0, TAG_SEQUENCE);
}

static void encode_aa(enum hash hash, struct buffer *entry)
{
	tlv_put(entry, TAG_OID, OID_ACTIVE_AUTHENTICATION);
	tlv_put_number(entry, 1);
	put_oid(entry, TAG_OID, OID_ECDSA_PLAIN, BYTES((uint8_t)(hash + 1)));
	tlv_wrap(entry, 0, TAG_SEQUENCE);
}

/* No object is a prefix of another, so the common part decides. */
static int compare_entries(const void *left, const void *right)
{
	const struct buffer *a = left;
	const struct buffer *b = right;

	return memcmp(a->at, b->at, a->size < b->size ? a->size : b->size);
}

void security_infos_encode(const struct security_infos *infos, bool with_terminal_authentication,
			   struct buffer *out)
{
	struct buffer entries[5 * SECURITY_INFO_MAX] = { 0 };
	struct buffer *entry = entries;
	size_t start = out->size;
	struct tlv other;

	for (struct view rest = infos->others; tlv_next(&rest, &other); entry++)
		buffer_put(entry, other.whole);
	for (size_t i = 0; i < infos->pace_count; i++, entry++) {
		pace_info_put_oid(&infos->pace[i], TAG_OID, entry);
		tlv_put_number(entry, PACE_VERSION);
		finish_entry(entry, infos->pace[i].parameters);
		if (infos->pace[i].is_explicit)
			encode_domain(&infos->pace[i], ++entry);
	}
	for (size_t i = 0; i < infos->ca_count; i++, entry++) {
		ca_info_put_oid(&infos->ca[i], TAG_OID, entry);
		tlv_put_number(entry, EAC_VERSION);
		finish_entry(entry, infos->ca[i].key);
	}
	for (size_t i = 0; i < infos->ca_key_count; i++, entry++) {
		put_oid(entry, TAG_OID, OID_PK, BYTES(agreement_arc(infos->ca_keys[i].elliptic)));
		tlv_put(entry, TAG_SEQUENCE, infos->ca_keys[i].public_key);
		finish_entry(entry, infos->ca_keys[i].id);
	}
	if (with_terminal_authentication)
		encode_ta(infos->cvca, entry++);
	if (infos->has_aa_hash)
		encode_aa(infos->aa_hash, entry++);
	qsort(entries, (size_t)(entry - entries), sizeof(*entries), compare_entries);
	for (struct buffer *sorted = entries; sorted < entry; sorted++) {
		buffer_put(out, buffer_view(sorted));
		buffer_free(sorted);
	}
	tlv_wrap(out, start, TAG_SET);
}
