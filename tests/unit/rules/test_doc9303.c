/* The data cases of Doc 9303, on files that are written here and on those of simulated chips. */
#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "base/tlv.h"
#include "chip/faults/fault.h"
#include "formats/lds/image.h"
#include "rig.h"
#include "rules/defects.h"
#include "rules/doc9303/units.h"
#include "rules/document.h"
#include "suites.h"

static bool is_data_case(const struct rule *rule)
{
	return text_equal(rule->info.standard, DOC9303_STANDARD);
}

static const char *short_id(const struct rule *rule)
{
	return rule->info.id + strlen("DOC9303_LDS_");
}

/* The cases that do not simply pass or not apply: "B_7" fails, "B_7?" is open, "B_7!" finds. */
static struct label outcomes(const struct document *document, const char *pattern)
{
	static const char *const marks[VERDICT_COUNT] = {
		[VERDICT_PASS] = "!", [VERDICT_INCONCLUSIVE] = "?", [VERDICT_FAIL] = ""
	};
	struct label list = { "" };

	for (size_t i = 0; rule_at(i); i++) {
		const struct rule *rule = rule_at(i);
		struct case_result result = { .info = &rule->info };

		if (!is_data_case(rule) || !text_matches(short_id(rule), pattern, PATTERN_SHELL))
			continue;
		document_judge(document, rule, &result);
		if (result.verdict > VERDICT_PASS || result.control_count > 0)
			list = label_format("%s%s%s%s", list.text, *list.text ? " " : "",
					    short_id(rule), marks[result.verdict]);
		case_result_free(&result);
	}
	return list;
}

static void give(struct document *document, enum lds_file file, struct view content)
{
	document->files[file] = (struct document_file){ .state = FILE_GIVEN, .content = content };
}

static struct view object(uint32_t tag, struct view value)
{
	struct buffer out = { 0 };

	tlv_put(&out, tag, value);
	struct view bytes = keep(buffer_view(&out));
	buffer_free(&out);
	return bytes;
}

#define TD3_NAME "PPUTOERIKSSON<<ANNA<MARIA<<<<<<<<<<<<<<<<<<<"
#define TD3_DATA "L898902C36UTO7408122F1204159ZE184226B<<<<<10"
#define TD1_DATA "7408122F1204159UTO<<<<<<<<<<<"
#define TD1_NAME "ERIKSSON<<ANNA<MARIA<<<<<<<<<<"
#define TD2_NAME "ERIKSSON<<ANNA<MARIA<<<<<<<<<<<"

static const struct {
	const char *mrz, *outcomes;
} zones[] = {
	/* The specimens of Doc 9303-4, 9303-5 and 9303-6. */
	{ TD3_NAME TD3_DATA, "" },
	{ "I<UTOD231458907<<<<<<<<<<<<<<<" TD1_DATA "6" TD1_NAME, "" },
	{ "I<UTO" TD2_NAME "D231458907UTO7408122F1204159<<<<<<<6", "" },
	/* Long document numbers; the first two are those of Doc 9303-11, D.2. */
	{ "I<UTOD23145890<7349<<<<<<<<<<<3407127M9507122UTO<<<<<<<<<<<2STEVENSON<<PETER<JOHN<<<<<<<"
	  "<<",
	  "" },
	{ "I<UTOSTEVENSON<<PETER<JOHN<<<<<<<<<<D23145890<UTO3407127M95071227349<<<8", "" },
	{ "I<UTOD23145890<12345678901230<" TD1_DATA "8" TD1_NAME, "" },
	{ "I<UTOD23145890<7349<OPTIONAL<<" TD1_DATA "2" TD1_NAME, "" },
	{ "I<UTOD23145890<7348<<<<<<<<<<<" TD1_DATA "3" TD1_NAME, "B_7" },
	{ "I<UTOD23145890<<<<<<<<<<<<<<<<" TD1_DATA "7" TD1_NAME, "B_7" },
	{ "I<UTOD23145890<123456789012342" TD1_DATA "6" TD1_NAME, "B_7" },
	{ TD3_NAME "L898902C3<UTO7408122F1204159ZE184226B<<<<<18", "B_7" },
	/* Document codes. */
	{ "P<UTOERIKSSON<<ANNA<MARIA<<<<<<<<<<<<<<<<<<<" TD3_DATA, "" },
	{ "PAUTOERIKSSON<<ANNA<MARIA<<<<<<<<<<<<<<<<<<<" TD3_DATA, "B_4!" },
	{ "P<UTOERIKSSON<<ANNA<MARIA<<<<<<<<<<<<<<<<<<<"
	  "L898902C36UTO7408122F3801013ZE184226B<<<<<16",
	  "B_4!" },
	{ "I<UTOERIKSSON<<ANNA<MARIA<<<<<<<<<<<<<<<<<<<" TD3_DATA, "B_4" },
	{ "ACUTOD231458907<<<<<<<<<<<<<<<" TD1_DATA "6" TD1_NAME, "" },
	{ "C1UTOD231458907<<<<<<<<<<<<<<<" TD1_DATA "6" TD1_NAME, "" },
	{ "AIUTOD231458907<<<<<<<<<<<<<<<" TD1_DATA "6" TD1_NAME, "B_4" },
	{ "IVUTOD231458907<<<<<<<<<<<<<<<" TD1_DATA "6" TD1_NAME, "B_4" },
	{ "AIUTO" TD2_NAME "D231458907UTO7408122F1204159<<<<<<<6", "" },
	{ "ACUTO" TD2_NAME "D231458907UTO7408122F1204159<<<<<<<6", "B_4" },
	/* States. */
	{ "PPD<<ERIKSSON<<ANNA<MARIA<<<<<<<<<<<<<<<<<<<"
	  "L898902C36XXA7408122F1204159ZE184226B<<<<<10",
	  "" },
	{ "PPUNOERIKSSON<<ANNA<MARIA<<<<<<<<<<<<<<<<<<<"
	  "L898902C36GBN7408122F1204159ZE184226B<<<<<10",
	  "" },
	{ "PPXXAERIKSSON<<ANNA<MARIA<<<<<<<<<<<<<<<<<<<" TD3_DATA, "B_5" },
	{ TD3_NAME "L898902C36DE<7408122F1204159ZE184226B<<<<<10", "B_8" },
	{ TD3_NAME "L898902C36<<<7408122F1204159ZE184226B<<<<<10", "B_8" },
	{ "PRUTOERIKSSON<<ANNA<MARIA<<<<<<<<<<<<<<<<<<<"
	  "L898902C36<<<7408122F1204159ZE184226B<<<<<10",
	  "" },
	{ "P<UTOERIKSSON<<ANNA<MARIA<<<<<<<<<<<<<<<<<<<"
	  "L898902C36<<<7408122F1204159ZE184226B<<<<<10",
	  "B_8!" },
	{ "I<UTO" TD2_NAME "D231458907<<<7408122F1204159<<<<<<<6", "B_8" },
	/* Names. */
	{ "PPUTOSATRIYA<SUDARPA<<<<<<<<<<<<<<<<<<<<<<<<" TD3_DATA, "" },
	{ "PPUTONILAVADHANANANDA<<CHAYAPA<DEJTHAMRONG<K" TD3_DATA, "" },
	{ "PPUTO<<ANNA<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<" TD3_DATA, "B_6" },
	{ "PPUTOERIKSSON<<<ANNA<<<<<<<<<<<<<<<<<<<<<<<<" TD3_DATA, "B_6" },
	{ "PPUTOERIKSSON<<ANNA<<MARIA<<<<<<<<<<<<<<<<<<" TD3_DATA, "B_6" },
	{ "PPUTOERIKSSON<<ANNA<2<<<<<<<<<<<<<<<<<<<<<<<" TD3_DATA, "B_6" },
	/* Dates, sex and optional data. */
	{ TD3_NAME "L898902C36UTO74<<<<1<1204159ZE184226B<<<<<18", "" },
	{ TD3_NAME "AB<12<<<<6UTO<<<<<<0F1204159ZE184226B<<<<<10", "" },
	{ TD3_NAME "L898902C36UTO<<02299F1204159ZE184226B<<<<<18", "" },
	{ TD3_NAME "L898902C36UTO0002299F1204159ZE184226B<<<<<18", "" },
	{ TD3_NAME "L898902C36UTO7502293F1204159ZE184226B<<<<<16", "B_9" },
	{ TD3_NAME "L898902C36UTO74<<322F1204159ZE184226B<<<<<18", "B_9" },
	{ TD3_NAME "L898902C36UTO7408122F1204<<1ZE184226B<<<<<10", "B_11" },
	{ TD3_NAME "L898902C36UTO7408122F1204311ZE184226B<<<<<14", "B_11" },
	{ TD3_NAME "L898902C36UTO7408122F1204159<<<<<<<<<<<<<<<8", "" },
	{ TD3_NAME "L898902C36UTO7408122F1204159<<<<<<<<<<<<<<08", "" },
	{ TD3_NAME "L898902C36UTO7408122F1204159ZE184226B<<<<<<9", "B_12" },
};

START_TEST(an_mrz_gets_its_verdicts)
{
	struct document document = { 0 };

	give(&document, FILE_DG1, object(0x61, object(0x5F1F, view_of_text(zones[_i].mrz))));
	ck_assert_str_eq(outcomes(&document, "B_*").text, zones[_i].outcomes);
	document.mrz = TD3_NAME TD3_DATA;
	ck_assert_str_eq(outcomes(&document, "B_14").text, _i == 0 ? "" : "B_14");
}
END_TEST

#define TEN "0123456789"
#define NINETY TEN TEN TEN TEN TEN TEN TEN TEN TEN

static const struct {
	enum lds_file file;
	uint16_t tag;
	const char *value, *outcomes;
} elements[] = {
	{ FILE_DG11, 0x5F0E, "M\xC3\x9CLLER<<J\xC3\x96RG", "" },
	{ FILE_DG11, 0x5F0E, "M\xDCLLER", "N_4!" },
	{ FILE_DG11, 0x5F0E, "ANNA ERIKSSON", "N_4!" },
	{ FILE_DG11, 0x5F0F, "ERIKSSON", "N_5" },
	{ FILE_DG11, 0x5F10, "", "" },
	{ FILE_DG11, 0x5F10, NINETY "012345678", "" },
	{ FILE_DG11, 0x5F10, NINETY TEN, "N_6" },
	{ FILE_DG11, 0x5F2B, "19740812", "" },
	{ FILE_DG11, 0x5F2B, "19740000", "" },
	{ FILE_DG11, 0x5F2B, "00000812", "" },
	{ FILE_DG11, 0x5F2B, "19750812", "N_7" },
	{ FILE_DG11, 0x5F2B, "19740832", "N_7" },
	{ FILE_DG11, 0x5F2B, "\x19\x74\x08\x12", "N_7" },
	{ FILE_DG11, 0x5F12, "+16125551212", "" },
	{ FILE_DG11, 0x5F12, "1-612-555-1212", "N_10!" },
	{ FILE_DG11, 0x5F18, NINETY NINETY, "" },
	{ FILE_DG11, 0x5F18, "\xFF", "N_3" },
	{ FILE_DG11, 0x5F19, "OFFICE", "N_3" },
	{ FILE_DG12, 0x5F26, "20240229", "" },
	{ FILE_DG12, 0x5F26, "20230229", "O_5" },
	{ FILE_DG12, 0x5F26, "20240100", "O_5" },
	{ FILE_DG12, 0x5F26, "\x20\x24\x02\x29", "O_5!" },
	{ FILE_DG12, 0x5F55, "20240229235959", "" },
	{ FILE_DG12, 0x5F55, "20240229240000", "O_11" },
	{ FILE_DG12, 0x5F1D, "GIF89a", "O_9" },
};

START_TEST(a_data_element_gets_its_verdicts)
{
	uint16_t tag = elements[_i].tag;
	struct document document = { 0 };
	struct buffer file = { 0 };

	tlv_put(&file, 0x5C, BYTES((uint8_t)(tag >> 8), (uint8_t)tag));
	tlv_put(&file, tag, view_of_text(elements[_i].value));
	tlv_wrap(&file, 0, lds_file_info(elements[_i].file)->tag);
	give(&document, elements[_i].file, buffer_view(&file));
	give(&document, FILE_DG1, object(0x61, object(0x5F1F, view_of_text(TD3_NAME TD3_DATA))));
	ck_assert_str_eq(outcomes(&document, "*").text, elements[_i].outcomes);
	buffer_free(&file);
}
END_TEST

#define JP2 "0000000C6A5020200D0A870A"
#define JP2_HEADER(height) "0000001E6A703268 0000001669686472" height "00000020 000107070000"
#define CODESTREAM                                                                                 \
	"FF4F FF510016 0000 00000020 00000030 00000000 00000000 0000 FF90000A0000000000000001"

static const struct {
	const char *bytes;
	enum image_format format;
	bool is_whole;
} images[] = {
	{ "FFD8 FFC40003 00 FFFFC2000B 08 0030 0020 01011100 FFDA0002 12 FFD9 00", IMAGE_JPEG,
	  true },
	{ "FFD8 FFC0000B 08 0030 0020 01011100 FFDA0002 12", IMAGE_JPEG, false },
	{ "FFD8 FFE10004 FFD9 FFC0000B 08 0030 0020 01011100 FFDA0002", IMAGE_JPEG, false },
	{ CODESTREAM "FFD9", IMAGE_JPEG_2000, true },
	{ JP2 JP2_HEADER("00000030") "000000006A703263" CODESTREAM "FFD9", IMAGE_JPEG_2000, true },
	{ JP2 JP2_HEADER("00000031") "000000006A703263" CODESTREAM "FFD9", IMAGE_JPEG_2000, false },
	{ JP2 JP2_HEADER("00000030") "000010006A703263" CODESTREAM, IMAGE_JPEG_2000, false },
};

START_TEST(an_image_tells_its_format_and_size)
{
	struct image image = image_of(hex(images[_i].bytes));

	ck_assert_int_eq(image.format, images[_i].format);
	ck_assert_int_eq(image.flaw == NULL, images[_i].is_whole);
	ck_assert_uint_eq(image.width, 0x20);
	ck_assert_uint_eq(image.height, 0x30);
}
END_TEST

/* The files of a chip that is personalised by an example statement. `fault` may be NULL. */
static struct document personalised(const char *statement, const struct fault *fault)
{
	char *path = path_of_resource(statement);
	struct document document = { 0 };
	struct error error;
	struct ics ics;

	ck_assert_msg(ics_load(path, &ics, &error), "%s", error.text);
	struct chip *chip = chip_personalise(&ics, NULL, &error);
	ck_assert_msg(chip != NULL, "%s", error.text);
	if (fault)
		chip_set_fault(chip, fault);
	for (enum lds_file file = 0; file < FILE_COUNT; file++) {
		const struct buffer *content = chip_lds_content(chip, file);

		if (content && content->size > 0)
			give(&document, file, keep(buffer_view(content)));
	}
	document.mrz =
		(const char *)keep((struct view){ (uint8_t *)ics.mrz.text, sizeof(ics.mrz.text) })
			.at;
	chip_free(chip);
	ics_free(&ics);
	free(path);
	return document;
}

static const char *const statements[] = { "ics/passport.xml", "ics/pace-only.xml",
					  "ics/bac-only.xml", "ics/id-card.xml" };

START_TEST(a_sound_chip_passes_with_no_more_steps_than_are_listed)
{
	struct document document = personalised(statements[_i], NULL);

	ck_assert_str_eq(outcomes(&document, "*").text, "");
	for (size_t i = 0; rule_at(i); i++) {
		struct case_result result = { 0 };

		if (is_data_case(rule_at(i)))
			document_judge(&document, rule_at(i), &result);
		for (size_t j = 0; j < result.pass_count; j++)
			ck_assert_msg(result.passes[j].step_count <= rule_at(i)->info.steps, "%s",
				      rule_at(i)->info.id);
		case_result_free(&result);
	}
}
END_TEST

/* A wrong field of the MRZ also shows in the composite digit, the typed MRZ and DG11. */
START_TEST(one_defect_fails_few_cases)
{
	const size_t most = 4;

	for (size_t i = 0; fault_at(i); i++) {
		const struct fault *fault = fault_at(i);
		struct label word;
		size_t failures = 0;

		if (fault->check != DATA_FILE ||
		    !text_matches(fault->detected_by, "DOC9303_LDS_*", PATTERN_SHELL))
			continue;
		struct document document = personalised(fault->ics, fault);
		struct label list = outcomes(&document, "*");
		for (const char *rest = list.text; text_next_word(&rest, &word);)
			failures += !strpbrk(word.text, "?!");
		ck_assert_msg(failures >= 1 && failures <= most, "%s: %s", fault->name, list.text);
	}
}
END_TEST

START_TEST(files_are_held_against_each_other_and_the_statement)
{
	const struct document sound = personalised("ics/passport.xml", NULL);
	struct document document = sound;

	document.files[FILE_DG3] = (struct document_file){ FILE_UNREADABLE, .problem = "6982" };
	ck_assert_str_eq(outcomes(&document, "[AD]*").text, "D_6?");
	document.files[FILE_DG3].state = FILE_MISSING;
	ck_assert_str_eq(outcomes(&document, "[AD]*").text, "A_5 D_6");
	document.files[FILE_DG3].state = FILE_NOT_GIVEN;
	ck_assert_str_eq(outcomes(&document, "*").text, "");

	document = sound;
	document.files[FILE_COM] = (struct document_file){ FILE_MISSING, .problem = "6A82" };
	ck_assert_str_eq(outcomes(&document, "*").text, "A_1 A_2? A_3? A_4? A_5?");

	document = sound;
	document.files[FILE_DG16].claim = CLAIM_ABSENT;
	document.files[FILE_DG2].stated_encoding = ENCODING_39794;
	ck_assert_str_eq(outcomes(&document, "A*").text, "A_5?");
	ck_assert_str_eq(outcomes(&document, "C_14").text, "C_14?");
}
END_TEST

static struct view followed_by(struct view file, struct view end)
{
	struct buffer longer = { 0 };

	buffer_put(&longer, file);
	buffer_put(&longer, end);
	struct view bytes = keep(buffer_view(&longer));
	buffer_free(&longer);
	return bytes;
}

START_TEST(padding_behind_an_object_is_a_finding_and_other_bytes_fail)
{
	static const struct {
		enum lds_file file;
		const char *id;
	} files[] = { { FILE_COM, "A_2" },  { FILE_DG1, "B_2" },
		      { FILE_DG2, "C_2" },  { FILE_SOD, "D_2" },
		      { FILE_DG14, "E_5" }, { FILE_CARD_ACCESS, "I_1" },
		      { FILE_DG15, "J_2" }, { FILE_CARD_SECURITY, "K_5" },
		      { FILE_DG11, "N_2" }, { FILE_DG12, "O_2" } };
	const struct document sound = personalised("ics/passport.xml", NULL);

	for (size_t i = 0; i < COUNT_OF(files); i++) {
		struct view content = sound.files[files[i].file].content;
		struct label unit = label_format("%c*", files[i].id[0]);
		struct document document = sound;

		give(&document, files[i].file, followed_by(content, hex("0000FF")));
		ck_assert_str_eq(outcomes(&document, unit.text).text,
				 label_format("%s!", files[i].id).text);
		give(&document, files[i].file, followed_by(content, hex("000001")));
		ck_assert_str_eq(outcomes(&document, files[i].id).text, files[i].id);
	}
}
END_TEST

START_TEST(a_length_that_leaves_out_a_last_zero_is_no_padding)
{
	struct document document = { 0 };

	give(&document, FILE_DG12, hex("6C08 5C025F56 5F56024100"));
	ck_assert_str_eq(outcomes(&document, "O_2").text, "O_2");
}
END_TEST

#define FACE_RECORD "75 7F61 7F60 5F2E "
#define SIGNER_ID "77 30 A0 30 31#2 30 30 "

static const struct {
	enum lds_file file;
	struct edit edit;
	const char *cases, *outcomes;
} edits[] = {
	/* The hair colour, and a declared width that leaves out the eyes. */
	{ FILE_DG2, { FACE_RECORD "@22", EDIT_SET_FIRST_BYTE, 9 }, "C*", "" },
	{ FILE_DG2, { FACE_RECORD "@22", EDIT_SET_FIRST_BYTE, 10 }, "C*", "C_11" },
	{ FILE_DG2, { FACE_RECORD "@53", EDIT_SET_FIRST_BYTE, 1 }, "C*", "C_13" },
	/* The issuer's name in another order, and another serial number. */
	{ FILE_SOD, { SIGNER_ID "30", EDIT_REVERSE_OBJECTS, 0 }, "D*", "D_5!" },
	{ FILE_SOD, { SIGNER_ID "02", EDIT_FLIP_LAST_BYTE, 1 }, "D*", "D_5 D_7?" },
	/* An unknown hash among the digestAlgorithms. */
	{ FILE_SOD, { "77 30 A0 30 31 30 06", EDIT_FLIP_LAST_BYTE, 0x70 }, "D_4", "D_4" },
};

START_TEST(an_edited_file_gets_its_verdicts)
{
	struct document document = personalised("ics/bac-only.xml", NULL);
	struct buffer file = { 0 };

	buffer_put(&file, document.files[edits[_i].file].content);
	ck_assert(edit_apply(&edits[_i].edit, &file));
	give(&document, edits[_i].file, buffer_view(&file));
	ck_assert_str_eq(outcomes(&document, edits[_i].cases).text, edits[_i].outcomes);
	buffer_free(&file);
}
END_TEST

START_TEST(a_hash_that_is_not_checked_is_named)
{
	struct document document = personalised("ics/bac-only.xml", NULL);
	struct case_result result = { 0 };

	document.files[FILE_DG2].state = FILE_NOT_GIVEN;
	document_judge(&document, rule_find("DOC9303_LDS_D_6"), &result);
	ck_assert_int_eq(result.verdict, VERDICT_PASS);
	assert_contains(result.reason, "the hash of DG2");
	case_result_free(&result);
}
END_TEST

START_TEST(defects_come_as_sentences)
{
	struct buffer files[FILE_COUNT] = { 0 };
	struct defect_list defects = { 0 };

	buffer_put(&files[FILE_DG1], object(0x61, object(0x5F1F, view_of_text(TD3_NAME TD3_DATA))));
	document_find_defects(files, NULL, NO_BYTES, &defects);
	ck_assert_uint_eq(defects.count, 0);
	document_find_defects(files, "PPUTOERIKSON", NO_BYTES, &defects);
	ck_assert_uint_eq(defects.count, 1);
	assert_contains(defects.each[0].text, "differs from character 11");
	defect_list_free(&defects);
	buffer_free(&files[FILE_DG1]);
}
END_TEST

/* In memory of just its size, so that a sanitizer sees a read beyond it. Headers are hit most. */
static uint8_t *damage(struct view sound, size_t *size)
{
	*size = seeded_number(3) ? sound.size : seeded_number((uint32_t)sound.size);
	uint8_t *bytes = memory_alloc(*size ? *size : 1, 1);

	memcpy(bytes, sound.at, *size);
	for (uint32_t count = seeded_number(3); *size > 0 && count > 0; count--) {
		size_t reach = seeded_number(2) && *size > 120 ? 120 : *size;

		bytes[seeded_number((uint32_t)reach)] = (uint8_t)seeded_number(256);
	}
	return bytes;
}

static void judge_damaged(const struct document *sound, const struct rule *rule, enum lds_file file)
{
	struct document document = *sound;
	struct case_result result = { 0 };
	size_t size = 0;
	uint8_t *bytes = damage(sound->files[file].content, &size);

	give(&document, file, (struct view){ bytes, size });
	document_judge(&document, rule, &result);
	ck_assert_msg(result.verdict == VERDICT_PASS ||
			      (result.verdict != VERDICT_NOT_RUN && result.reason),
		      "%s on %s", rule->info.id, label_hex(document.files[file].content).text);
	case_result_free(&result);
	free(bytes);
}

START_TEST(any_damage_to_any_file_of_a_rule_gets_a_verdict)
{
	const struct document sound = personalised(statements[_i], NULL);

	for (size_t i = 0; rule_at(i); i++) {
		const struct rule *rule = rule_at(i);

		for (enum lds_file file = 0; is_data_case(rule) && file < FILE_COUNT; file++) {
			bool is_read =
				rule_reads(rule, file) && sound.files[file].state == FILE_GIVEN;

			for (int round = 0; is_read && round < 40; round++)
				judge_damaged(&sound, rule, file);
		}
	}
}
END_TEST

void add_data_case_tests(TCase *cases)
{
	add_test(cases, an_mrz_gets_its_verdicts, COUNT_OF(zones));
	add_test(cases, a_data_element_gets_its_verdicts, COUNT_OF(elements));
	add_test(cases, an_image_tells_its_format_and_size, COUNT_OF(images));
	add_test(cases, a_sound_chip_passes_with_no_more_steps_than_are_listed,
		 COUNT_OF(statements));
	add_test(cases, one_defect_fails_few_cases, 1);
	add_test(cases, files_are_held_against_each_other_and_the_statement, 1);
	add_test(cases, padding_behind_an_object_is_a_finding_and_other_bytes_fail, 1);
	add_test(cases, a_length_that_leaves_out_a_last_zero_is_no_padding, 1);
	add_test(cases, an_edited_file_gets_its_verdicts, COUNT_OF(edits));
	add_test(cases, a_hash_that_is_not_checked_is_named, 1);
	add_test(cases, defects_come_as_sentences, 1);
	add_test(cases, any_damage_to_any_file_of_a_rule_gets_a_verdict, COUNT_OF(statements));
}
