/* What the 24 cases take for granted: the card's guards, and the terminal's. */
#include "rig.h"
#include "runner/ledger/ledger_guard.h"
#include "runner/sample/gap.h"
#include "suites.h"

static const struct gap by_can = { PASSWORD_CAN, "S_DV_CERT_01", "S_ST_CERT_01" };
static const struct gap by_pin = { PASSWORD_PIN, "S_DV_CERT_01", "S_ST_CERT_01" };

static struct rig *open_card(void)
{
	static struct ledger_guard guard;
	struct rig *rig = rig_open("esign");

	guard.sample = &rig->sample;
	rig->sample.card.guard = &guard;
	rig->sample.card.may_change = true;
	card_recall_secrets(&rig->sample.card, rig->ics.esign.secrets);
	return rig;
}

static uint16_t status_of(struct terminal *terminal, const char *command)
{
	struct apdu apdu;

	ck_assert(apdu_decode(hex(command), &apdu) && terminal_ask(terminal, command, &apdu));
	return terminal->response.status;
}

static uint16_t try_password(struct rig *rig, enum password_kind kind, const char *digits)
{
	struct terminal *terminal = &rig->sample.terminal;

	ck_assert(terminal_select_pace(terminal, &rig->sample.pace, kind, false, NO_BYTES));
	terminal_run_pace(terminal, &rig->sample.pace, &(struct password){ kind, digits });
	return terminal->response.status;
}

START_TEST(the_eid_pin_is_suspended_resumed_and_blocked)
{
	struct rig *rig = open_card();
	const char *pin = rig->ics.esign.secrets[SECRET_PIN].text;
	const char *can = rig->ics.esign.secrets[SECRET_CAN].text;

	ck_assert_uint_eq(try_password(rig, PASSWORD_PIN, "000000"), 0x63C2);
	ck_assert_uint_eq(try_password(rig, PASSWORD_PIN, "000000"), 0x63C1);
	ck_assert_uint_eq(try_password(rig, PASSWORD_PIN, pin), 0x6985);
	ck_assert_uint_eq(try_password(rig, PASSWORD_CAN, can), 0x9000);
	ck_assert_uint_eq(try_password(rig, PASSWORD_PIN, _i ? pin : "000000"),
			  _i ? 0x9000 : 0x63C0);
	ck_assert(terminal_reset(&rig->sample.terminal));
	ck_assert_uint_eq(try_password(rig, PASSWORD_PIN, pin), _i ? 0x9000 : 0x6983);
}
END_TEST

/* PACE asks for a lesser CHAT, for all that the certificate has, or for another type. */
START_TEST(rights_come_from_the_effective_chat)
{
	static const char *const asked[] = { "S_ST_CERT_01a", "S_ST_CERT_01", "S_AT_CERT_02" };
	struct rig *rig = open_card();
	struct sample *sample = &rig->sample;
	struct terminal *terminal = &sample->terminal;
	const struct set_key *key = certset_key(&rig->set, "S_ST_KEY_01");
	const struct terminal_proof proof = { &certset_certificate(&rig->set, by_pin.dv)->cvc,
					      &certset_certificate(&rig->set, by_pin.terminal)->cvc,
					      key->private_key, key->scheme };
	const struct password pin = { PASSWORD_PIN, sample->card.secrets[SECRET_PIN].text };
	struct key_pair ephemeral = { 0 };

	ck_assert(gap_perform(sample, &by_can) && terminal_reset(terminal));
	const struct ca_choice choice = { sample->card.offer.info, sample->card.ca_group,
					  sample->card.ca_key, false };
	ck_assert(gap_select_password(sample, &(struct gap){ PASSWORD_PIN, NULL, asked[_i] }) &&
		  terminal_run_pace(terminal, &sample->pace, &pin));
	ck_assert_uint_eq(status_of(terminal, "00B09D0001"), 0x6982); /* EF.CardSecurity */
	ck_assert(terminal_authentication2(terminal, &proof, choice.group, &ephemeral) == (_i < 2));
	ck_assert(terminal_select_by_name(terminal, "eSign", ESIGN_APPLICATION_ID));
	ck_assert_uint_eq(status_of(terminal, "0024018106313233343536"), 0x6982);
	ck_assert(terminal_chip_authentication2(terminal, &choice, &ephemeral) == (_i < 2));
	ck_assert_uint_eq(status_of(terminal, "0024018106313233343536"), _i == 1 ? 0x9000 : 0x6982);
	key_pair_free(&ephemeral);
}
END_TEST

/* A clone without the key, a forged file, and an EF.CardAccess that is not what was signed. */
START_TEST(a_card_that_is_not_genuine_is_not_opened)
{
	static const char *const messages[] = { "does not fit the key in EF.CardSecurity",
						"EF.CardSecurity does not verify",
						"does not sign what EF.CardAccess says" };
	struct rig *rig = open_card();
	struct buffer *const spoilt[] = { &rig->chip->data.ca_keys[0].secret,
					  chip_lds_content(rig->chip, FILE_CARD_SECURITY),
					  &rig->sample.files[FILE_CARD_ACCESS] };

	spoilt[_i]->at[spoilt[_i]->size - 1] ^= 1;
	ck_assert(!gap_perform(&rig->sample, &by_can));
	assert_contains(rig->sample.terminal.error.text, messages[_i]);
}
END_TEST

START_TEST(the_eid_pin_needs_leave)
{
	struct rig *rig = open_card();
	size_t apdus = rig->link.apdus;

	rig->sample.card.may_change = false;
	ck_assert(!gap_perform(&rig->sample, &by_pin));
	ck_assert_uint_eq(rig->link.apdus, apdus);
}
END_TEST

static struct sm_channel card_channel;

static void answer_in_object_87(struct view command, struct buffer *response)
{
	struct buffer storage = { 0 };
	struct apdu wrapped;
	struct apdu plain;

	ck_assert(apdu_decode(command, &wrapped));
	ck_assert_int_eq(sm_unwrap_command(&card_channel, &wrapped, &plain, &storage), SM_SOUND);
	sm_wrap_response(&card_channel, INS_SELECT, hex("7F4900"), SW_OK, response);
	buffer_put_number(response, SW_OK, 2);
	buffer_free(&storage);
}

START_TEST(a_key_in_object_87_is_a_remark_but_only_for_a_signature_card)
{
	const struct apdu apdu = { .ins = INS_GENERATE_KEY_PAIR, .le = SHORT_LE_MAX };
	struct terminal *terminal = &rig_open(_i ? "esign" : "demo")->sample.terminal;

	terminal->link = function_link(answer_in_object_87);
	sm_open(&terminal->channel, CIPHER_AES128, hex("01"), NO_BYTES);
	card_channel = terminal->channel;
	for (int round = 0; round < 2; round++) {
		ck_assert(terminal_transmit(terminal, &apdu, true));
		ck_assert_int_eq(terminal->response.protection,
				 _i ? PROTECTION_VALID : PROTECTION_BROKEN);
		assert_bytes(buffer_view(&terminal->response.data), hex(_i ? "7F4900" : ""));
	}
	ck_assert((*terminal->remark.text != '\0') == _i);
}
END_TEST

START_TEST(the_digest_info_is_that_of_pkcs1)
{
	const struct esign_profile profile = { .algorithm.scheme.hash = HASH_SHA256,
					       .takes_digest_info = true };
	const uint8_t digest[32] = { 1 };
	struct buffer input = { 0 };

	esign_put_input(&profile, VIEW_OF(digest), &input);
	assert_bytes(buffer_view(&input), /* RFC 8017, 9.2 */
		     hex(framed("3031300D060960864801650304020105000420", VIEW_OF(digest), "")));
	buffer_free(&input);
}
END_TEST

void add_card_tests(TCase *cases)
{
	add_test(cases, the_eid_pin_is_suspended_resumed_and_blocked, 2);
	add_test(cases, rights_come_from_the_effective_chat, 3);
	add_test(cases, a_card_that_is_not_genuine_is_not_opened, 3);
	add_test(cases, the_eid_pin_needs_leave, 1);
	add_test(cases, a_key_in_object_87_is_a_remark_but_only_for_a_signature_card, 2);
	add_test(cases, the_digest_info_is_that_of_pkcs1, 1);
}
