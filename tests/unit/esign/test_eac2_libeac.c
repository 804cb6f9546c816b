/* EAC 2 with OpenPACE's libeac at the other end. test_pace_libeac.c has it as the chip in PACE. */
#include "libeac.h"

#include <openssl/objects.h>
#include <string.h>

#include "base/tlv.h"
#include "formats/eac/oid.h"
#include "rig.h"
#include "suites.h"
#include "terminal/commands.h"

static const struct {
	const char *root, *dv, *terminal, *key;
	enum password_kind password;
	enum secret secret;
	enum s_type libeac_kind;
	uint32_t parameters; /* these two for Chip Authentication */
	enum cipher cipher;
} runs[] = {
#define SET_01 "S_ST_CVCA_CERT_01", "S_DV_CERT_01", "S_ST_CERT_01", "S_ST_KEY_01"
#define SET_02 "S_AT_CVCA_CERT_02", "S_DV_CERT_02", "S_AT_CERT_02", "S_AT_KEY_02"
	{ SET_01, PASSWORD_CAN, SECRET_CAN, PACE_CAN, 13, CIPHER_AES128 },
	{ SET_01, PASSWORD_PIN, SECRET_PIN, PACE_PIN, 12, CIPHER_3DES },
	{ SET_01, PASSWORD_PUK, SECRET_PUK, PACE_PUK, 1, CIPHER_AES192 },
	{ SET_02, PASSWORD_PIN, SECRET_PIN, PACE_PIN, 16, CIPHER_AES256 },
	{ SET_02, PASSWORD_PIN, SECRET_PIN, PACE_PIN, 2, CIPHER_3DES },
};

/* libeac's end, and the memory that it has been lent. */
static struct {
	EAC_CTX *context;
	struct view chip_id;
	struct view announced_key;
	BUF_MEM *lent[16];
	size_t lent_count;
} peer;

static const BUF_MEM *lend(struct view bytes)
{
	ck_assert_uint_lt(peer.lent_count, COUNT_OF(peer.lent));
	return peer.lent[peer.lent_count++] = to_libeac(bytes);
}

static struct ca_info ca_info_of(int run)
{
	return (struct ca_info){ runs[run].parameters >= 8, runs[run].cipher, { false, 0 } };
}

static struct view ca_protocol(int run)
{
	const struct ca_info info = ca_info_of(run);
	struct buffer object = { 0 };

	ca_info_put_oid(&info, TAG_MECHANISM, &object);
	struct view kept = keep(buffer_view(&object));
	buffer_free(&object);
	return kept;
}

static void start_peer(int run, struct view private_key, const struct buffer *certificate)
{
	EAC_init();
	peer.context = EAC_CTX_new();
	peer.context->tr_version = EAC_TR_VERSION_2_02;
	ck_assert(EAC_CTX_init_ca(peer.context,
				  OBJ_txt2nid(oid_label(view_after(ca_protocol(run), 2)).text),
				  (int)runs[run].parameters));
	ck_assert(EAC_CTX_init_ta(peer.context, private_key.at, private_key.size, certificate->at,
				  certificate->size));
	TA_disable_checks(peer.context); /* of dates against today's */
}

static void end_peer(const struct sm_channel *ours)
{
	const KA_CTX *theirs = peer.context->ca_ctx->ka_ctx;
	struct view mac = cipher_key_view(&ours->mac);

	ck_assert_uint_eq(theirs->k_mac->length, mac.size);
	for (size_t i = 0; i < mac.size; i++) { /* it leaves the parity bits of 3DES alone */
		ck_assert_uint_eq((uint8_t)theirs->k_mac->data[i] >> 1, mac.at[i] >> 1);
		ck_assert_uint_eq((uint8_t)theirs->k_enc->data[i] >> 1,
				  ours->encryption.bytes[i] >> 1);
	}
	while (peer.lent_count > 0)
		BUF_MEM_free(peer.lent[--peer.lent_count]);
	EAC_CTX_clear_free(peer.context);
}

/* libeac drops the leading zeros of a compressed point, where TR-03110-3, A.2.2.3 keeps them. */
static struct view widened(struct view compressed, size_t width)
{
	struct buffer bytes = { 0 };

	buffer_extend(&bytes, width - compressed.size);
	buffer_put(&bytes, compressed);
	struct view kept = keep(buffer_view(&bytes));
	buffer_free(&bytes);
	return kept;
}

static void agree(struct view theirs)
{
	ck_assert_int_eq(CA_STEP4_compute_shared_secret(peer.context, lend(theirs)), 1);
	restore_leading_zeros(peer.context->ca_ctx->ka_ctx);
}

static void authenticate_as_chip(struct view theirs, struct buffer *response)
{
	BUF_MEM *nonce = NULL;
	BUF_MEM *token = NULL;

	assert_bytes(peer.announced_key,
		     widened(from_libeac(EAC_Comp(peer.context, EAC_ID_CA, lend(theirs))),
			     peer.announced_key.size));
	agree(theirs);
	ck_assert_int_eq(CA_STEP5_derive_keys(peer.context, lend(theirs), &nonce, &token), 1);
	tlv_put(response, 0x81, from_libeac(nonce));
	tlv_put(response, 0x82, from_libeac(token));
	tlv_wrap(response, 0, 0x7C);
}

static void answer_as_chip(struct view command, struct buffer *response)
{
	struct buffer certificate = { 0 };
	struct view value;
	struct apdu apdu;

	ck_assert(apdu_decode(command, &apdu));
	if (apdu.ins == 0x2A) {
		tlv_put(&certificate, TAG_CV_CERTIFICATE, apdu.data);
		ck_assert_int_eq(
			TA_STEP2_import_certificate(peer.context, certificate.at, certificate.size),
			1);
	} else if (apdu.ins == 0x22 && tlv_find(apdu.data, 0x91, &value)) {
		peer.announced_key = keep(value);
	} else if (apdu.ins == 0x84) {
		buffer_put(response, from_libeac(TA_STEP4_get_nonce(peer.context)));
	} else if (apdu.ins == 0x82) {
		ck_assert_int_eq(TA_STEP6_verify(peer.context, lend(peer.announced_key),
						 lend(peer.chip_id), NULL, lend(apdu.data)),
				 1);
	} else if (apdu.ins == 0x86) {
		ck_assert(tlv_unwrap(apdu.data, 0x7C, &value) && tlv_unwrap(value, 0x80, &value));
		authenticate_as_chip(value, response);
	}
	buffer_put_number(response, SW_OK, 2);
	buffer_free(&certificate);
}

START_TEST(our_terminal_agrees_with_libeac)
{
	const struct certset *set = &rig_open("esign")->set;
	const struct set_key *key = certset_key(set, runs[_i].key);
	const struct terminal_proof proof = { &certset_certificate(set, runs[_i].dv)->cvc,
					      &certset_certificate(set, runs[_i].terminal)->cvc,
					      key->private_key, key->scheme };
	struct group *group = group_from_name(named_group_by_id(runs[_i].parameters));
	struct key_pair ephemeral = { 0 };
	struct terminal terminal;

	start_peer(_i, NO_BYTES, &certset_certificate(set, runs[_i].root)->file);
	from_libeac(TA_STEP3_generate_ephemeral_key(peer.context)); /* serves as its static key */
	const struct ca_choice choice = { ca_info_of(_i), group,
					  from_libeac(CA_STEP2_get_eph_pubkey(peer.context)),
					  false };
	terminal_init(&terminal, function_link(answer_as_chip), &seeded_entropy);
	entropy_put(&seeded_entropy, 32, &terminal.chip_id);
	peer.chip_id = buffer_view(&terminal.chip_id);
	ck_assert_msg(terminal_authentication2(&terminal, &proof, group, &ephemeral) &&
			      terminal_chip_authentication2(&terminal, &choice, &ephemeral),
		      "%s", terminal.error.text);
	end_peer(&terminal.channel);
	terminal_free(&terminal);
	key_pair_free(&ephemeral);
	group_free(group);
}
END_TEST

/* Our terminal only carries the commands, under the keys that libeac has derived. */
static struct view ask(struct terminal *terminal, struct apdu apdu)
{
	ck_assert_msg(terminal_command(terminal, "a command", &apdu), "%s", terminal->error.text);
	return keep(buffer_view(&terminal->response.data));
}

static struct view object(uint32_t tag, struct view value)
{
	struct buffer bytes = { 0 };

	tlv_put(&bytes, tag, value);
	struct view kept = keep(buffer_view(&bytes));
	buffer_free(&bytes);
	return kept;
}

static struct view joined(struct view first, struct view second)
{
	return hex(framed(framed("", first, ""), second, ""));
}

static struct view authenticate(struct terminal *terminal, uint8_t cla, struct view objects,
				uint32_t wanted)
{
	struct view answer = ask(terminal, (struct apdu){ cla, 0x86, 0, object(0x7C, objects),
							  EXTENDED_LE_MAX, false });

	ck_assert(tlv_unwrap(answer, 0x7C, &answer) && tlv_find(answer, wanted, &answer));
	return answer;
}

static void pace_as_terminal(struct terminal *terminal, int run, const char *digits,
			     struct view chat)
{
	PACE_SEC *secret = PACE_SEC_new(digits, strlen(digits), runs[run].libeac_kind);
	EAC_CTX *context = peer.context;

	ck_assert(EAC_CTX_init_pace(context, OBJ_txt2nid("0.4.0.127.0.7.2.2.4.2.2"), 13));
	ask(terminal,
	    (struct apdu){ .ins = 0x22,
			   .p1p2 = 0xC1A4,
			   .data = hex(framed(label_format("800A04007F0007020204020283010%d",
							   runs[run].password)
						      .text,
					      object(0x7F4C, chat), "")) });
	ck_assert(PACE_STEP2_dec_nonce(context, secret,
				       lend(authenticate(terminal, 0x10, NO_BYTES, 0x80))));
	struct view ours = from_libeac(PACE_STEP3A_generate_mapping_data(context));
	ck_assert(PACE_STEP3A_map_generator(
		context, lend(authenticate(terminal, 0x10, object(0x81, ours), 0x82))));
	ours = from_libeac(PACE_STEP3B_generate_ephemeral_key(context));
	const BUF_MEM *theirs = lend(authenticate(terminal, 0x10, object(0x83, ours), 0x84));
	ck_assert(PACE_STEP3B_compute_shared_secret(context, theirs) &&
		  PACE_STEP3C_derive_keys(context));
	ours = from_libeac(PACE_STEP3D_compute_authentication_token(context, theirs));
	ck_assert_int_eq(
		PACE_STEP3D_verify_authentication_token(
			context, lend(authenticate(terminal, 0, object(0x85, ours), 0x86))),
		1);
	peer.chip_id = widened(from_libeac(EAC_Comp(context, EAC_ID_PACE, theirs)), 32);
	terminal->channel = (struct sm_channel){
		true, { CIPHER_AES128, { 0 } }, { CIPHER_AES128, { 0 } }, { 0 }
	};
	memcpy(terminal->channel.encryption.bytes, context->pace_ctx->ka_ctx->k_enc->data, 16);
	memcpy(terminal->channel.mac.bytes, context->pace_ctx->ka_ctx->k_mac->data, 16);
	PACE_SEC_clear_free(secret);
}

static void prove_as_terminal(struct terminal *terminal, const struct cvc *const chain[2],
			      const struct group *group)
{
	struct view compressed =
		widened(from_libeac(TA_STEP3_generate_ephemeral_key(peer.context)),
			group_is_curve(group) ? (group_bits(group) + 7) / 8 : hash_size(HASH_SHA1));
	struct view selection =
		joined(hex("800A04007F00070202020203"),
		       joined(object(0x83, chain[1]->field[CVC_HOLDER]), object(0x91, compressed)));

	for (size_t i = 0; i < 2; i++) {
		ask(terminal,
		    (struct apdu){ .ins = 0x22,
				   .p1p2 = 0x81B6,
				   .data = object(0x83, chain[i]->field[CVC_AUTHORITY]) });
		ask(terminal,
		    (struct apdu){ .ins = 0x2A, .p1p2 = 0x00BE, .data = chain[i]->content });
	}
	ask(terminal, (struct apdu){ .ins = 0x22, .p1p2 = 0x81A4, .data = selection });
	ck_assert(TA_STEP4_set_nonce(peer.context,
				     lend(ask(terminal, (struct apdu){ .ins = 0x84, .le = 8 }))));
	ask(terminal,
	    (struct apdu){ .ins = 0x82,
			   .data = from_libeac(TA_STEP5_sign(peer.context, lend(compressed),
							     lend(peer.chip_id), NULL)) });
}

/* Returns the public key. */
static struct view renew_static_key(struct agreement_key *key, int run)
{
	struct key_pair pair = { 0 };

	group_free(key->group);
	key->group = group_from_name(named_group_by_id(runs[run].parameters));
	key->info = ca_info_of(run);
	ck_assert(group_generate(key->group, &seeded_entropy, &pair));
	buffer_set(&key->secret, buffer_view(&pair.secret));
	struct view element = keep(buffer_view(&pair.element));
	key_pair_free(&pair);
	return element;
}

START_TEST(our_card_agrees_with_libeac)
{
	struct rig *rig = rig_open("esign");
	struct terminal *terminal = &rig->sample.terminal;
	const struct set_certificate *own = certset_certificate(&rig->set, runs[_i].terminal);
	const struct cvc *const chain[2] = { &certset_certificate(&rig->set, runs[_i].dv)->cvc,
					     &own->cvc };
	struct view static_key = renew_static_key(&rig->chip->data.ca_keys[0], _i);
	struct buffer private_key = { 0 };
	struct view objects = NO_BYTES;
	struct view token = NO_BYTES;

	key_encode_private(certset_key(&rig->set, runs[_i].key)->private_key, &private_key);
	start_peer(_i, buffer_view(&private_key),
		   &certset_certificate(&rig->set, runs[_i].root)->file);
	CA_disable_passive_authentication(peer.context);
	pace_as_terminal(terminal, _i, rig->ics.esign.secrets[runs[_i].secret].text,
			 own->cvc.field[CVC_CHAT]);
	prove_as_terminal(terminal, chain, rig->chip->data.ca_keys[0].group);
	ask(terminal, (struct apdu){ .ins = 0x22, .p1p2 = 0x41A4, .data = ca_protocol(_i) });
	struct view nonce = authenticate(
		terminal, 0, object(0x80, from_libeac(CA_STEP2_get_eph_pubkey(peer.context))),
		0x81);
	ck_assert(tlv_unwrap(buffer_view(&terminal->response.data), 0x7C, &objects) &&
		  tlv_find(objects, 0x82, &token));
	agree(static_key);
	ck_assert_int_eq(CA_STEP6_derive_keys(peer.context, lend(nonce), lend(token)), 1);
	end_peer(&rig->chip->session.channel);
	buffer_free(&private_key);
}
END_TEST

void add_eac2_libeac_tests(TCase *cases)
{
	add_test(cases, our_terminal_agrees_with_libeac, COUNT_OF(runs));
	add_test(cases, our_card_agrees_with_libeac, COUNT_OF(runs));
}
