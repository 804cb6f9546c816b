/* The chip against the published dialogues, and the rules of TR-03110 that no case reaches. */
#include "base/tlv.h"
#include "chip/protocols/procedures.h"
#include "examples.h"
#include "rig.h"
#include "runner/interpreter/interpreter.h"
#include "suites.h"

static void expect(struct rig *rig, struct view command, struct view wanted)
{
	struct buffer response = { 0 };
	struct error error;

	ck_assert(link_exchange(&rig->link, command, NO_BYTES, &response, &error));
	assert_bytes(buffer_view(&response), wanted);
	buffer_free(&response);
}

static struct rig *rig_with_password(const char *text, struct view randomness)
{
	struct rig *rig = rig_open("demo");
	struct personalisation *data = &rig->chip->data;

	ck_assert(terminal_reset(&rig->sample.terminal));
	snprintf(data->mrz.information, sizeof(data->mrz.information), "%s", text);
	data->can = label_format("%s", text);
	rig->chip->entropy = scripted_entropy(randomness);
	return rig;
}

START_TEST(the_chip_follows_appendix_d)
{
	struct view challenge = vector(BAC_EXAMPLE, "rnd_ic");
	struct rig *rig = rig_with_password(
		vector_text(BAC_EXAMPLE, "mrz_information"),
		hex(framed(framed("", challenge, ""), vector(BAC_EXAMPLE, "k_ic"), "")));

	buffer_set(chip_lds_content(rig->chip, FILE_COM),
		   hex("60145F0104303130365F36063034303030305C026175"));
	expect(rig, hex("00A4040C07A0000002471001"), hex("9000"));
	expect(rig, hex("0084000008"), hex(framed("", challenge, "9000")));
	expect(rig, vector(BAC_EXAMPLE, "external_authenticate_command"),
	       vector(BAC_EXAMPLE, "external_authenticate_response"));
	for (int i = 1; i <= 3; i++)
		expect(rig, vector(BAC_EXAMPLE, label_format("sm%d_command", i).text),
		       vector(BAC_EXAMPLE, label_format("sm%d_response", i).text));
	expect(rig, vector(BAC_EXAMPLE, "sm3_command"), hex("6988"));
	ck_assert(!rig->chip->session.channel.open);
}
END_TEST

START_TEST(the_chip_follows_the_pace_examples)
{
	struct pace_example example = pace_example(_i);
	struct rig *rig = rig_with_password(example.password.text, example.chip_randomness);

	rig->chip->data.pace[0] = example.info;
	if (_i == CAM_EXAMPLE)
		buffer_set(&rig->chip->data.ca_keys[0].secret,
			   vector(example.file, "ic_static_private"));
	for (size_t i = 0; i < PACE_EXCHANGES; i++)
		expect(rig, hex(example.dialogue[i].command), hex(example.dialogue[i].response));
	assert_bytes(cipher_key_view(&rig->chip->session.channel.mac),
		     vector(example.file, "ks_mac"));
}
END_TEST

static void pass_case(struct rig *rig, const char *id)
{
	struct case_result result = { 0 };

	interpret_case(&rig->sample, rig_entry(rig, id)->commands, id, &result);
	ck_assert_msg(result.verdict == VERDICT_PASS, "%s: %s", id, result.reason);
	case_result_free(&result);
}

static uint16_t send(struct rig *rig, const char *command)
{
	struct apdu apdu;

	ck_assert(apdu_decode(hex(command), &apdu) &&
		  terminal_transmit(&rig->sample.terminal, &apdu, true));
	return rig->sample.terminal.response.status;
}

START_TEST(a_session_has_one_terminal_authentication)
{
	struct rig *rig = rig_open("demo");

	pass_case(rig, "ISO7816_K_1a");
	ck_assert_uint_eq(send(rig, "0084000008"), SW_OK);
	ck_assert_uint_eq(send(rig, "00820000 01 00"), SW_ACCESS_DENIED);
	ck_assert_uint_eq(send(rig, "00B0830001"), SW_OK);
	ck_assert(sample_chip_authentication(&rig->sample));
	ck_assert_uint_eq(send(rig, "00B0830001"), SW_ACCESS_DENIED);
}
END_TEST

START_TEST(terminal_authentication_needs_chip_authentication)
{
	struct rig *rig = rig_open("demo");

	pass_case(rig, "ISO7816_H_13");
	ck_assert_uint_eq(
		send(rig, framed("002281B6 11 830F", key_name_view(&rig->set.anchor.name), "")),
		SW_ACCESS_DENIED);
}
END_TEST

/* The root runs from 2026-01-01 to 2028-12-31. */
static const char *const history[][4] = {
	{ "ISO7816_J_11", "2026-01-01", "UTTESTCVCA00001", "" },
	{ "ISO7816_M_1", "2026-01-15", "UTTESTCVCA00001", "" },
	{ "ISO7816_M_2", "2026-02-02", "UTTESTCVCA00001", "" },
	{ "ISO7816_M_3", "2029-01-01", "DETEST_LINKDE007", "UTTESTCVCA00001" },
	{ "ISO7816_M_4", "2029-03-31", "DETESTCADE009", "DETEST_LINKDE008" },
	{ "ISO7816_M_5", "2029-05-31", "DETESTCADE011", "DETESTCADE009" },
	{ "ISO7816_N_1", "2029-07-31", "DETESTCADE013", "DETESTCADE011" },
};

START_TEST(the_date_and_trust_points_move_as_the_test_plan_assumes)
{
	struct rig *rig = rig_open("demo");
	const struct trust_store *trust = &rig->chip->trust;

	for (size_t i = 0; i < COUNT_OF(history); i++) {
		pass_case(rig, history[i][0]);
		assert_contains(date_label(trust->today).text, history[i][1]);
		assert_bytes(key_name_view(&trust->points[TERMINAL_INSPECTION][0].name),
			     view_of_text(history[i][2]));
		assert_bytes(key_name_view(&trust->points[TERMINAL_INSPECTION][1].name),
			     view_of_text(history[i][3]));
	}
}
END_TEST

START_TEST(random_commands_open_nothing_and_keep_the_channel)
{
	static const uint32_t headers[] = { 0x002281B6, 0x002281A4, 0x002241A6, 0x002241A4,
					    0x0022C1A4, 0x002A00BE, 0x00820000, 0x00840000,
					    0x10860000, 0x00860000, 0x00880000, 0x00A4020C,
					    0x00B10003, 0x00B00000 };
	struct rig *rig = rig_open("demo");
	struct terminal *terminal = &rig->sample.terminal;
	struct buffer data = { 0 };

	pass_case(rig, "ISO7816_L_9");
	for (int round = 0; round < 3000; round++) {
		uint32_t header = headers[seeded_number(COUNT_OF(headers))];

		buffer_truncate(&data, 0);
		entropy_put(&seeded_entropy, (size_t)seeded_number(4) * seeded_number(30), &data);
		if (seeded_number(2))
			tlv_wrap(&data, 0,
				 (uint8_t[]){ 0x54, 0x7C, 0x80, 0x83, 0x91 }[seeded_number(5)]);
		const struct apdu apdu = {
			(uint8_t)(header >> 24), (uint8_t)(header >> 16),      (uint16_t)header,
			buffer_view(&data),      seeded_number(3) * (size_t)8, false
		};
		ck_assert(terminal_transmit(terminal, &apdu, true));
		ck_assert_int_eq(terminal->response.protection, PROTECTION_VALID);
	}
	ck_assert_uint_eq(send(rig, "00B0830001"), SW_ACCESS_DENIED);
	buffer_free(&data);
}
END_TEST

static enum status count_calls(struct chip *chip, const struct request *request)
{
	uint8_t *calls = chip_application_state(chip, chip->current_application);

	if (!chip->context.in_application)
		return SW_CONDITIONS_NOT_MET;
	buffer_put_byte(request->reply, ++*calls);
	return SW_OK;
}

START_TEST(a_second_application_has_its_own_files_commands_and_state)
{
	static const struct file_row files[] = {
		{ .name = "EF.Open", .address = { 0x0101, 0x01 }, .access = READ_ALWAYS },
		{ .name = "EF.Shut", .address = { 0x0102, 0x02 }, .access = READ_AFTER_TA },
		{ 0 },
	};
	static const struct route routes[] = { { ANY_P1P2(0xCA), .handle = count_calls },
					       { .handle = NULL } };
	static const struct application second = { .aid = "F001",
						   .opened_by = &inspection_procedure,
						   .files = files,
						   .routes = routes,
						   .state_size = 1 };
	static const struct exchange dialogue[] = {
		{ "00CA000001", "6985" },
		{ "00A4040C02F001", "9000" },
		{ "00B0810002", "ABCD9000" },
		{ "00B0820002", "6982" },
		{ "00B0830002", "6A82" },
		{ "00CA000001", "019000" },
		{ "00A4040C07A0000002471001", "9000" },
		{ "00B0810002", "6982" },
		{ "00A4040C02F001", "9000" },
		{ "00CA000001", "029000" },
	};
	struct rig *rig = rig_open("demo");

	ck_assert(terminal_reset(&rig->sample.terminal));
	chip_install(rig->chip, &second);
	buffer_set(&chip_file(rig->chip, "EF.Open")->content, hex("ABCD"));
	buffer_set(&chip_file(rig->chip, "EF.Shut")->content, hex("EF01"));
	for (size_t i = 0; i < COUNT_OF(dialogue); i++)
		expect(rig, hex(dialogue[i].command), hex(dialogue[i].response));
}
END_TEST

void add_chip_tests(TCase *cases)
{
	add_data_test(cases, the_chip_follows_appendix_d, 1);
	add_data_test(cases, the_chip_follows_the_pace_examples, PACE_EXAMPLE_COUNT);
	add_test(cases, a_session_has_one_terminal_authentication, 1);
	add_test(cases, terminal_authentication_needs_chip_authentication, 1);
	add_test(cases, the_date_and_trust_points_move_as_the_test_plan_assumes, 1);
	add_test(cases, random_commands_open_nothing_and_keep_the_channel, 1);
	add_test(cases, a_second_application_has_its_own_files_commands_and_state, 1);
}
