#include "rules/document.h"

struct document document_of_files(const struct buffer files[FILE_COUNT])
{
	struct document document = { 0 };

	for (enum lds_file file = 0; file < FILE_COUNT; file++) {
		if (files[file].at)
			document.files[file] =
				(struct document_file){ .state = FILE_GIVEN,
							.content = buffer_view(&files[file]) };
	}
	return document;
}

bool document_require(const struct document *document, enum lds_file file,
		      struct case_result *result)
{
	const struct document_file *wanted = &document->files[file];
	const char *name = lds_file_info(file)->name;

	if (wanted->state == FILE_NOT_GIVEN)
		case_conclude(result, VERDICT_NOT_APPLICABLE, "the folder has no %s", name);
	else if (wanted->state != FILE_GIVEN)
		case_conclude(result, VERDICT_INCONCLUSIVE, "%s could not be read: %s", name,
			      wanted->problem);
	return wanted->state == FILE_GIVEN;
}

void document_judge(const struct document *document, const struct rule *rule,
		    struct case_result *result)
{
	const struct document_file *own = &document->files[rule->file];
	const struct rule_input input = {
		.file = rule->file,
		.content = own->content,
		.declared = document->declared,
		.document = document,
	};

	if (own->state == FILE_MISSING && rule->demands_file) {
		pass_add_step(case_add_pass(result, lds_file_info(rule->file)->name), 1,
			      VERDICT_FAIL, "the file", "that the chip has it", own->problem);
		case_gather_passes(result);
		return;
	}
	if (!document_require(document, rule->file, result))
		return;
	if (rule->needs_chip)
		case_conclude(result, VERDICT_NOT_RUN, "it needs the chip itself");
	else
		rule_apply(rule, &input, result);
}
