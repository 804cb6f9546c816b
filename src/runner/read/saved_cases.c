#include "runner/read/saved_cases.h"

#include "pki/pki.h"

#include "rules/doc9303/zone.h"

void saved_files_judge_rule(const struct saved_files *files, struct view cscas,
			    const struct rule *rule, struct case_result *result)
{
	struct document document = document_of_files(files->content);

	document.cscas = cscas;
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
