/* For every step of every layer 7 case, a file that fails there. */
#include "base/tlv.h"
#include "rules/rule.h"
#include "suites.h"

/* Hex in which braces enclose a value and stand for its length. */
static struct view build(const char *text)
{
	struct buffer out = { 0 };
	struct buffer header = { 0 };
	size_t starts[8] = { 0 };
	size_t depth = 0;

	for (; *text; text++) {
		if (*text == '{') {
			starts[depth++] = out.size;
		} else if (*text == '}' && depth > 0) {
			buffer_truncate(&header, 0);
			tlv_put_header(&header, 0, out.size - starts[--depth]);
			buffer_insert(&out, starts[depth], view_after(buffer_view(&header), 1));
		} else if (*text != ' ') {
			buffer_put(&out, hex(label_format("%.2s", text++).text));
		}
	}
	struct view bytes = keep(buffer_view(&out));
	buffer_free(&header);
	buffer_free(&out);
	return bytes;
}

#define ID_TA "06{04007F0007020202}"
#define DG14(infos) "6E{31{" infos "}}"
#define ID_CA "06{04007F00070202030201}"

/* y^2 = x^3 + x + 1 over GF(23) has 28 points, and (5, 4) has the order 7. */
#define CURVE(p, a, b, base, order, cofactor)                                                      \
	"30{02{01} 30{06{2A8648CE3D0101} 02{" p "}} 30{04{" a "} 04{" b "}} 04{" base              \
	"} 02{" order "}" cofactor "}"
#define SOUND_CURVE CURVE("17", "01", "01", "040504", "07", "02{04}")
#define EC_KEY(curve, point, id)                                                                   \
	"30{06{04007F000702020102} 30{30{06{2A8648CE3D0201}" curve "} 03{00" point "}}" id "}"
// NOLINTNEXTLINE(bugprone-macro-parentheses): string literals are joined
#define WITH_KEY(infos) DG14(EC_KEY(SOUND_CURVE, "040D07", "") infos)
#define ON(curve) DG14(EC_KEY(curve, "040D07", ""))
#define DH_KEY(algorithm, numbers, value)                                                          \
	DG14("30{06{04007F000702020101} 30{30{06{" algorithm "} 30{" numbers "}} 03{00 02{" value  \
	     "}}}}")
#define PKCS3 "2A864886F70D010301"
#define WHOLE_DG14                                                                                 \
	DG14("30{" ID_TA "02{01} 30{04{0120} 04{1A}}} 30{" ID_CA                                   \
	     "02{01} 02{05}}" EC_KEY(SOUND_CURVE, "040D07", "02{05}"))
#define NAME "42{55545445535443564341}"
#define ZEROS "000000000000000000000000"

/* XX, TT and II become the tag, format type and identifier of DG3 or DG4. */
#define HEADER "A1{82{01} 87{0101} 88{TT}}"
#define BLOCK "5F2E{II 0102}"
#define GOOD "7F60{" HEADER BLOCK "}"
#define ONE(template) "XX{7F61{02{01}" template "}}"
#define SECOND(template) "XX{7F61{02{02}" GOOD template "}}"
#define FIELDS(fields) "7F60{A1{" fields "}" BLOCK "}"

enum {
	PASSES = 0,
	UNDECIDED = -1,
	ABSENT = -2
};

struct example {
	const char *id;
	int outcome; /* or the step that fails */
	const char *file;
};

static const struct example examples[] = {
	{ "LDS_E_2", PASSES, WITH_KEY("30{" ID_TA "02{02}} 30{" ID_TA "02{01}}") },
	{ "LDS_E_2", ABSENT, WITH_KEY("") },
	{ "LDS_E_2", ABSENT, "6E{31{" EC_KEY(SOUND_CURVE, "040D07", "") "} 0000}" },
	{ "LDS_E_2", 1, "6E{31{" EC_KEY(SOUND_CURVE, "040D07", "") "} 30{" ID_TA "02{01}}}" },
	{ "LDS_E_2", 1, WITH_KEY("30{06{2A03}}") },
	{ "LDS_E_2", 1, WITH_KEY("30{06{04007F00070202040202} 04{02}}") },
	{ "LDS_E_2", 1, "6E{3000}" },
	{ "LDS_E_2", 2, DG14("") },
	{ "LDS_E_2", 2, DG14("30{" ID_TA "02{01}}") },
	{ "LDS_E_5", PASSES, DG14("30{" ID_TA "02810101 30{04{0120}}}") },
	{ "LDS_E_4", PASSES, DG14("30{" ID_CA "02810101}") },
	{ "LDS_L_1", 1, "5F8001 00" },
	{ "LDS_L_1", 1, "7F66{1F00 00}" },
	{ "LDS_L_1", PASSES, "5F8101 00" },
	{ "LDS_E_2", 1, DG14("30{" ID_TA "02{02}}") },
	{ "LDS_E_2", 2, DG14("30{" ID_TA "02{01}} 30{06{04007F000702020201} 02{01}}") },
	{ "LDS_E_2", 2, WITH_KEY("30{06{04007F00070202020203} 02{01}}") },
	{ "LDS_E_2", UNDECIDED, "6E05 3100" },
	{ "LDS_E_5", PASSES, DG14("30{" ID_TA "02{01} 30{04{0120} 04{1A}}}") },
	{ "LDS_E_5", 1, DG14("30{" ID_TA "02{01} 04{0120}}") },
	{ "LDS_E_5", 1, DG14("30{" ID_TA "02{01} 30{}}") },
	{ "LDS_E_5", 1, DG14("30{" ID_TA "02{01} 30{04{20}}}") },
	{ "LDS_E_5", 1, DG14("30{" ID_TA "02{01} 30{04{0120} 04{1A} 0500}}") },
	{ "LDS_E_5", 2, DG14("30{" ID_TA "02{01}} 30{" ID_TA "02{01} 30{02{0120}}}") },
	{ "LDS_E_5", 3, DG14("30{" ID_TA "02{01} 30{04{0120} 02{1A}}}") },
	{ "LDS_E_5", 1, DG14("31{" ID_TA "02{01}}") },
	{ "LDS_E_5", 1, DG14("300E" ID_TA "02{01}") },
	{ "LDS_E_5", 1, DG14("30{" ID_TA "02{0001}}") },
	{ "LDS_E_5", ABSENT, DG14("30{" ID_TA "02{02}}") },
	{ "LDS_E_1", PASSES, DG14("") "00" },
	{ "LDS_E_1", 1, "6F{3100}" },
	{ "LDS_E_1", 2, "6E80 3100 0000" },
	{ "LDS_E_1", 3, "6E03 3100" },
	{ "LDS_E_3", PASSES, ON(SOUND_CURVE) },
	{ "LDS_E_3", 1, DG14(EC_KEY(SOUND_CURVE, "040D07", "04{01}")) },
	{ "LDS_E_3", 1, DG14("30{06{04007F000702020102} 30{30{06{2A8648CE3D0201}}}}") },
	{ "LDS_E_3", 2, DG14(EC_KEY(SOUND_CURVE, "040D07", "02{01}")) },
	{ "LDS_E_3", 3, DH_KEY("2A8648CE3E0201", "02{17} 02{05}", "08") },
	{ "LDS_E_3", 4, ON("06{2B2403030208010107}") },
	{ "LDS_E_3", 4, ON(CURVE("02", "01", "01", "040001", "07", "02{01}")) },
	{ "LDS_E_3", 4, ON(CURVE("97", "01", "01", "040504", "07", "02{04}")) },
	{ "LDS_E_3", 4, ON(CURVE("17", "18", "01", "040504", "07", "02{04}")) },
	{ "LDS_E_3", 4, ON(CURVE("17", "01", "18", "040504", "07", "02{04}")) },
	{ "LDS_E_3", 4, ON(CURVE("17", "14", "02", "040202", "07", "02{04}")) },
	{ "LDS_E_3", 4, ON(CURVE("17", "01", "01", "040505", "07", "02{04}")) },
	{ "LDS_E_3", 4, ON(CURVE("17", "01", "01", "041C04", "07", "02{04}")) },
	{ "LDS_E_3", 4, ON(CURVE("17", "01", "01", "040504", "07", "")) },
	{ "LDS_E_3", 4, ON(CURVE("17", "01", "01", "040504", "00", "02{04}")) },
	{ "LDS_E_3", 4, ON(CURVE("17", "01", "01", "040504", "17", "02{01}")) },
	{ "LDS_E_3", 4, ON(CURVE("17", "01", "01", "040504", "07", "02{07}")) },
	{ "LDS_E_3", 4, ON(CURVE("17", "01", "01", "040504", "07", "02{04} 0500")) },
	{ "LDS_E_3", 4,
	  ON("30{02{01} 30{06{2A8648CE3D0101} 02{17} 0500} 30{04{01} 04{01}} 04{040504} 02{07} "
	     "02{04}}") },
	{ "LDS_E_3", 4,
	  ON("30{02{01} 30{06{2A8648CE3D0101} 02{17}} 30{04{01} 04{01} 02{01}} 04{040504} 02{07} "
	     "02{04}}") },
	{ "LDS_E_3", PASSES,
	  ON("30{02810101 30{06{2A8648CE3D0101} 02{17}} 30{04{01} 04{01} 03{00AA}} 04{040504} "
	     "02{07} 02{04}}") },
	{ "LDS_E_3", 5, DG14(EC_KEY(SOUND_CURVE, "040D08", "")) },
	{ "LDS_E_3", 5, DG14(EC_KEY(SOUND_CURVE, "040D1E", "")) },
	{ "LDS_E_3", 5, DG14(EC_KEY(SOUND_CURVE, "020D", "")) },
	{ "LDS_E_3", PASSES, DH_KEY(PKCS3, "02{17} 02{05} 02{05}", "08") },
	{ "LDS_E_3", 4, DH_KEY(PKCS3, "02{17} 02{17}", "08") },
	{ "LDS_E_3", 4, DH_KEY(PKCS3, "02{17} 02{00}", "08") },
	{ "LDS_E_3", 4, DH_KEY(PKCS3, "02{17} 02{05} 02{06}", "08") },
	{ "LDS_E_3", 4, DH_KEY(PKCS3, "02{17} 02{05} 02{00}", "08") },
	{ "LDS_E_3", 5, DH_KEY(PKCS3, "02{17} 02{05}", "17") },
	{ "LDS_E_3", 5, DH_KEY(PKCS3, "02{17} 02{05}", "00") },
	{ "LDS_E_3", 5, DH_KEY(PKCS3, "02{00FB} 02{06}", "88") },
	{ "LDS_E_3", 2, DG14("") },
	{ "LDS_E_3", 1, "6E{3000}" },
	{ "LDS_E_3", 1, "6E{31{" EC_KEY(SOUND_CURVE, "040D07", "") "} 0500}" },
	{ "LDS_E_4", PASSES, DG14("30{" ID_CA "02{01}}") },
	{ "LDS_E_4", 1, DG14("30{" ID_CA "02{01} 0500}") },
	{ "LDS_E_4", 2,
	  DG14("30{" ID_CA "02{01} 02{05}}" EC_KEY(SOUND_CURVE, "040D07", "02{05}")) },
	{ "LDS_E_4", ABSENT, DG14("30{" ID_CA "02{02}} 30{06{04007F00070202030202} 02{01}}") },
	{ "LDS_F_1", PASSES, NAME NAME ZEROS },
	{ "LDS_F_1", PASSES,
	  "42{41414141414141414141414141414141} 42{41414141414141414141414141414141}" },
	{ "LDS_F_1", 1, NAME NAME ZEROS "00" },
	{ "LDS_F_1", 2, ZEROS ZEROS ZEROS },
	{ "LDS_F_1", 2, NAME NAME NAME },
	{ "LDS_F_1", 3, NAME "43{55545445535443564341}" ZEROS },
	{ "LDS_F_1", 4, "42{4141414141414141414141414141414141} 0000000000" ZEROS },
	{ "LDS_F_1", 4, "4200 00000000000000000000" ZEROS ZEROS },
	{ "LDS_F_1", 4, NAME "4200 00000000000000000000" ZEROS },
	{ "LDS_F_1", 5, NAME ZEROS "000000000000000000000001" },
	{ "LDS_F_1", 5, NAME NAME "FFFFFFFFFFFFFFFFFFFFFFFF" },
	{ "LDS_L_1", PASSES, "47{8421E0} 7F66{02{03E8} 02{03E8}} 0000" },
	{ "LDS_L_1", 1, "47{8421E0} 7F6609 02{03E8}" },
	{ "LDS_L_1", 1, "" },
	{ "LDS_L_1", 1, "47{8421E0} 78{06092B}" },
	{ "LDS_L_1", PASSES, "47{8421E0} FFFF" },
	{ "LDS_L_2", PASSES, "47{8421E0} 7F66{}" },
	{ "LDS_L_2", 1, "47{8421E0}" },
	{ "LDS_L_3", PASSES, "7F66{02{00FFFF} 02{03E8}}" },
	{ "LDS_L_3", 1, "7F66{02{03E8}}" },
	{ "LDS_L_3", 1, "7F66{02{03E8} 02{00}}" },
	{ "LDS_L_3", 1, "7F66{02{03E8} 02{FFFF}}" },
	{ "LDS_L_4", PASSES, "47{842180}" },
	{ "LDS_L_4", 1, "47{84A160}" },
	{ "LDS_L_4", 1, "47{84}" },
	{ "LDS_G_8", 4, ONE(FIELDS("82{01} 87{0101} 88{0009}")) },
	{ "LDS_G_9", PASSES, ONE(FIELDS("82{16} 87{0101} 88{0007}")) },
	{ "LDS_G_9", 1, ONE(FIELDS("87{0101} 88{0007}")) },
	{ "LDS_G_9", 4, ONE(FIELDS("82{19} 87{0101} 88{0007}")) },
	{ "LDS_H_8", PASSES, ONE(FIELDS("87{0101} 88{000B}")) },
	{ "LDS_H_9", ABSENT, ONE(FIELDS("87{0101} 88{0009}")) },
	{ "LDS_H_9", 4, ONE(FIELDS("82{09} 87{0101} 88{0009}")) },
};

/* For both LDS_G and LDS_H. */
static const struct example biometric_examples[] = {
	{ "1", 1, "75{7F61{02{01}" GOOD "}}" },
	{ "1", 1, "" },
	{ "2", 1, "XX80 7F61{02{00}} 0000" },
	{ "2", 2, ONE(GOOD) "00" },
	{ "2", 2, "XX07 7F61{02{00}}" },
	{ "3", 1, "XX{7F62{02{01}" GOOD "}}" },
	{ "3", 2, "XX{7F6185 0000000000}" },
	{ "3", 3, "XX{7F61{02{01}" GOOD "} 53{AA}}" },
	{ "3", 3, "XX{7F6104 02{00}}" },
	{ "3", PASSES, "XX{7F61{02{00}} 53{AA}}" },
	{ "4", 1, "XX{7F61{" GOOD "}}" },
	{ "4", 2, "XX{7F61{0280}}" },
	{ "4", 3, ONE(GOOD GOOD) },
	{ "4", 3, "XX{7F61{020500}}" },
	{ "5", 1, SECOND("7F62{" HEADER BLOCK "}") },
	{ "5", 2, SECOND("7F6080" HEADER BLOCK) },
	{ "5", 3, SECOND("7F607F" HEADER BLOCK) },
	{ "5", 3, SECOND("7F6015" HEADER BLOCK) },
	{ "5", 3, ONE("7F60{" HEADER BLOCK GOOD "}") },
	{ "5", ABSENT, "XX{7F61{02{00}}}" },
	{ "6", 1, SECOND("7F60{A2{87{0101}}" BLOCK "}") },
	{ "6", 2, SECOND("7F60{A180 87{0101}" BLOCK "}") },
	{ "6", 3, SECOND("7F60{A103 87{0101}" BLOCK "}") },
	{ "6", 3, SECOND("7F60{A1{87{0101}} 88{TT}" BLOCK "}") },
	{ "6", 3, SECOND("7F60{A1{87{0101}" BLOCK "}}") },
	{ "6", 3, SECOND("7F60{A1{87{0101}} 80{0101}" BLOCK "}") },
	{ "7", 1, SECOND(FIELDS("87{0101} 87{FF}")) },
	{ "7", 1, SECOND(FIELDS("88{TT}")) },
	{ "7", 2, SECOND(FIELDS("8780 0101")) },
	{ "7", 3, SECOND(FIELDS("87{01}")) },
	{ "7", 4, ONE(FIELDS("87{001B}")) },
	{ "7", 4, SECOND(FIELDS("87{0000}")) },
	{ "7", UNDECIDED, SECOND(FIELDS("87{001B}")) },
	{ "7", UNDECIDED, SECOND("7F60{A2{87{0101}}" BLOCK "}") },
	{ "8", 1, SECOND(FIELDS("87{0101}")) },
	{ "8", 2, SECOND(FIELDS("8880 0007")) },
	{ "8", 3, SECOND(FIELDS("88{000007}")) },
	{ "8", 4, ONE(FIELDS("87{0101} 88{0008}")) },
	{ "8", UNDECIDED, SECOND(FIELDS("87{0101} 88{7777}")) },
	{ "9", 2, SECOND(FIELDS("8280 01")) },
	{ "9", 3, SECOND(FIELDS("82{0001}")) },
	{ "9", 4, SECOND(FIELDS("82{03}")) },
	{ "10", 1, SECOND("7F60{" HEADER "5F2F{II}}") },
	{ "10", 1, SECOND("7F60{" HEADER "}") },
	{ "10", 1, SECOND("7F60{" HEADER "04{AA}" BLOCK "}") },
	{ "10", 1, SECOND("7F60{" HEADER HEADER BLOCK "}") },
	{ "10", 3, SECOND("7F60{" HEADER "7F2E{8100}" BLOCK "}") },
	{ "10", 2, SECOND("7F60{" HEADER "5F2E80 II}") },
	{ "10", 3, SECOND("7F60{" HEADER "5F2E05 II}") },
	{ "10", 3, SECOND("7F60{" HEADER "5F2E04 II 0000}") },
	{ "10", PASSES, SECOND("7F60{" HEADER "7F2E{8100}}") },
	{ "11", 1, SECOND("7F60{" HEADER "5F2E{46414300}}") },
	{ "11", UNDECIDED, SECOND("7F60{" HEADER "7F2E{8100}}") },
};

static const struct rule *rule_named(const char *id)
{
	size_t index = 0;

	while (rule_at(index) && !text_equal(rule_at(index)->info.id, id))
		index++;
	ck_assert_ptr_nonnull(rule_at(index));
	return rule_at(index);
}

static struct view build_for(const struct rule *rule, const char *text)
{
	bool finger = rule->file == FILE_DG3;
	struct buffer filled = { 0 };

	for (; *text; text++) {
		if (*text == 'X' || *text == 'T' || *text == 'I') {
			const char *const values[][2] = { { "76", "63" },
							  { "0009", "0007" },
							  { "49495200", "46495200" } };

			buffer_put(
				&filled,
				view_of_text(values[(*text == 'T') + 2 * (*text == 'I')][finger]));
			text++;
		} else {
			buffer_put_byte(&filled, (uint8_t)*text);
		}
	}
	buffer_put_byte(&filled, 0);
	struct view bytes = build((const char *)filled.at);
	buffer_free(&filled);
	return bytes;
}

static void check_outcome(const struct rule *rule, const struct rule_input *input, int outcome)
{
	static const enum verdict others[] = { VERDICT_PASS, VERDICT_INCONCLUSIVE,
					       VERDICT_NOT_APPLICABLE };
	struct case_result result = { 0 };

	rule_apply(rule, input, &result);
	ck_assert_msg(result.verdict == (outcome > 0 ? VERDICT_FAIL : others[-outcome]),
		      "%s on %s: %s, %s", rule->info.id, label_hex(input->content).text,
		      verdict_name(result.verdict), result.reason ? result.reason : "");
	if (outcome > 0)
		assert_contains(result.reason, label_format(": step %d (", outcome).text);
	for (size_t i = 0; outcome == PASSES && i < result.pass_count; i++)
		ck_assert_uint_eq(result.passes[i].step_count, rule->info.steps);
	case_result_free(&result);
}

static void check_example(const char *id, const char *file, int outcome)
{
	const struct rule *rule = rule_named(id);
	const struct rule_input input = { .file = rule->file,
					  .content = build_for(rule, file),
					  .declared = &(struct features){ .has[FEATURE_CA_KAT] =
										  true } };

	check_outcome(rule, &input, outcome);
}

START_TEST(a_file_gets_its_verdict)
{
	check_example(examples[_i].id, examples[_i].file, examples[_i].outcome);
}
END_TEST

START_TEST(a_biometric_file_gets_its_verdict)
{
	const struct example *example = &biometric_examples[_i];

	for (const char *unit = "GH"; *unit; unit++) {
		struct label id = label_format("LDS_%c_%s", *unit, example->id);

		check_example(id.text, example->file, example->outcome);
		check_example(id.text, SECOND(GOOD), PASSES);
	}
}
END_TEST

START_TEST(infos_without_version_1_are_a_finding)
{
	const struct rule_input input = {
		.file = FILE_DG14,
		.content = build(_i ? DG14("30{" ID_CA "02{02}}")
				    : DG14("30{" ID_CA "02{02}} 30{" ID_CA "02{01}}")),
	};
	struct case_result result = { 0 };

	rule_apply(rule_named("LDS_E_4"), &input, &result);
	ck_assert_uint_eq(result.control_count, (size_t)_i);
	case_result_free(&result);
}
END_TEST

START_TEST(a_missing_key_fails_one_case_only)
{
	const struct features both = { .has = { [FEATURE_CA_KAT] = true, [FEATURE_TA] = true } };
	const struct rule_input input = { .file = FILE_DG14,
					  .content = build(DG14("")),
					  .declared = &both };

	check_outcome(rule_named("LDS_E_2"), &input, 2);
	check_outcome(rule_named("LDS_E_3"), &input, UNDECIDED);
}
END_TEST

START_TEST(atr_info_must_be_selectable)
{
	const struct rule_input inputs[] = {
		{ .atr_access = { 0x9000, 0x9000 } },
		{ .atr_access = { 0x6A82, 0 } },
		{ .atr_access = { 0x9000, 0x6982 } },
	};

	check_outcome(rule_named("LDS_L_5"), &inputs[_i], _i);
}
END_TEST

START_TEST(any_damage_gets_some_verdict)
{
	for (size_t i = 0; rule_at(i); i++) {
		const struct rule *rule = rule_at(i);
		struct view sound =
			build_for(rule, rule->file == FILE_DG14 ? WHOLE_DG14 : SECOND(GOOD));

		for (int round = 0; round < 300; round++) {
			struct case_result result = { 0 };
			struct buffer file = { 0 };

			buffer_put(&file,
				   view_head(sound,
					     sound.size - seeded_number(2) *
								  (size_t)seeded_number(
									  (uint32_t)sound.size)));
			file.at[seeded_number((uint32_t)file.size)] = (uint8_t)seeded_number(256);
			rule_apply(rule,
				   &(struct rule_input){ .file = rule->file,
							 .content = buffer_view(&file) },
				   &result);
			ck_assert_int_ne(result.verdict, VERDICT_NOT_RUN);
			ck_assert(result.verdict == VERDICT_PASS || result.reason);
			case_result_free(&result);
			buffer_free(&file);
		}
	}
}
END_TEST

void add_rule_tests(TCase *cases)
{
	add_test(cases, a_file_gets_its_verdict, COUNT_OF(examples));
	add_test(cases, a_biometric_file_gets_its_verdict, COUNT_OF(biometric_examples));
	add_test(cases, infos_without_version_1_are_a_finding, 2);
	add_test(cases, a_missing_key_fails_one_case_only, 1);
	add_test(cases, atr_info_must_be_selectable, 3);
	add_test(cases, any_damage_gets_some_verdict, 1);
}
