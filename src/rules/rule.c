#include "rules/rule.h"

#include "base/memory.h"

const struct rule *rule_at(size_t index)
{
	static const struct rule_unit *const units[] = { &unit_lds_e, &unit_lds_f, &unit_lds_g,
							 &unit_lds_h, &unit_lds_l };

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

void rule_apply(const struct rule *rule, const struct rule_input *input, struct case_result *result)
{
	rule->judge(input, result);
	case_gather_passes(result);
}
