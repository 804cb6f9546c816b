#include "terminal/commands.h"

#include "base/tlv.h"

struct apdu command_select_by_name(struct view name, struct buffer *storage)
{
	buffer_set(storage, name);
	return (struct apdu){ .ins = INS_SELECT,
			      .p1p2 = SELECT_APPLICATION,
			      .data = buffer_view(storage) };
}

struct apdu command_select_master_file(void)
{
	return (struct apdu){ .ins = INS_SELECT, .p1p2 = SELECT_MASTER_FILE };
}

struct apdu command_select_file(uint16_t fid, struct buffer *storage)
{
	buffer_truncate(storage, 0);
	buffer_put_number(storage, fid, 2);
	return (struct apdu){ .ins = INS_SELECT,
			      .p1p2 = SELECT_FILE,
			      .data = buffer_view(storage) };
}

struct apdu command_read_odd(uint16_t file, size_t offset, size_t le, struct buffer *storage)
{
	buffer_truncate(storage, 0);
	tlv_put_unsigned(storage, TAG_OFFSET, offset);
	return (struct apdu){
		.ins = INS_READ_BINARY_ODD, .p1p2 = file, .data = buffer_view(storage), .le = le
	};
}

static struct apdu finish_template(uint16_t p1p2, struct optional_id id, struct buffer *storage)
{
	if (id.present)
		tlv_put_unsigned(storage, TAG_KEY_ID, id.value);
	return (struct apdu){ .ins = INS_MANAGE_ENVIRONMENT,
			      .p1p2 = p1p2,
			      .data = buffer_view(storage) };
}

struct apdu command_set_kat(struct view key, struct optional_id id, struct buffer *storage)
{
	buffer_truncate(storage, 0);
	tlv_put(storage, TAG_EPHEMERAL_KEY, key);
	return finish_template(SET_KAT, id, storage);
}

struct apdu command_select_ca(const struct ca_info *info, struct buffer *storage)
{
	buffer_truncate(storage, 0);
	ca_info_put_oid(info, TAG_MECHANISM, storage);
	return finish_template(SET_AT_FOR_CHIP, info->key, storage);
}

struct apdu command_general_authenticate(const struct terminal *terminal, uint32_t tag,
					 struct view value, struct buffer *storage)
{
	buffer_truncate(storage, 0);
	if (tag != 0)
		tlv_put(storage, tag, value);
	tlv_wrap(storage, 0, TAG_DYNAMIC_DATA);
	/* The chip's object is as long as ours, or short. */
	bool extended = terminal_needs_extended(terminal, storage->size);
	return (struct apdu){
		.ins = INS_GENERAL_AUTHENTICATE,
		.data = buffer_view(storage),
		.le = extended ? EXTENDED_LE_MAX : SHORT_LE_MAX,
	};
}
