/* SecurityInfos (Doc 9303-11, 9.2; TR-03110-3, A.1), entry by entry, whatever their versions. */
#include "base/memory.h"
#include "formats/eac/agreement_key.h"
#include "formats/eac/oid.h"
#include "formats/eac/pace.h"
#include "formats/eac/security_info.h"
#include "report/show/fields.h"

/* The number that follows the required data, if there is one. */
static struct label id_label(struct view rest, const char *name)
{
	uint32_t id = 0;

	return tlv_take_number(&rest, &id) ? label_format(", %s %u", name, id)
					   : (struct label){ "" };
}

/* Frees the group. */
static struct label group_label(struct group *group)
{
	struct label label = { "unusable parameters" };

	if (group && group_name(group))
		label = label_format("%s", group_name(group)->name);
	else if (group)
		label = label_format("%s on parameters of its own",
				     group_is_curve(group) ? "ECDH" : "DH");
	group_free(group);
	return label;
}

static struct label version_label(struct view *fields)
{
	uint32_t version = 0;

	return tlv_take_number(fields, &version) ? label_format("version %u", version)
						 : label_format("no version");
}

static void add_pace(const struct described_file *file, struct pace_info *info, struct view fields)
{
	struct label version = version_label(&fields);
	struct label id = id_label(fields, "parameter id");

	info->parameters.present = tlv_take_number(&fields, &info->parameters.value);
	info->is_explicit =
		!info->parameters.present || info->parameters.value >= FIRST_EXPLICIT_ID;
	field_add(file, "PACE", "%s, %s%s", version.text, pace_info_label(info).text, id.text);
}

static void add_ca(const struct described_file *file, const struct ca_info *info,
		   struct view fields)
{
	struct label version = version_label(&fields);

	field_add(file, "Chip Authentication", "%s, %s, %s%s", version.text,
		  info->elliptic ? "ECDH" : "DH", cipher_name(info->cipher),
		  id_label(fields, "key id").text);
}

static void add_key(const struct described_file *file, struct view fields)
{
	struct view info = NO_BYTES;
	struct view element;
	struct error ignored;

	tlv_take(&fields, TAG_SEQUENCE, &info);
	field_add(file, "Chip's public key", "%s%s",
		  group_label(agreement_key_decode(info, &element, &ignored)).text,
		  id_label(fields, "key id").text);
}

static void add_parameters(const struct described_file *file, const char *name, const char *id,
			   struct view fields)
{
	struct view algorithm = NO_BYTES;

	tlv_take(&fields, TAG_SEQUENCE, &algorithm);
	field_add(file, name, "%s%s", group_label(agreement_parameters_decode(algorithm)).text,
		  id_label(fields, id).text);
}

static void add_ta(const struct described_file *file, struct view fields)
{
	struct label version = version_label(&fields);
	struct view address = NO_BYTES;
	struct view fid;

	tlv_take(&fields, TAG_SEQUENCE, &address);
	if (tlv_take(&address, TAG_OCTET_STRING, &fid))
		version = label_format("%s, EF.CVCA is %s", version.text, label_hex(fid).text);
	field_add(file, "Terminal Authentication", "%s", version.text);
}

static void add_aa(const struct described_file *file, struct view fields)
{
	struct label version = version_label(&fields);
	struct view oid = NO_BYTES;

	tlv_take(&fields, TAG_OID, &oid);
	field_add(file, "Active Authentication", "%s, %s", version.text, signature_label(oid).text);
}

static void add_info(const struct described_file *file, struct view oid, struct view fields)
{
	struct pace_info pace = { 0 };
	struct ca_info ca = { 0 };
	uint8_t arc = 0;

	if (pace_info_from_oid(oid, &pace))
		add_pace(file, &pace, fields);
	else if (ca_info_from_oid(oid, &ca))
		add_ca(file, &ca, fields);
	else if (oid_arcs_below(oid, OID_PK, &arc, 1))
		add_key(file, fields);
	else if (oid_arcs_below(oid, OID_PACE, &arc, 1))
		add_parameters(file, "PACE parameters", "parameter id", fields);
	else if (oid_arcs_below(oid, OID_CA, &arc, 1))
		add_parameters(file, "Chip's parameters", "key id", fields);
	else if (view_equal(oid, OID_TA))
		add_ta(file, fields);
	else if (view_equal(oid, OID_ACTIVE_AUTHENTICATION))
		add_aa(file, fields);
	else
		field_add(file, "Other SecurityInfo", "%s, %zu bytes", oid_label(oid).text,
			  fields.size);
}

void describe_info_list(const struct described_file *file, struct view list)
{
	struct view oid;
	struct view fields;
	size_t count = 0;

	/* Decoding a key takes time. */
	for (; count < SECURITY_INFO_MAX && security_info_next(&list, &oid, &fields); count++)
		add_info(file, oid, fields);
	if (count == SECURITY_INFO_MAX && list.size > 0)
		problem_add(file, "only its first %zu SecurityInfos are shown", count);
	else if (list.size > 0)
		problem_add(file, "its SecurityInfo number %zu is damaged", count + 1);
}

void describe_security_infos(const struct described_file *file)
{
	struct view rest = file->value;
	struct tlv set;

	if (file->file == FILE_CARD_ACCESS)
		describe_info_list(file, file->value);
	else if (take_object(file, &rest, &set) && set.tag == TAG_SET)
		describe_info_list(file, set.value);
	else
		problem_add(file, "it has no SET of SecurityInfos");
}
