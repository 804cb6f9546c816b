#include "runner/read/saved_cases.h"

#include "pki/pki.h"

#include "rules/doc9303/zone.h"

/* On a chip, it is the ICS that keeps the plan of TR-03105 from a document with such records. */
static bool predates_encoding(const struct rule *rule, const struct saved_files *files)
{
	return text_matches(rule->info.id, "LDS_[GH]_@(8|11)", PATTERN_EXTENDED) &&
	       biometric_encoding_of(rule->file, buffer_view(&files->content[rule->file])) ==
		       ENCODING_39794;
}

void saved_files_judge_rule(const struct saved_files *files, struct view cscas,
			    const struct rule *rule, struct case_result *result)
{
	struct document document = document_of_files(files->content);

	document.cscas = cscas;
	if (predates_encoding(rule, files))
		case_conclude(result, VERDICT_NOT_APPLICABLE,
			      "%s is in ISO/IEC 39794, and the case knows only 19794",
			      lds_file_info(rule->file)->name);
	else
		document_judge(&document, rule, result);
}

void saved_files_judge(const struct saved_files *files, struct view cscas, struct results *results)
{
	for (size_t i = 0; rule_at(i); i++)
		saved_files_judge_rule(files, cscas, rule_at(i),
				       results_add_case(results, &rule_at(i)->info));
	results->complete = true;
}

bool saved_files_judge_signer(const struct saved_files *files, struct view cscas,
			      struct results *results, struct error *error)
{
	struct view mrz = zone_of(buffer_view(&files->content[FILE_DG1])).text;
	struct label state = label_text(view_slice(mrz, 2, 3));

	return pki_judge_sod(buffer_view(&files->content[FILE_SOD]), cscas,
			     mrz.at ? state.text : NULL, results, error);
}
