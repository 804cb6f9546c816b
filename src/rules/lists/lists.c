#include "rules/lists/lists.h"

#include <string.h>

#include "base/memory.h"
#include "rules/lists/list_rule.h"

static struct label version_label(struct tlv version)
{
	uint32_t number = 0;

	if (!ber_number(version, &number))
		return label_format("no version");
	return label_format("v%llu(%u)", number + 1ULL, number);
}

void judge_list_version(const struct list_input *input, struct pass_result *pass)
{
	uint32_t number = 0;

	if (input->is_later_version)
		step_undecided(pass, "read the version", "v1(0)",
			       label_format("%s, a later list version than TR-03129 v1.10 defines",
					    version_label(input->version).text));
	else
		step(pass, "read the version", ber_number(input->version, &number), "v1(0)",
		     version_label(input->version));
}

void judge_list_syntax(const struct list_input *input, struct pass_result *pass)
{
	struct error problem = input->problem;
	bool sound = input->parsed && (input->list->kind == LIST_BLACK ||
				       defect_list_check(input->cms->content, true, &problem));

	pass_add_step(pass, 1, sound ? VERDICT_PASS : VERDICT_FAIL, "decode the content",
		      "the ASN.1 type of the appendix", sound ? "that type" : problem.text);
}

bool list_is_described_as(const struct list_input *input, const char *word)
{
	return input->description.size == strlen(word) &&
	       text_starts_any_case(input->description, word);
}

static void apply(const struct list_rule *rule, const struct list_input *input,
		  struct case_result *result)
{
	if (rule->need != NEEDS_NOTHING && input->is_later_version) {
		case_conclude(result, VERDICT_NOT_APPLICABLE,
			      "the list is of the later version %s, which has rules of its own",
			      version_label(input->version).text);
	} else if (rule->need == NEEDS_CONTENT && !input->parsed) {
		case_conclude(result, VERDICT_INCONCLUSIVE, "the content cannot be read: %s",
			      input->problem.text);
	} else {
		rule->judge(input, case_add_pass(result, list_kind_name(input->list->kind)));
		case_gather_passes(result);
	}
}

static void put_details(const struct list_input *input, json_t *details)
{
	bool is_black = input->list->kind == LIST_BLACK;

	json_put(details, "version", json_text(version_label(input->version).text));
	if (input->description.at)
		json_put(details, "description", json_text(label_text(input->description).text));
	if (ber_present(input->signer.subject))
		json_put(details, "signer", json_text(x509_name_label(input->signer.subject).text));
	if (input->parsed)
		json_put_count(details, "entries",
			       is_black ? input->black.entry_count : input->defects.count);
}

bool lists_kind_of(struct view content_type, enum list_kind *kind)
{
	return list_kind_from_type(content_type, kind) && *kind != LIST_MASTER;
}

void lists_judge(const struct list_under_test *list, const char *subject, json_t *details,
		 struct results *results)
{
	bool is_black = list->kind == LIST_BLACK;
	const struct list_rule *units[] = { signed_data_rules,
					    is_black ? black_list_rules : defect_list_rules };
	struct view fields = ber_first(list->cms->content).value;
	struct list_input input = { .list = list,
				    .cms = list->cms,
				    .description = signed_list_description(list->cms),
				    .version = ber_take(&fields, TAG_INTEGER) };
	uint32_t version = 0;

	input.is_later_version = ber_number(input.version, &version) && version > 0;
	cms_find_signer(list->cms, &input.signer);
	input.parsed =
		is_black ? black_list_parse(list->cms->content, &input.black, &input.problem)
			 : defect_list_parse(list->cms->content, &input.defects, &input.problem);
	put_details(&input, details);
	for (size_t i = 0; i < COUNT_OF(units); i++) {
		for (const struct list_rule *rule = units[i]; rule->info.id; rule++) {
			struct case_result *result = results_add_case(results, &rule->info);

			result->subject = subject;
			apply(rule, &input, result);
		}
	}
	black_list_free(&input.black);
}

const struct case_info *lists_case_at(size_t index)
{
	const struct list_rule *units[] = { signed_data_rules, defect_list_rules,
					    black_list_rules };

	for (size_t i = 0; i < COUNT_OF(units); i++) {
		for (const struct list_rule *rule = units[i]; rule->info.id; rule++) {
			if (index-- == 0)
				return &rule->info;
		}
	}
	return NULL;
}
