/*
 * BSI's worked examples for EAC 2: both ends draw the published numbers, and reach the same keys.
 */
#include <string.h>

#include "base/tlv.h"
#include "examples.h"
#include "formats/cvc/cvc_key.h"
#include "formats/eac/agreement_key.h"
#include "formats/eac/oid.h"
#include "rig.h"
#include "suites.h"

static const char *const files[] = { "tr03110-eac2-ecdh", "tr03110-eac2-dh" };

struct script {
	struct view rest;
	struct view signature;
};

static void draw(void *self, uint8_t *bytes, size_t count)
{
	struct view part;

	ck_assert(view_take(&((struct script *)self)->rest, count, &part));
	memcpy(bytes, part.at, count);
}

/* The terminal takes it only if it verifies over the message that the terminal has formed. */
static void recall_signature(void *self, struct buffer *signature)
{
	buffer_put(signature, ((struct script *)self)->signature);
}

static struct view joined(struct view first, struct view second)
{
	return hex(framed(framed("", first, ""), second, ""));
}

static struct pace_example find_example(const char *file)
{
	int index = 0;

	while (!text_equal(pace_example(index).file, file))
		ck_assert_int_lt(++index, PACE_EXAMPLE_COUNT);
	return pace_example(index);
}

static struct cvc certificate(const char *file, const char *name)
{
	struct error error;
	struct cvc cvc;

	ck_assert_msg(cvc_parse(vector(file, name), &cvc, &error), "%s", error.text);
	return cvc;
}

static void trust_example_root(const char *file, struct trust_store *trust)
{
	struct cvc root = certificate(file, "cvca_certificate");
	struct cvc_key parts = cvc_key_parse(root.field[CVC_KEY]);
	struct known_key *point = &trust->points[TERMINAL_AUTHENTICATION][0];
	struct error error;

	known_key_free(point);
	point->key = cvc_key_load(&parts, NULL, &point->scheme, &error);
	ck_assert(point->key && key_name_set(&point->name, root.field[CVC_HOLDER]) &&
		  cvc_parse_date(root.field[CVC_EXPIRY], &point->expiry) &&
		  cvc_parse_date(root.field[CVC_EFFECTIVE], &trust->today));
	point->role = ROLE_CVCA;
	/* The published root is one for id-IS, although its chain is for id-AT. */
	point->type = TERMINAL_AUTHENTICATION;
}

static struct ca_choice become_example(const struct pace_example *example, struct chip *chip)
{
	struct agreement_key *key = &chip->data.ca_keys[0];
	struct ca2_offer offer;
	struct error error;

	ck_assert_msg(ca2_find_offer(vector(example->file, "ef_cardaccess"), &offer, &error), "%s",
		      error.text);
	chip->data.pace[0] = example->info;
	chip->passwords.pin = label_format("%s", example->password.text);
	trust_example_root(example->file, &chip->trust);
	group_free(key->group);
	key->group = agreement_parameters_decode(offer.domain);
	key->info = offer.info;
	buffer_set(&key->secret, vector(example->file, "ca_ic_private"));
	return (struct ca_choice){ offer.info, key->group, vector(example->file, "ca_ic_public"),
				   false };
}

static void assert_keys(const struct sm_channel *channel, const char *file, const char *prefix)
{
	assert_bytes(cipher_key_view(&channel->encryption),
		     vector(file, label_format("%sks_enc", prefix).text));
	assert_bytes(cipher_key_view(&channel->mac),
		     vector(file, label_format("%sks_mac", prefix).text));
}

static void run_pace(struct terminal *terminal, const struct pace_example *example)
{
	const struct password pin = { PASSWORD_PIN, example->password.text };
	struct cvc own = certificate(example->file, "terminal_certificate");
	struct view objects = NO_BYTES;
	struct view name = NO_BYTES;

	ck_assert_msg(terminal_select_pace(terminal, &example->info, PASSWORD_PIN, false,
					   own.field[CVC_CHAT]) &&
			      terminal->response.status == SW_OK &&
			      terminal_run_pace(terminal, &example->info, &pin),
		      "%s", terminal->error.text);
	ck_assert(tlv_unwrap(buffer_view(&terminal->response.data), TAG_DYNAMIC_DATA, &objects) &&
		  tlv_find(objects, PACE_TRUST_POINT, &name));
	assert_bytes(name, view_after(vector(example->file, "sm_ssc1_plain"), 2));
	assert_bytes(buffer_view(&terminal->chip_id), vector(example->file, "id_ic"));
	assert_keys(&terminal->channel, example->file, "");
}

static void run_eac2(struct terminal *terminal, const char *file, const struct ca_choice *choice)
{
	struct cvc dv = certificate(file, "dv_certificate");
	struct cvc own = certificate(file, "terminal_certificate");
	struct terminal_proof proof = { .dv = &dv, .terminal = &own };
	struct key *key =
		key_decode_private(vector(file, "terminal_private_key_der"), &terminal->error);
	struct key_pair ephemeral = { 0 };

	proof.key = key;
	ck_assert(key && oid_to_scheme(cvc_key_parse(own.field[CVC_KEY]).oid, &proof.scheme));
	ck_assert_msg(terminal_authentication2(terminal, &proof, choice->group, &ephemeral) &&
			      terminal_chip_authentication2(terminal, choice, &ephemeral),
		      "%s", terminal->error.text);
	assert_bytes(buffer_view(&ephemeral.element), vector(file, "ca_ifd_public"));
	assert_bytes(buffer_view(&terminal->ephemeral_key),
		     vector(file, "ca_ifd_public_compressed"));
	assert_bytes(buffer_view(&terminal->response.data),
		     hex(framed(framed("7C148108", vector(file, "ca_nonce"), "8208"),
				vector(file, "ca_token"), "")));
	key_pair_free(&ephemeral);
	key_free(key);
}

START_TEST(both_ends_repeat_the_worked_example)
{
	const char *file = files[_i];
	struct pace_example example = find_example(file);
	struct rig *rig = rig_open("esign");
	struct ca_choice choice = become_example(&example, rig->chip);
	struct script ours = { joined(example.terminal_randomness,
				      secret_as_drawn(choice.group,
						      vector(file, "ca_ifd_private"))),
			       vector(file, "ta_signature") };
	struct script theirs = { joined(example.chip_randomness,
					joined(vector(file, "ta_nonce"), vector(file, "ca_nonce"))),
				 NO_BYTES };
	const struct entropy terminal_entropy = { draw, &ours, recall_signature };
	const struct entropy chip_entropy = { draw, &theirs, NULL };
	struct terminal *terminal = &rig->sample.terminal;

	terminal->source = &terminal_entropy;
	rig->chip->entropy = &chip_entropy;
	run_pace(terminal, &example);
	run_eac2(terminal, file, &choice);
	assert_keys(&terminal->channel, file, "ca_");
	assert_keys(&rig->chip->session.channel, file, "ca_");
	ck_assert_uint_eq(ours.rest.size + theirs.rest.size, 0);
	terminal->source = rig->chip->entropy = &system_entropy;
}
END_TEST

void add_worked_example_tests(TCase *cases)
{
	add_data_test(cases, both_ends_repeat_the_worked_example, COUNT_OF(files));
}
