#include <ftw.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "report/audit/verification.h"
#include "report/record.h"
#include "report/results_json.h"
#include "report/run_folder.h"
#include "suites.h"

#define AWKWARD_NAME "files/back\\slash and\nline"

static char folder[] = "/tmp/emrtdtest-XXXXXX";

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *place)
{
	(void)status, (void)type, (void)place;
	return remove(path);
}

static void remove_folder(void)
{
	nftw(folder, remove_entry, 4, FTW_DEPTH | FTW_PHYS);
}

static const char *random_text(void)
{
	static char text[12];

	seeded_entropy.fill(seeded_entropy.self, (uint8_t *)text, sizeof(text) - 1);
	text[0] = "\"\\<&'a"[seeded_number(6)];
	return text;
}

static void add_random_case(struct results *results, const struct case_info *info,
			    const char *subject)
{
	struct case_result *result = results_add_case(results, info);

	result->subject = subject;
	for (size_t passes = seeded_number(3); passes > 0; passes--) {
		struct pass_result *pass = case_add_pass(result, random_text());

		for (unsigned step = 1; step <= 3; step++)
			pass_add_step(pass, step, seeded_number(VERDICT_COUNT), "action",
				      "expected", random_text());
	}
	case_gather_passes(result);
	case_conclude(result, VERDICT_NOT_APPLICABLE, "%s", "");
	if (seeded_number(2))
		case_add_control(result, "name", "purpose", seeded_number(CONTROL_FINDING + 1),
				 random_text());
}

static void finish_random_run(size_t subjects)
{
	static const struct case_info infos[] = {
		{ .id = "A_1", .standard = "S", .version = "1", .purpose = "P", .reading = "R" },
		{ .id = "B-2", .purpose = "Q", .irreversible = true },
	};
	struct results results = { .complete = true, .seconds = 0.2914999999999 };
	struct error error;

	ck_assert(mkdtemp(folder) && atexit(remove_folder) == 0);
	for (size_t i = 0; i < subjects; i++) {
		const char *name =
			results_add_subject(&results, label_format("%s %zu", random_text(), i).text,
					    json_pack("{ss sf s[{si}]}", "name", "other", "real",
						      1 / 3.0, "list", "n", 1));

		for (size_t j = 0; j < COUNT_OF(infos); j++)
			add_random_case(&results, &infos[j], name);
	}
	if (subjects == 0)
		add_random_case(&results, &infos[0], NULL);
	json_t *facts = results_facts(&results, NULL, NULL, NULL);
	ck_assert(run_folder_keep(folder, AWKWARD_NAME, BYTES('a', 'b', 'c'), &error));
	ck_assert(run_folder_finish(folder, &results, facts, NULL, &error));
	json_decref(facts);
	results_free(&results);
}

static void assert_problem(const char *wanted)
{
	struct audit audit;
	struct error error;

	ck_assert(audit_perform(&audit, folder, NULL, &error));
	char *problems = json_dumps(audit.problems, 0);
	char *held = json_dumps(audit.held, 0);
	if (wanted) {
		assert_contains(problems, wanted);
	} else {
		ck_assert_str_eq(problems, "[]");
		assert_contains(held, "The 4 files match");
		assert_contains(held, "The reports are those");
	}
	free(held);
	free(problems);
	audit_free(&audit);
}

static const size_t subject_counts[] = { 0, 1, 30, 1100 };

/* The reports come from memory first and from results.json then, so this is a round trip. */
START_TEST(a_finished_folder_is_sound)
{
	finish_random_run(subject_counts[_i]);
	assert_problem(NULL);
}
END_TEST

static void replace_in(const char *name, const char *old, const char *new)
{
	struct buffer content = { 0 };
	struct error error;

	ck_assert(file_read_in(folder, name, 1 << 20, &content, &error));
	uint8_t *found = memmem(content.at, content.size, old, strlen(old));
	ck_assert(found != NULL);
	for (size_t i = 0; found && new[i]; i++)
		found[i] = (uint8_t) new[i];
	ck_assert(run_folder_keep(folder, name, buffer_view(&content), &error));
	buffer_free(&content);
}

static const struct {
	const char *file, *old, *new, *problem;
	bool recomputed;
} edits[] = {
	{ AWKWARD_NAME, "abc", "abd", "line has changed", false },
	{ MANIFEST_FILE, "ba7816bf", "BA7816BF", NULL, false }, /* SHA-256 of "abc", FIPS 180 */
	{ MANIFEST_FILE, "  junit", " *junit", NULL, false },
	{ MANIFEST_FILE, "  junit.xml", "  ../passwd", "../passwd is in the manifest, but", false },
	{ MANIFEST_FILE, "ba7816bf", "ba78 6bf", "line 1 of", false },
	{ HTML_FILE, ">fail<", ">pass<", "report.html is not what", true },
	{ JUNIT_FILE, "failure ", "skipped ", "junit.xml is not what", true },
	{ RESULTS_FILE, "\"fail\", ", "\"pass\", ", "report.html is not what", true },
};

START_TEST(an_edit_is_named)
{
	struct manifest manifest = { 0 };
	struct error error;

	finish_random_run(5);
	replace_in(edits[_i].file, edits[_i].old, edits[_i].new);
	ck_assert(!edits[_i].recomputed || (manifest_scan(folder, &manifest, &error) &&
					    manifest_save(&manifest, folder, NULL, &error)));
	assert_problem(edits[_i].problem);
	manifest_free(&manifest);
}
END_TEST

START_TEST(added_linked_and_missing_files_are_named)
{
	struct error error;

	finish_random_run(1);
	ck_assert(chdir(folder) == 0 && file_write(".", "note", NO_BYTES, WRITE_ATOMIC, &error));
	assert_problem("note is not in the manifest");
	ck_assert(rename(JUNIT_FILE, "note") == 0);
	assert_problem("junit.xml is in the manifest, but missing");
	ck_assert(symlink("note", JUNIT_FILE) == 0);
	assert_problem("junit.xml is no longer a regular file");
	ck_assert(unlink(MANIFEST_FILE) == 0);
	assert_problem("manifest.sha256 is missing");
}
END_TEST

/* As a run that was resumed and then killed leaves it. */
START_TEST(a_withdrawn_manifest_leaves_no_stale_report_to_suspect)
{
	struct manifest_check check;
	struct error error;

	finish_random_run(1);
	manifest_withdraw(folder);
	ck_assert(manifest_check(folder, NULL, &check, &error));
	ck_assert(!check.present && check.problem_count == 0 && !path_exists(folder, JUNIT_FILE));
	manifest_check_free(&check);
}
END_TEST

static const char *const units[][2] = {
	{ "ISO7816_II_7", "ISO7816_II" },
	{ "ESIGN_ISO7816_S_17a", "ESIGN_ISO7816_S" },
	{ "VDS-Verifier-VISA-AF-03", "VDS-Verifier-VISA-AF" },
	{ "OWN_CASE", "OWN_CASE" },
	{ "_1", "_1" },
};

START_TEST(a_unit_is_an_id_without_its_number)
{
	const struct label unit = case_unit(&(struct case_info){ .id = units[_i][0] });

	ck_assert_str_eq(unit.text, units[_i][1]);
}
END_TEST

void add_evidence_tests(TCase *cases)
{
	add_test(cases, a_finished_folder_is_sound, COUNT_OF(subject_counts));
	add_test(cases, an_edit_is_named, COUNT_OF(edits));
	add_test(cases, added_linked_and_missing_files_are_named, 1);
	add_test(cases, a_withdrawn_manifest_leaves_no_stale_report_to_suspect, 1);
	add_test(cases, a_unit_is_an_id_without_its_number, COUNT_OF(units));
}
