/* The layer 7 cases on files that were saved from a chip. */
#include "base/tlv.h"
#include "pki/pki.h"
#include "rules/rule.h"
#include "runner/read/saved_files.h"

static void judge(const struct rule *rule, const struct buffer *content, struct results *results)
{
	struct case_result *result = results_add_case(results, &rule->info);
	const struct rule_input input = { .file = rule->file, .content = buffer_view(content) };

	if (!content->at)
		case_conclude(result, VERDICT_NOT_APPLICABLE, "the folder has no %s",
			      lds_file_info(rule->file)->name);
	else if (rule->needs_chip)
		case_conclude(result, VERDICT_NOT_RUN, "it needs the chip itself");
	else
		rule_apply(rule, &input, result);
}

void saved_files_judge(const struct saved_files *files, struct results *results)
{
	for (size_t i = 0; rule_at(i); i++)
		judge(rule_at(i), &files->content[rule_at(i)->file], results);
	results->complete = true;
}

bool saved_files_judge_signer(const struct saved_files *files, struct view cscas,
			      struct results *results, struct error *error)
{
	const uint32_t mrz_tag = 0x5F1F;
	struct view group = NO_BYTES;
	struct view mrz = NO_BYTES;
	bool has_mrz = tlv_unwrap(buffer_view(&files->content[FILE_DG1]),
				  lds_file_info(FILE_DG1)->tag, &group) &&
		       tlv_find(group, mrz_tag, &mrz);
	struct label state = label_text(view_slice(mrz, 2, 3));

	return pki_judge_sod(buffer_view(&files->content[FILE_SOD]), cscas,
			     has_mrz ? state.text : NULL, results, error);
}
