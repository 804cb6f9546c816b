#include "rules/defects.h"

#include <stdlib.h>

#include "base/memory.h"
#include "rules/doc9303/units.h"
#include "rules/document.h"

static void add(struct defect_list *defects, struct defect defect)
{
	defects->each = memory_grow(defects->each, defects->count, sizeof(*defects->each));
	defects->each[defects->count++] = defect;
}

static void collect(const struct rule *rule, const struct case_result *result,
		    struct defect_list *defects)
{
	for (size_t i = 0; i < result->pass_count; i++) {
		const struct pass_result *pass = &result->passes[i];

		if (pass->verdict == VERDICT_FAIL)
			add(defects,
			    (struct defect){ &rule->info, rule->file, true,
					     text_format("%s: %s", pass->name, pass->reason) });
	}
	for (size_t i = 0; i < result->control_count; i++)
		add(defects, (struct defect){ &rule->info, rule->file, false,
					      text_copy(result->controls[i].observed) });
}

void document_find_defects(const struct buffer files[FILE_COUNT], const char *typed_mrz,
			   struct view cscas, struct defect_list *defects)
{
	struct document document = document_of_files(files);

	document.mrz = typed_mrz;
	document.cscas = cscas;
	for (size_t i = 0; rule_at(i); i++) {
		const struct rule *rule = rule_at(i);
		struct case_result result = { .info = &rule->info };

		if (!text_equal(rule->info.standard, DOC9303_STANDARD))
			continue;
		document_judge(&document, rule, &result);
		collect(rule, &result, defects);
		case_result_free(&result);
	}
}

void defect_list_free(struct defect_list *defects)
{
	for (size_t i = 0; i < defects->count; i++)
		free(defects->each[i].text);
	free(defects->each);
	*defects = (struct defect_list){ 0 };
}
