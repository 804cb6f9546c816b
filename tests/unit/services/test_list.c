#include "report/list_json.h"
#include "rules/lists/lists.h"
#include "runner/read/defects.h"
#include "suites.h"

static const char *const lists[] = { "pki/defectlist/DE_defectlist.der",
				     "pki/blacklist/blacklist-delta-5x2.der" };

static bool judge_and_verify(enum list_kind kind, struct view file)
{
	struct results results = { 0 };
	json_t *details = json_object();
	struct cms cms;
	const struct list_under_test list = { .kind = kind, .file = file, .cms = &cms };
	struct error error;

	cms_parse(file, &cms);
	lists_judge(&list, NULL, details, &results);
	json_decref(list_json(file, &error));
	const struct case_result *signature = results_find(&results, "TR03129_SD_10");
	bool verifies = signature->verdict == VERDICT_PASS;
	results_free(&results);
	json_decref(details);
	cms_free(&cms);
	return verifies;
}

START_TEST(damaged_content_is_judged_and_never_verifies)
{
	enum list_kind kind = _i == 0 ? LIST_DEFECTS : LIST_BLACK;
	struct buffer file = { 0 };

	buffer_put(&file, data_file(lists[_i]));
	ck_assert(judge_and_verify(kind, buffer_view(&file)));
	for (int round = 0; round < 150; round++) {
		const size_t within_content = 70;
		size_t offset = within_content + seeded_number(400);
		uint8_t change = (uint8_t)(1 + seeded_number(255));

		file.at[offset] ^= change;
		ck_assert(!judge_and_verify(kind, buffer_view(&file)));
		file.at[offset] ^= change;
	}
	buffer_free(&file);
}
END_TEST

/* The German list names a certificate by issuer, number and hash, and brings a replacement. */
START_TEST(a_real_list_can_be_applied)
{
	struct buffer content = { 0 };
	struct known_defect known;
	struct defect_list list;
	struct x509 replacement;
	struct defect defect;
	struct error error;

	ck_assert(defects_open_list(data_file(lists[0]), NO_BYTES, &content, &error));
	ck_assert(defect_list_parse(buffer_view(&content), &list, &error));
	ck_assert(defect_next(&list.defects, &defect) && known_defect_next(&defect.known, &known));
	ck_assert_int_eq(known.type, DEFECT_CERT_REPLACED);
	ck_assert(x509_parse(known.parameters.whole, &replacement));
	struct x509 named = { .issuer = defect.issuer, .serial = defect.serial };
	ck_assert(defect_concerns(&list, &defect, &named, (struct tlv){ 0 }));
	named.whole = replacement.body;
	ck_assert(!defect_concerns(&list, &defect, &named, (struct tlv){ 0 }));
	buffer_free(&content);
}
END_TEST

void add_list_tests(TCase *cases)
{
	add_data_test(cases, damaged_content_is_judged_and_never_verifies, COUNT_OF(lists));
	add_data_test(cases, a_real_list_can_be_applied, 1);
}
