/*
 * Secure messaging, in both directions. The input is a protected data field: once as it is, once
 * with the right MAC behind it, as a chip that knows the keys could send it.
 */
#include <stdlib.h>

#include "base/tlv.h"
#include "formats/iso7816/sm.h"
#include "fuzz.h"

enum {
	TAG_MAC = 0x8E
};

static void append_mac(struct sm_channel channel, const struct apdu *command, struct buffer *field)
{
	struct buffer input = { 0 };

	channel.counter[sm_counter(&channel).size - 1]++;
	buffer_put(&input, sm_counter(&channel));
	if (command) {
		apdu_put_header(command, &input);
		cipher_pad(channel.mac.cipher, &input);
	}
	buffer_put(&input, buffer_view(field));
	if (field->size > 0 || !command)
		cipher_pad(channel.mac.cipher, &input);
	tlv_put_header(field, TAG_MAC, MAC_SIZE);
	cipher_mac(&channel.mac, buffer_view(&input), field);
	buffer_free(&input);
}

static enum sm_fault unwrap(struct sm_channel channel, const struct apdu *command, uint8_t ins,
			    struct view field)
{
	uint8_t *copy = fuzz_exact_copy(field);
	struct buffer data = { 0 };
	struct apdu wrapped = command ? *command : (struct apdu){ 0 };
	struct apdu plain;
	uint16_t status = 0;

	wrapped.data = (struct view){ copy, field.size };
	enum sm_fault fault =
		command ? sm_unwrap_command(&channel, &wrapped, &plain, &data)
			: sm_unwrap_response(&channel, ins, wrapped.data, &data, &status);
	fuzz_require(data.size <= field.size, "decryption makes nothing larger");
	buffer_free(&data);
	free(copy);
	return fault;
}

static void check_round_trip(const struct sm_channel *channel, uint8_t ins, struct view input)
{
	struct sm_channel chip = *channel;
	struct sm_channel terminal = *channel;
	struct buffer wrapped = { 0 };
	struct buffer data = { 0 };
	uint16_t status = 0;

	sm_wrap_response(&chip, ins, input, (uint16_t)input.size, &wrapped);
	enum sm_fault fault =
		sm_unwrap_response(&terminal, ins, buffer_view(&wrapped), &data, &status);
	fuzz_require(fault == SM_SOUND && status == (uint16_t)input.size &&
			     view_equal(buffer_view(&data), input),
		     "what is wrapped unwraps");
	buffer_free(&data);
	buffer_free(&wrapped);
}

static void try_cipher(enum cipher cipher, struct view input)
{
	bool is_odd = view_starts_with(input, BYTES(0x85));
	const struct apdu command = { .cla = CLA_SECURE,
				      .ins = is_odd ? INS_READ_BINARY_ODD : INS_READ_BINARY };
	const struct apdu *const directions[] = { NULL, &command };
	struct sm_channel channel;
	struct buffer field = { 0 };

	sm_open(&channel, cipher, view_of_text("a shared secret"), NO_BYTES);
	for (size_t i = 0; i < COUNT_OF(directions); i++) {
		fuzz_require(unwrap(channel, directions[i], command.ins, input) != SM_SOUND,
			     "nothing is sound without the key");
		buffer_set(&field, input);
		append_mac(channel, directions[i], &field);
		unwrap(channel, directions[i], command.ins, buffer_view(&field));
	}
	check_round_trip(&channel, command.ins, input);
	buffer_free(&field);
}

void fuzz_sm(struct view input)
{
	try_cipher(CIPHER_3DES, input);
	try_cipher(CIPHER_AES128, input);
}
