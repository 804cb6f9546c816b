/* The defects of personalisation: each is one wrong byte in one file. */
#include "base/memory.h"
#include "base/tlv.h"
#include "chip/faults/fault_list.h"
#include "chip/os/state.h"
#include "chip/perso/documents.h"
#include "formats/eac/oid.h"

#define TEMPLATE TAG_BIOMETRIC_GROUP, TAG_BIOMETRIC_TEMPLATE
#define HEADER TEMPLATE, TAG_BIOMETRIC_HEADER

/* Below the protocols of TR-03110. */
enum {
	ARC_PK = 1,
	ARC_TA,
	ARC_CA
};

enum spot {
	IN_TAG,
	IN_FIRST_BYTE,
	IN_LAST_BYTE,
	FILE_CUT_OFF,
	FILE_TOO_LONG
};

/* The way leads into the data group, to the first SecurityInfo of a protocol, and along tags. */
struct damage {
	enum lds_file file;
	uint8_t protocol;
	uint32_t path[4];
	enum spot spot;
	uint8_t flipped;
};

static const struct {
	struct fault_info info;
	struct damage damage;
} file_faults[] = {
	{ { "dg14-wrong-tag", "DG14 has the tag 6F.", DEMO, "LDS_E_1:1" },
	  { .file = FILE_DG14, .spot = IN_TAG, .flipped = 0x01 } },
	{ { "dg14-cut-off", "The last byte of DG14 is missing.", DEMO, "LDS_E_1:3" },
	  { .file = FILE_DG14, .spot = FILE_CUT_OFF } },
	{ { "ta-info-version-2", "The TerminalAuthenticationInfo has the version 2.", DEMO,
	    "LDS_E_2:1" },
	  { .file = FILE_DG14,
	    .protocol = ARC_TA,
	    .path = { TAG_INTEGER },
	    .spot = IN_LAST_BYTE,
	    .flipped = 0x03 } },
	{ { "ca-key-off-curve", "The public key in DG14 does not lie on its curve.", DEMO,
	    "LDS_E_3:5" },
	  { .file = FILE_DG14,
	    .protocol = ARC_PK,
	    .path = { TAG_SEQUENCE, TAG_BIT_STRING },
	    .spot = IN_LAST_BYTE,
	    .flipped = 0x01 } },
	{ { "ca-key-wrong-algorithm",
	    "The public key in DG14 names another algorithm than its protocol's.", DEMO,
	    "LDS_E_3:3" },
	  { .file = FILE_DG14,
	    .protocol = ARC_PK,
	    .path = { TAG_SEQUENCE, TAG_SEQUENCE, TAG_OID },
	    .spot = IN_LAST_BYTE,
	    .flipped = 0x02 } },
	{ { "ca-info-wrong-key-id",
	    "The ChipAuthenticationInfo names a key that DG14 does not have.", RSA_PSS,
	    "LDS_E_4:3" },
	  { .file = FILE_DG14, .protocol = ARC_CA, .spot = IN_LAST_BYTE, .flipped = 0x02 } },
	{ { "cvca-fid-as-integer", "DG14 gives the FID of EF.CVCA as an INTEGER.", RSA_PSS,
	    "LDS_E_5:2" },
	  { .file = FILE_DG14,
	    .protocol = ARC_TA,
	    .path = { TAG_SEQUENCE, TAG_OCTET_STRING },
	    .spot = IN_TAG,
	    .flipped = 0x06 } },
	{ { "dg3-wrong-tag", "DG3 has a wrong tag.", DEMO, "LDS_G_1:1" },
	  { .file = FILE_DG3, .spot = IN_TAG, .flipped = 0x01 } },
	{ { "dg3-too-long", "DG3 has a byte more than its length says.", DEMO, "LDS_G_2:2" },
	  { .file = FILE_DG3, .spot = FILE_TOO_LONG } },
	{ { "dg3-wrong-group-tag", "The group template of DG3 has the tag 7F62.", DEMO,
	    "LDS_G_3:1" },
	  { .file = FILE_DG3, .path = { TAG_BIOMETRIC_GROUP }, .spot = IN_TAG, .flipped = 0x03 } },
	{ { "dg3-wrong-count", "DG3 counts three templates, and has two.", DEMO, "LDS_G_4:3" },
	  { .file = FILE_DG3,
	    .path = { TAG_BIOMETRIC_GROUP, TAG_INTEGER },
	    .spot = IN_LAST_BYTE,
	    .flipped = 0x01 } },
	{ { "dg3-wrong-template-tag", "The first finger template has the tag 7F62.", DEMO,
	    "LDS_G_5:1" },
	  { .file = FILE_DG3, .path = { TEMPLATE }, .spot = IN_TAG, .flipped = 0x02 } },
	{ { "dg3-wrong-header-tag", "The first finger header has the tag A2.", DEMO, "LDS_G_6:1" },
	  { .file = FILE_DG3, .path = { HEADER }, .spot = IN_TAG, .flipped = 0x03 } },
	{ { "dg3-wrong-format-owner", "The first finger header names the format owner 0102.", DEMO,
	    "LDS_G_7:4" },
	  { .file = FILE_DG3,
	    .path = { HEADER, TAG_FORMAT_OWNER },
	    .spot = IN_LAST_BYTE,
	    .flipped = 0x03 } },
	{ { "dg3-wrong-format-type", "The first finger header names the format type of faces.",
	    DEMO, "LDS_G_8:4" },
	  { .file = FILE_DG3,
	    .path = { HEADER, TAG_FORMAT_TYPE },
	    .spot = IN_LAST_BYTE,
	    .flipped = 0x0F } },
	{ { "dg3-wrong-subtype", "The first finger is both left and right.", DEMO, "LDS_G_9:4" },
	  { .file = FILE_DG3,
	    .path = { HEADER, TAG_BIOMETRIC_SUBTYPE },
	    .spot = IN_LAST_BYTE,
	    .flipped = 0x02 } },
	{ { "dg3-wrong-block-tag", "The first finger record has the tag 5F2F.", DEMO,
	    "LDS_G_10:1" },
	  { .file = FILE_DG3,
	    .path = { TEMPLATE, TAG_BIOMETRIC_DATA },
	    .spot = IN_TAG,
	    .flipped = 0x01 } },
	{ { "dg3-wrong-identifier",
	    "The first finger record has its format identifier in lower case.", DEMO,
	    "LDS_G_11:1" },
	  { .file = FILE_DG3,
	    .path = { TEMPLATE, TAG_BIOMETRIC_DATA },
	    .spot = IN_FIRST_BYTE,
	    .flipped = 0x20 } },
	{ { "dg4-wrong-tag", "DG4 has a wrong tag.", DEMO, "LDS_H_1:1" },
	  { .file = FILE_DG4, .spot = IN_TAG, .flipped = 0x01 } },
	{ { "dg4-too-long", "DG4 has a byte more than its length says.", DEMO, "LDS_H_2:2" },
	  { .file = FILE_DG4, .spot = FILE_TOO_LONG } },
	{ { "dg4-wrong-group-tag", "The group template of DG4 has the tag 7F62.", DEMO,
	    "LDS_H_3:1" },
	  { .file = FILE_DG4, .path = { TAG_BIOMETRIC_GROUP }, .spot = IN_TAG, .flipped = 0x03 } },
	{ { "dg4-wrong-count", "DG4 counts three templates, and has two.", DEMO, "LDS_H_4:3" },
	  { .file = FILE_DG4,
	    .path = { TAG_BIOMETRIC_GROUP, TAG_INTEGER },
	    .spot = IN_LAST_BYTE,
	    .flipped = 0x01 } },
	{ { "dg4-wrong-template-tag", "The first iris template has the tag 7F62.", DEMO,
	    "LDS_H_5:1" },
	  { .file = FILE_DG4, .path = { TEMPLATE }, .spot = IN_TAG, .flipped = 0x02 } },
	{ { "dg4-wrong-header-tag", "The first iris header has the tag A2.", DEMO, "LDS_H_6:1" },
	  { .file = FILE_DG4, .path = { HEADER }, .spot = IN_TAG, .flipped = 0x03 } },
	{ { "dg4-wrong-format-owner", "The first iris header names the format owner 0102.", DEMO,
	    "LDS_H_7:4" },
	  { .file = FILE_DG4,
	    .path = { HEADER, TAG_FORMAT_OWNER },
	    .spot = IN_LAST_BYTE,
	    .flipped = 0x03 } },
	{ { "dg4-wrong-format-type", "The first iris header names the format type of faces.", DEMO,
	    "LDS_H_8:4" },
	  { .file = FILE_DG4,
	    .path = { HEADER, TAG_FORMAT_TYPE },
	    .spot = IN_LAST_BYTE,
	    .flipped = 0x01 } },
	{ { "dg4-wrong-subtype", "The first iris is both left and right.", DEMO, "LDS_H_9:4" },
	  { .file = FILE_DG4,
	    .path = { HEADER, TAG_BIOMETRIC_SUBTYPE },
	    .spot = IN_LAST_BYTE,
	    .flipped = 0x02 } },
	{ { "dg4-wrong-block-tag", "The first iris record has the tag 5F2F.", DEMO, "LDS_H_10:1" },
	  { .file = FILE_DG4,
	    .path = { TEMPLATE, TAG_BIOMETRIC_DATA },
	    .spot = IN_TAG,
	    .flipped = 0x01 } },
	{ { "dg4-wrong-identifier",
	    "The first iris record has its format identifier in lower case.", DEMO, "LDS_H_11:1" },
	  { .file = FILE_DG4,
	    .path = { TEMPLATE, TAG_BIOMETRIC_DATA },
	    .spot = IN_FIRST_BYTE,
	    .flipped = 0x20 } },
	{ { "atr-info-cut-off", "The last byte of EF.ATR/INFO is missing.", DEMO, "LDS_L_1:1" },
	  { .file = FILE_ATR_INFO, .spot = FILE_CUT_OFF } },
	{ { "atr-info-without-lengths", "The buffer sizes in EF.ATR/INFO have the tag 7F67.", DEMO,
	    "LDS_L_2:1" },
	  { .file = FILE_ATR_INFO,
	    .path = { TAG_EXTENDED_LENGTHS },
	    .spot = IN_TAG,
	    .flipped = 0x01 } },
	{ { "atr-info-negative-length", "A buffer size in EF.ATR/INFO has its top bit set.", DEMO,
	    "LDS_L_3:1" },
	  { .file = FILE_ATR_INFO,
	    .path = { TAG_EXTENDED_LENGTHS, TAG_INTEGER },
	    .spot = IN_FIRST_BYTE,
	    .flipped = 0x80 } },
	{ { "atr-info-without-chaining", "The card capabilities do not announce command chaining.",
	    DEMO, "LDS_L_4:1" },
	  { .file = FILE_ATR_INFO,
	    .path = { TAG_CARD_CAPABILITIES },
	    .spot = IN_LAST_BYTE,
	    .flipped = 0x80 } },
};

const struct fault_info *file_fault_info(size_t index)
{
	return index < COUNT_OF(file_faults) ? &file_faults[index].info : NULL;
}

static bool descend(struct tlv *object, uint32_t tag)
{
	for (struct view list = object->value; tlv_next(&list, object);) {
		if (object->tag == tag)
			return true;
	}
	return false;
}

static bool find_security_info(struct tlv *object, uint8_t protocol)
{
	struct view oid;

	if (!descend(object, TAG_SET))
		return false;
	for (struct view list = object->value; tlv_next(&list, object);) {
		if (tlv_find(object->value, TAG_OID, &oid) &&
		    view_starts_with(oid, BYTES(BSI_DE, 2, 2, protocol)))
			return true;
	}
	return false;
}

/* NULL if the chip's file has no such place. */
static const uint8_t *locate(struct view file, const struct damage *damage)
{
	const struct lds_file_info *info = lds_file_info(damage->file);
	struct tlv object = { .value = file };
	bool found = (!info->data_group || descend(&object, info->tag)) &&
		     (!damage->protocol || find_security_info(&object, damage->protocol));

	for (size_t i = 0; found && i < COUNT_OF(damage->path) && damage->path[i]; i++)
		found = descend(&object, damage->path[i]);
	if (!found || object.value.size == 0)
		return NULL;
	if (damage->spot == IN_TAG)
		return object.header.at + (object.tag > UINT8_MAX);
	return object.value.at + (damage->spot == IN_LAST_BYTE ? object.value.size - 1 : 0);
}

void chip_apply_file_fault(struct chip *chip, size_t index)
{
	const struct damage *damage = &file_faults[index].damage;
	struct buffer *file = &chip->data.files[damage->file];
	const uint8_t *place = locate(buffer_view(file), damage);

	if (!place)
		return;
	if (damage->spot == FILE_CUT_OFF)
		buffer_truncate(file, file->size - 1);
	else if (damage->spot == FILE_TOO_LONG)
		buffer_put_byte(file, 0);
	else
		file->at[place - file->at] ^= damage->flipped;
	/* An issuer signs what it personalises, right or wrong. */
	chip_seal(&chip->data);
}
