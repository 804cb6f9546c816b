/* Our terminal and our chip, each with OpenPACE's libeac at the other end of the APDUs. */
#include "libeac.h"

#include <openssl/objects.h>

#include "base/tlv.h"
#include "formats/eac/oid.h"
#include "rig.h"
#include "suites.h"

static void give(int (*take)(const EAC_CTX *context, const BUF_MEM *bytes), const EAC_CTX *context,
		 struct view bytes)
{
	BUF_MEM *memory = to_libeac(bytes);

	ck_assert_int_eq(take(context, memory), 1);
	BUF_MEM_free(memory);
}

static const struct password can = { PASSWORD_CAN, "500540" };

/* libeac's end of a run. */
static struct {
	EAC_CTX *context;
	PACE_SEC *secret;
	struct view our_key;
} peer;

static struct view protocol_of(const struct pace_info *info)
{
	struct buffer object = { 0 };

	pace_info_put_oid(info, TAG_OID, &object);
	struct view oid = keep(view_after(buffer_view(&object), 2));
	buffer_free(&object);
	return oid;
}

static void start_peer(const struct pace_info *info)
{
	peer.context = EAC_CTX_new();
	peer.secret = PACE_SEC_new(can.text, 6, PACE_CAN);
	ck_assert(EAC_CTX_init_pace(peer.context, OBJ_txt2nid(oid_label(protocol_of(info)).text),
				    (int)info->parameters.value));
}

static void end_peer(void)
{
	PACE_SEC_clear_free(peer.secret);
	EAC_CTX_clear_free(peer.context);
}

static void take_our_key(struct view key)
{
	peer.our_key = keep(key);
	give(PACE_STEP3B_compute_shared_secret, peer.context, key);
	restore_leading_zeros(peer.context->pace_ctx->ka_ctx);
	ck_assert_int_eq(PACE_STEP3C_derive_keys(peer.context), 1);
}

static struct view peer_token(void)
{
	BUF_MEM *key = to_libeac(peer.our_key);
	struct view token =
		from_libeac(PACE_STEP3D_compute_authentication_token(peer.context, key));

	BUF_MEM_free(key);
	return token;
}

static void answer_as_chip(struct view command, struct buffer *response)
{
	struct tlv object = { 0 };
	struct view objects = NO_BYTES;
	struct apdu apdu;

	ck_assert(apdu_decode(command, &apdu));
	if (tlv_unwrap(apdu.data, TAG_DYNAMIC_DATA, &objects) && !tlv_next(&objects, &object))
		tlv_put(response, 0x80,
			from_libeac(PACE_STEP1_enc_nonce(peer.context, peer.secret)));
	if (object.tag == 0x81) {
		tlv_put(response, 0x82,
			from_libeac(PACE_STEP3A_generate_mapping_data(peer.context)));
		give(PACE_STEP3A_map_generator, peer.context, object.value);
	} else if (object.tag == 0x83) {
		tlv_put(response, 0x84,
			from_libeac(PACE_STEP3B_generate_ephemeral_key(peer.context)));
		take_our_key(object.value);
	} else if (object.tag == 0x85) {
		give(PACE_STEP3D_verify_authentication_token, peer.context, object.value);
		tlv_put(response, 0x86, peer_token());
	}
	if (response->size > 0)
		tlv_wrap(response, 0, TAG_DYNAMIC_DATA);
	buffer_put_number(response, SW_OK, 2);
}

static struct view ask_our_chip(struct rig *rig, struct apdu apdu)
{
	struct buffer command = { 0 };
	struct buffer response = { 0 };
	struct view data = NO_BYTES;
	struct error error;
	uint16_t status = 0;

	apdu_encode(&apdu, &command);
	ck_assert(link_exchange(&rig->link, buffer_view(&command), NO_BYTES, &response, &error) &&
		  apdu_split_response(buffer_view(&response), &data, &status));
	ck_assert_uint_eq(status, SW_OK);
	data = keep(data);
	buffer_free(&response);
	buffer_free(&command);
	return data;
}

/* Sends the object `tag`, or none for 0, and returns the chip's next one. */
static struct view round_with_our_chip(struct rig *rig, uint32_t tag, struct view value)
{
	struct buffer data = { 0 };
	struct view answer = NO_BYTES;

	if (tag)
		tlv_put(&data, tag, value);
	tlv_wrap(&data, 0, TAG_DYNAMIC_DATA);
	const struct apdu apdu = { .cla = tag == 0x85 ? 0 : CLA_CHAINED,
				   .ins = INS_GENERAL_AUTHENTICATE,
				   .data = buffer_view(&data),
				   .le = EXTENDED_LE_MAX };
	ck_assert(tlv_unwrap(ask_our_chip(rig, apdu), TAG_DYNAMIC_DATA, &answer) &&
		  tlv_unwrap(answer, tag ? tag + 1 : 0x80, &answer));
	buffer_free(&data);
	return answer;
}

static void run_as_terminal(struct rig *rig, const struct pace_info *info)
{
	const struct apdu set_at = { .ins = INS_MANAGE_ENVIRONMENT,
				     .p1p2 = SET_AT_FOR_PACE,
				     .data = hex(framed("800A", protocol_of(info), "830102")) };

	ask_our_chip(rig, set_at);
	BUF_MEM *nonce = to_libeac(round_with_our_chip(rig, 0, NO_BYTES));
	ck_assert_int_eq(PACE_STEP2_dec_nonce(peer.context, peer.secret, nonce), 1);
	BUF_MEM_free(nonce);
	give(PACE_STEP3A_map_generator, peer.context,
	     round_with_our_chip(rig, 0x81,
				 from_libeac(PACE_STEP3A_generate_mapping_data(peer.context))));
	take_our_key(round_with_our_chip(
		rig, 0x83, from_libeac(PACE_STEP3B_generate_ephemeral_key(peer.context))));
	give(PACE_STEP3D_verify_authentication_token, peer.context,
	     round_with_our_chip(rig, 0x85, peer_token()));
}

static void compare_response(struct sm_channel *channel, EAC_CTX *other)
{
	BUF_MEM *plain = to_libeac(hex("6101AA"));
	BUF_MEM *padded = NULL;
	struct buffer wrapped = { 0 };
	struct view cryptogram;

	ck_assert(EAC_CTX_set_encryption_ctx(other, EAC_ID_PACE) && EAC_increment_ssc(other));
	sm_wrap_response(channel, 0xB0, hex("6101AA"), 0x9000, &wrapped);
	ck_assert(tlv_find(buffer_view(&wrapped), 0x87, &cryptogram));
	padded = EAC_add_iso_pad(other, plain);
	assert_bytes(view_after(cryptogram, 1), from_libeac(EAC_encrypt(other, padded)));
	BUF_MEM_free(padded);
	BUF_MEM_free(plain);
	plain = to_libeac(view_head(buffer_view(&wrapped), wrapped.size - 10));
	padded = EAC_add_iso_pad(other, plain);
	assert_bytes(view_after(buffer_view(&wrapped), wrapped.size - 8),
		     from_libeac(EAC_authenticate(other, padded)));
	BUF_MEM_free(padded);
	BUF_MEM_free(plain);
	buffer_free(&wrapped);
}

static const uint32_t parameter_ids[] = { 0, 1, 2, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18 };

static struct pace_info generic_mapping(int index, enum cipher cipher)
{
	uint32_t id = parameter_ids[index];

	return (struct pace_info){ .elliptic = id >= 8,
				   .cipher = cipher,
				   .parameters = { true, id } };
}

START_TEST(our_terminal_agrees_with_libeac)
{
	struct terminal terminal;

	EAC_init();
	for (enum cipher cipher = CIPHER_3DES; cipher <= CIPHER_AES256; cipher++) {
		const struct pace_info info = generic_mapping(_i, cipher);

		start_peer(&info);
		terminal_init(&terminal, function_link(answer_as_chip), &seeded_entropy);
		ck_assert_msg(terminal_pace(&terminal, &info, &can, false), "%s",
			      terminal.error.text);
		compare_response(&terminal.channel, peer.context);
		terminal_free(&terminal);
		end_peer();
	}
}
END_TEST

/* Each cipher comes with another way for the chip to choose its key. */
START_TEST(our_chip_agrees_with_libeac)
{
	const uint64_t quirks[] = { 0, UINT64_C(1) << QUIRK_SHORT_EPHEMERAL_KEYS,
				    UINT64_C(1) << QUIRK_SHORT_SECRETS };
	struct rig *rig = rig_open("demo");

	EAC_init();
	for (enum cipher cipher = CIPHER_3DES; cipher <= CIPHER_AES256; cipher++) {
		const struct pace_info info = generic_mapping(_i, cipher);

		rig->chip->data.pace[0] = info;
		rig->chip->data.quirks = quirks[cipher % COUNT_OF(quirks)];
		ck_assert(terminal_reset(&rig->sample.terminal));
		start_peer(&info);
		run_as_terminal(rig, &info);
		compare_response(&rig->chip->session.channel, peer.context);
		end_peer();
	}
}
END_TEST

void add_pace_libeac_tests(TCase *cases)
{
	add_test(cases, our_terminal_agrees_with_libeac, COUNT_OF(parameter_ids));
	add_test(cases, our_chip_agrees_with_libeac, COUNT_OF(parameter_ids));
}
