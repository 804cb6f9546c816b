#include "formats/iso7816/sm.h"

#include <string.h>

#include "base/memory.h"
#include "base/tlv.h"

enum {
	TAG_ODD_CRYPTOGRAM = 0x85,
	TAG_CRYPTOGRAM = 0x87,
	TAG_MAC = 0x8E,
	TAG_LE = 0x97,
	TAG_STATUS = 0x99,
	PADDING_INDICATOR = 0x01,
};

/* A protected data field: the cryptogram and then Le or the status, each optional. */
struct sm_objects {
	struct view cryptogram;
	struct view trailer;
};

const char *sm_fault_text(enum sm_fault fault)
{
	static const char *const texts[] = {
		[SM_SOUND] = "it is sound",
		[SM_OBJECT_MISSING] = "the status object 99 or the MAC object 8E is missing",
		[SM_MALFORMED] = "its data objects are malformed or out of place",
		[SM_WRONG_OBJECT] =
			"the cryptogram belongs in 85 for an odd instruction, else in 87",
		[SM_WRONG_MAC] = "its MAC is wrong",
		[SM_WRONG_CRYPTOGRAM] = "its cryptogram is badly padded",
	};

	return texts[fault];
}

static size_t block_size(const struct sm_channel *channel)
{
	return cipher_block_size(channel->mac.cipher);
}

void sm_open(struct sm_channel *channel, enum cipher cipher, struct view secret,
	     struct view counter)
{
	*channel = (struct sm_channel){ .open = true };
	cipher_derive_key(cipher, secret, KEY_FOR_ENCRYPTION, &channel->encryption);
	cipher_derive_key(cipher, secret, KEY_FOR_MAC, &channel->mac);
	if (counter.size == block_size(channel))
		memcpy(channel->counter, counter.at, counter.size);
}

void sm_close(struct sm_channel *channel)
{
	memory_wipe(channel, sizeof(*channel));
}

struct view sm_counter(const struct sm_channel *channel)
{
	return (struct view){ channel->counter, block_size(channel) };
}

size_t sm_capacity(const struct sm_channel *channel, size_t size)
{
	/* The header of the cryptogram, its padding indicator, and the objects 99 and 8E. */
	size_t overhead = (size > SHORT_LE_MAX ? 4 : 3) + 1 + 4 + 2 + MAC_SIZE;
	size_t blocks = size > overhead ? (size - overhead) / block_size(channel) : 0;

	return blocks ? blocks * block_size(channel) - 1 : 0;
}

void sm_move_counter(struct sm_channel *channel, int steps)
{
	int carry = steps;

	for (size_t i = block_size(channel); i > 0 && carry != 0; i--) {
		int sum = channel->counter[i - 1] + carry;

		channel->counter[i - 1] = (uint8_t)sum;
		carry = (sum - channel->counter[i - 1]) / 256;
	}
}

static void put_iv(const struct sm_channel *channel, struct buffer *iv)
{
	if (channel->encryption.cipher != CIPHER_3DES)
		cipher_encrypt(&channel->encryption, NO_BYTES, sm_counter(channel), iv);
}

static uint32_t cryptogram_tag(uint8_t ins)
{
	return ins & 1 ? TAG_ODD_CRYPTOGRAM : TAG_CRYPTOGRAM;
}

static void put_cryptogram(const struct sm_channel *channel, uint8_t ins, struct view data,
			   uint8_t padding, struct buffer *out)
{
	struct buffer padded = { 0 };
	struct buffer iv = { 0 };
	size_t start = out->size;

	if (data.size == 0)
		return;
	buffer_put(&padded, data);
	cipher_pad(channel->encryption.cipher, &padded);
	padded.at[data.size] = padding;
	put_iv(channel, &iv);
	if (cryptogram_tag(ins) == TAG_CRYPTOGRAM)
		buffer_put_byte(out, PADDING_INDICATOR);
	cipher_encrypt(&channel->encryption, buffer_view(&iv), buffer_view(&padded), out);
	tlv_wrap(out, start, cryptogram_tag(ins));
	buffer_free(&iv);
	buffer_free(&padded);
}

static bool decrypt(const struct sm_channel *channel, uint8_t ins, struct view cryptogram,
		    struct buffer *data)
{
	struct buffer iv = { 0 };
	uint8_t indicator = PADDING_INDICATOR;

	buffer_truncate(data, 0);
	if (!cryptogram.at)
		return true;
	if (cryptogram_tag(ins) == TAG_CRYPTOGRAM)
		view_take_byte(&cryptogram, &indicator);
	if (indicator != PADDING_INDICATOR || cryptogram.size % block_size(channel) != 0)
		return false;
	put_iv(channel, &iv);
	cipher_decrypt(&channel->encryption, buffer_view(&iv), cryptogram, data);
	buffer_free(&iv);
	return cipher_unpad(channel->encryption.cipher, data);
}

/* `command` is NULL for a response. `objects` may point into `mac`. */
static void put_mac(const struct sm_channel *channel, const struct apdu *command,
		    struct view objects, struct buffer *mac)
{
	struct buffer input = { 0 };

	buffer_put(&input, sm_counter(channel));
	if (command) {
		apdu_put_header(command, &input);
		cipher_pad(channel->mac.cipher, &input);
	}
	buffer_put(&input, objects);
	if (objects.size > 0 || !command) /* a lone header is padded once, not twice */
		cipher_pad(channel->mac.cipher, &input);
	tlv_put_header(mac, TAG_MAC, MAC_SIZE);
	cipher_mac(&channel->mac, buffer_view(&input), mac);
	buffer_free(&input);
}

/* Returns what follows them. */
static struct view take_objects(struct view field, uint8_t ins, uint32_t trailer,
				struct sm_objects *message)
{
	*message = (struct sm_objects){ 0 };
	tlv_take(&field, cryptogram_tag(ins), &message->cryptogram);
	tlv_take(&field, trailer, &message->trailer);
	return field;
}

static enum sm_fault verify(const struct sm_channel *channel, const struct apdu *command,
			    uint8_t ins, struct view field, struct sm_objects *message)
{
	struct view rest = take_objects(field, ins, command ? TAG_LE : TAG_STATUS, message);
	struct view mac = NO_BYTES;
	struct view due = NO_BYTES;
	struct buffer computed = { 0 };

	if (view_starts_with(field, BYTES((uint8_t)cryptogram_tag(ins ^ 1))))
		return SM_WRONG_OBJECT;
	if (!tlv_unwrap(rest, TAG_MAC, &mac))
		return rest.size == 0 ? SM_OBJECT_MISSING : SM_MALFORMED;
	put_mac(channel, command, view_head(field, field.size - rest.size), &computed);
	bool matches = tlv_unwrap(buffer_view(&computed), TAG_MAC, &due) && view_equal(mac, due);
	buffer_free(&computed);
	return matches ? SM_SOUND : SM_WRONG_MAC;
}

bool sm_has_mac(struct view field)
{
	struct view mac;

	return tlv_is_list(field) && tlv_find(field, TAG_MAC, &mac);
}

struct apdu sm_encrypt_command(const struct sm_channel *channel, const struct apdu *plain,
			       uint8_t padding, struct buffer *storage)
{
	struct apdu wrapped = *plain;

	wrapped.cla |= CLA_SECURE;
	buffer_truncate(storage, 0);
	put_cryptogram(channel, plain->ins, plain->data, padding, storage);
	if (plain->le > 0) {
		size_t width = plain->le > SHORT_LE_MAX ? 2 : 1;

		tlv_put_header(storage, TAG_LE, width);
		buffer_put_number(storage, plain->le, width);
	}
	wrapped.data = buffer_view(storage);
	return wrapped;
}

void sm_authenticate_command(const struct sm_channel *channel, struct apdu *wrapped,
			     struct buffer *storage)
{
	put_mac(channel, wrapped, buffer_view(storage), storage);
	wrapped->data = buffer_view(storage);
	wrapped->le = apdu_is_extended(wrapped) ? EXTENDED_LE_MAX : SHORT_LE_MAX;
}

struct apdu sm_wrap_command(struct sm_channel *channel, const struct apdu *plain,
			    struct buffer *storage)
{
	sm_move_counter(channel, 1);
	struct apdu wrapped = sm_encrypt_command(channel, plain, SM_PADDING, storage);
	sm_authenticate_command(channel, &wrapped, storage);
	return wrapped;
}

enum sm_fault sm_verify_command(const struct sm_channel *channel, const struct apdu *wrapped)
{
	struct sm_objects message;

	return verify(channel, wrapped, wrapped->ins, wrapped->data, &message);
}

enum sm_fault sm_decrypt_command(const struct sm_channel *channel, const struct apdu *wrapped,
				 struct apdu *plain, struct buffer *storage)
{
	struct sm_objects message;

	take_objects(wrapped->data, wrapped->ins, TAG_LE, &message);
	*plain = *wrapped;
	plain->cla &= (uint8_t)~CLA_SECURE;
	plain->le = 0;
	if (message.trailer.at && !apdu_read_le(message.trailer, &plain->le))
		return SM_MALFORMED;
	if (!decrypt(channel, wrapped->ins, message.cryptogram, storage))
		return SM_WRONG_CRYPTOGRAM;
	plain->data = buffer_view(storage);
	return SM_SOUND;
}

enum sm_fault sm_unwrap_command(struct sm_channel *channel, const struct apdu *wrapped,
				struct apdu *plain, struct buffer *storage)
{
	sm_move_counter(channel, 1);
	enum sm_fault fault = sm_verify_command(channel, wrapped);
	return fault == SM_SOUND ? sm_decrypt_command(channel, wrapped, plain, storage) : fault;
}

void sm_wrap_response(struct sm_channel *channel, uint8_t ins, struct view data, uint16_t status,
		      struct buffer *wrapped)
{
	sm_move_counter(channel, 1);
	buffer_truncate(wrapped, 0);
	put_cryptogram(channel, ins, data, SM_PADDING, wrapped);
	tlv_put_header(wrapped, TAG_STATUS, 2);
	buffer_put_number(wrapped, status, 2);
	put_mac(channel, NULL, buffer_view(wrapped), wrapped);
}

enum sm_fault sm_unwrap_response(struct sm_channel *channel, uint8_t ins, struct view wrapped,
				 struct buffer *data, uint16_t *status)
{
	struct sm_objects message;
	struct view nothing;

	sm_move_counter(channel, 1);
	enum sm_fault fault = verify(channel, NULL, ins, wrapped, &message);
	if (fault != SM_SOUND)
		return fault;
	if (!message.trailer.at)
		return SM_OBJECT_MISSING;
	if (message.trailer.size != 2 || !apdu_split_response(message.trailer, &nothing, status))
		return SM_MALFORMED;
	return decrypt(channel, ins, message.cryptogram, data) ? SM_SOUND : SM_WRONG_CRYPTOGRAM;
}
