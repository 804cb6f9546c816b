#include "rules/rule.h"

#include "base/memory.h"
#include "rules/doc9303/units.h"
#include "rules/document.h"

const struct rule *rule_at(size_t index)
{
	static const struct rule_unit *const units[] = {
		&unit_lds_e,    &unit_lds_f,    &unit_lds_g,    &unit_lds_h,    &unit_lds_l,
		&doc9303_lds_a, &doc9303_lds_b, &doc9303_lds_c, &doc9303_lds_d, &doc9303_lds_e,
		&doc9303_lds_g, &doc9303_lds_h, &doc9303_lds_i, &doc9303_lds_j, &doc9303_lds_k,
		&doc9303_lds_n, &doc9303_lds_o
	};

	for (size_t i = 0; i < COUNT_OF(units); i++) {
		if (index < units[i]->count)
			return &units[i]->rules[index];
		index -= units[i]->count;
	}
	return NULL;
}

const struct rule *rule_find(const char *id)
{
	for (size_t i = 0; rule_at(i); i++) {
		if (text_equal(rule_at(i)->info.id, id))
			return rule_at(i);
	}
	return NULL;
}

bool rule_reads(const struct rule *rule, enum lds_file file)
{
	return !rule->needs_chip && (rule->file == file || rule->other_files & FILE_BIT(file));
}

bool rule_sees_one_file(const struct rule *rule)
{
	return !rule->needs_chip && !rule->needs_statement && rule->other_files == 0;
}

void rule_apply(const struct rule *rule, const struct rule_input *input, struct case_result *result)
{
	static const struct document nothing_else;
	struct rule_input whole = *input;

	whole.tag = rule->tag;
	if (!whole.document)
		whole.document = &nothing_else;
	rule->judge(&whole, result);
	case_gather_passes(result);
}
