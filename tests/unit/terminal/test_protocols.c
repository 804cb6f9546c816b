/* The terminal against the published dialogues. */
#include "base/tlv.h"
#include "examples.h"
#include "formats/cvc/cvc.h"
#include "formats/cvc/cvc_key.h"
#include "suites.h"
#include "terminal/protocols.h"

static struct terminal terminal;

static const char *bac_hex(const char *name)
{
	return framed("", vector(BAC_EXAMPLE, name), "");
}

static bool run_bac(const struct exchange *script, size_t count)
{
	struct mrz mrz = { .number = "L898902C<3", .information = "L898902C<369080619406236" };
	struct view randomness = hex(framed(bac_hex("rnd_ifd"), vector(BAC_EXAMPLE, "k_ifd"), ""));

	terminal_init(&terminal, scripted_link(script, count), scripted_entropy(randomness));
	return terminal_bac(&terminal, &mrz);
}

START_TEST(bac_and_3des_follow_appendix_d)
{
	const struct exchange script[] = {
		{ "0084000008", framed("", vector(BAC_EXAMPLE, "rnd_ic"), "9000") },
		{ bac_hex("external_authenticate_command"),
		  bac_hex("external_authenticate_response") },
		{ bac_hex("sm1_command"), bac_hex("sm1_response") },
		{ bac_hex("sm2_command"), bac_hex("sm2_response") },
		{ bac_hex("sm3_command"), bac_hex("sm3_response") },
	};
	struct apdu apdu;

	ck_assert(run_bac(script, COUNT_OF(script)));
	assert_bytes(cipher_key_view(&terminal.channel.encryption), vector(BAC_EXAMPLE, "ks_enc"));
	assert_bytes(sm_counter(&terminal.channel), vector(BAC_EXAMPLE, "ssc"));
	for (int i = 1; i <= 3; i++) {
		ck_assert(apdu_decode(
			vector(BAC_EXAMPLE, label_format("sm%d_plain_command", i).text), &apdu));
		ck_assert(terminal_command(&terminal, "the command", &apdu));
		assert_bytes(hex(framed("", buffer_view(&terminal.response.data), "9000")),
			     vector(BAC_EXAMPLE, label_format("sm%d_plain_response", i).text));
	}
}
END_TEST

START_TEST(bac_refuses_a_reflected_cryptogram)
{
	const struct exchange script[] = {
		{ NULL, framed("", vector(BAC_EXAMPLE, "rnd_ic"), "9000") },
		{ NULL, framed(bac_hex("e_ifd"), vector(BAC_EXAMPLE, "m_ifd"), "9000") },
	};

	ck_assert(!run_bac(script, COUNT_OF(script)));
	ck_assert(terminal.failure == FAILURE_WRONG_ANSWER && !terminal.channel.open);
}
END_TEST

static bool run_pace(const struct pace_example *example)
{
	terminal_init(&terminal, scripted_link(example->dialogue, PACE_EXCHANGES),
		      scripted_entropy(example->terminal_randomness));
	return terminal_pace(&terminal, &example->info, &example->password, false);
}

START_TEST(pace_follows_the_examples)
{
	struct pace_example example = pace_example(_i);

	ck_assert_msg(run_pace(&example), "%s", terminal.error.text);
	assert_bytes(cipher_key_view(&terminal.channel.encryption), vector(example.file, "ks_enc"));
	assert_bytes(cipher_key_view(&terminal.channel.mac), vector(example.file, "ks_mac"));
}
END_TEST

/* The example's key, another on its curve, and the example's under another id. */
START_TEST(the_proof_of_the_mapping_fits_only_its_key)
{
	struct pace_example example = pace_example(CAM_EXAMPLE);
	struct buffer set = { 0 };
	struct security_infos infos;
	struct error error;

	ck_assert(run_pace(&example));
	assert_bytes(buffer_view(&terminal.mapping_proof), vector(example.file, "ca_data"));
	tlv_put(&set, TAG_SET, vector(example.file, "chip_authentication_public_key_info"));
	ck_assert(security_infos_parse(FILE_CARD_SECURITY, buffer_view(&set), &infos, &error));
	struct ca_key_info *key = &infos.ca_keys[0];
	if (_i == 1)
		key->public_key = hex(framed(
			framed("", view_head(key->public_key, key->public_key.size - 65), ""),
			vector(example.file, "map_ifd_public"), ""));
	key->id.value += _i == 2;
	ck_assert(terminal_check_mapping_proof(&terminal, &example.info, &infos) == (_i == 0));
	buffer_free(&set);
}
END_TEST

START_TEST(the_mapping_needs_its_proof)
{
	struct pace_example example = pace_example(CAM_EXAMPLE);

	example.dialogue[4].response =
		framed("7C0A 8608", vector(example.file, "token_ic"), "9000");
	ck_assert(!run_pace(&example));
	assert_contains(terminal.error.text, "chip authentication data 8A");
}
END_TEST

START_TEST(pace_refuses_a_wrong_token_and_a_reflected_key)
{
	struct pace_example example = pace_example(0);

	if (_i)
		example.dialogue[3].response =
			framed("7C43 8441", vector(example.file, "ifd_public"), "9000");
	else
		example.dialogue[4].response =
			framed("7C0A 8608", vector(example.file, "token_ifd"), "9000");
	ck_assert(!run_pace(&example));
	ck_assert(terminal.failure == FAILURE_WRONG_ANSWER && !terminal.channel.open);
}
END_TEST

/* The examples are for version 2, which agrees the same secret and then adds a nonce to it. */
static void run_chip_authentication(const struct pace_example *example)
{
	const struct exchange accept[] = { { NULL, "9000" } };
	struct group *group = group_from_name(named_group_by_id(example->info.parameters.value));
	const struct ca_choice choice = { .info.cipher = CIPHER_3DES,
					  .group = group,
					  .chip_key = vector(example->file, "ca_ic_public"),
					  .by_set_kat = true };
	struct cipher_key key;

	sm_close(&terminal.channel);
	terminal.link = scripted_link(accept, 1);
	terminal.source =
		scripted_entropy(secret_as_drawn(group, vector(example->file, "ca_ifd_private")));
	ck_assert(terminal_chip_authentication(&terminal, &choice));
	cipher_derive_key(CIPHER_3DES, vector(example->file, "ca_shared_secret"), KEY_FOR_MAC,
			  &key);
	assert_bytes(cipher_key_view(&terminal.channel.mac), cipher_key_view(&key));
	group_free(group);
}

static struct key *verify_chain(const char *file, struct scheme *scheme)
{
	static const char *const chain[] = { "cvca_certificate", "dv_certificate",
					     "terminal_certificate" };
	struct key *issuer = NULL;
	struct error error;
	struct cvc cvc;

	for (size_t i = 0; i < COUNT_OF(chain); i++) {
		ck_assert(cvc_parse(vector(file, chain[i]), &cvc, &error));
		struct cvc_key parts = cvc_key_parse(cvc.field[CVC_KEY]);
		struct key *key =
			cvc_key_load(&parts, issuer ? key_curve(issuer) : NULL, scheme, &error);
		ck_assert_msg(key != NULL, "%s", error.text);
		ck_assert(
			signature_verify(issuer ? issuer : key, *scheme, cvc.body, cvc.signature));
		key_free(issuer);
		issuer = key;
	}
	return issuer;
}

START_TEST(terminal_authentication_follows_the_worked_examples)
{
	struct pace_example example = pace_example(2 + _i);
	struct buffer message = { 0 };
	struct buffer ours = { 0 };
	struct scheme scheme;
	struct error error;
	struct key *certified = verify_chain(example.file, &scheme);
	struct key *key =
		key_decode_private(vector(example.file, "terminal_private_key_der"), &error);

	ck_assert(run_pace(&example));
	run_chip_authentication(&example);
	terminal_put_ta_message(&terminal, NO_BYTES, vector(example.file, "ta_nonce"), &message);
	assert_bytes(buffer_view(&message), vector(example.file, "ta_signed_data"));
	ck_assert(signature_verify(certified, scheme, buffer_view(&message),
				   vector(example.file, "ta_signature")));
	ck_assert(key && terminal_sign(&terminal, key, scheme, buffer_view(&message), &ours));
	ck_assert(signature_verify(certified, scheme, buffer_view(&message), buffer_view(&ours)));
	if (scheme.kind == SIGNATURE_RSA)
		assert_bytes(buffer_view(&ours), vector(example.file, "ta_signature"));
	buffer_free(&ours);
	buffer_free(&message);
	key_free(key);
	key_free(certified);
}
END_TEST

void add_protocol_tests(TCase *cases)
{
	add_data_test(cases, bac_and_3des_follow_appendix_d, 1);
	add_data_test(cases, bac_refuses_a_reflected_cryptogram, 1);
	add_data_test(cases, pace_follows_the_examples, PACE_EXAMPLE_COUNT);
	add_data_test(cases, the_proof_of_the_mapping_fits_only_its_key, 3);
	add_data_test(cases, the_mapping_needs_its_proof, 1);
	add_data_test(cases, pace_refuses_a_wrong_token_and_a_reflected_key, 2);
	add_data_test(cases, terminal_authentication_follows_the_worked_examples, 2);
}
