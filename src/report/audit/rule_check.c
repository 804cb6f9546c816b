#include "report/audit/rule_check.h"

#include "formats/x509/csca.h"
#include "report/results_json.h"
#include "runner/engine/revision.h"
#include "runner/read/saved_cases.h"

/* Frees `derived`. */
static void compare(struct audit *audit, const struct case_result *stored,
		    struct case_result *derived, size_t revision)
{
	const char *id = stored->info->id;

	if (results_check_verdict(audit, stored, derived, revision, "its file") &&
	    stored->pass_count > 0 && !results_have_same_steps(stored, derived) &&
	    !(revision_differences(revision, id) & OTHER_VERDICTS))
		audit_say(audit->problems, "%s has other steps for %s than its file leads to",
			  RESULTS_FILE, id);
	case_result_free(derived);
}

static void note_missing_file(struct audit *audit, const struct case_result *stored,
			      const struct rule *rule)
{
	if (stored->verdict == VERDICT_PASS)
		audit_say(audit->problems, "%s has passed, but files/%s is missing",
			  stored->info->id, lds_file_info(rule->file)->saved_as);
}

void rule_check_saved(struct audit *audit, const struct results *stored, size_t revision)
{
	struct saved_files files = { 0 };
	struct buffer cscas = { 0 };
	struct error ignored; /* most folders have none */

	for (enum lds_file file = 0; file < FILE_COUNT; file++) {
		if (!results_read_saved(audit, file, &files.content[file]))
			buffer_free(&files.content[file]);
	}
	file_read_in(audit->folder, SAVED_CSCAS, CSCA_LIST_LIMIT, &cscas, &ignored);
	for (size_t i = 0; i < stored->count; i++) {
		const struct case_result *result = &stored->cases[i];
		const struct rule *rule = rule_find(result->info->id);
		struct case_result derived = { .info = result->info };

		if (!rule || rule->needs_chip) {
			revision_corrects(revision, result->info->id, verdict_name(result->verdict),
					  NULL, audit->corrections);
		} else if (!files.content[rule->file].at) {
			note_missing_file(audit, result, rule);
		} else {
			saved_files_judge_rule(&files, buffer_view(&cscas), rule, &derived);
			compare(audit, result, &derived, revision);
		}
	}
	saved_files_free(&files);
	buffer_free(&cscas);
}

void rule_check_read(struct audit *audit, const struct case_result *stored, size_t revision,
		     const struct features *declared, const struct exchanges *exchanges)
{
	const struct rule *rule = rule_find(stored->info->id);
	struct case_result derived = { .info = stored->info };
	struct buffer saved = { 0 };

	if (!rule || rule->needs_chip || !rule_sees_one_file(rule) ||
	    (stored->pass_count == 0 && stored->verdict != VERDICT_PASS))
		return;
	bool is_saved = results_read_saved(audit, rule->file, &saved);
	const struct rule_input input = {
		.file = rule->file,
		.declared = declared,
		.content = is_saved ? buffer_view(&saved) : exchanges_file(exchanges, rule->file)
	};
	if (is_saved || input.content.at) {
		rule_apply(rule, &input, &derived);
		compare(audit, stored, &derived, revision);
	} else {
		note_missing_file(audit, stored, rule);
	}
	buffer_free(&saved);
}
