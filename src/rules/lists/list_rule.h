/* What the files of this folder share. */
#ifndef RULES_LISTS_LIST_RULE_H
#define RULES_LISTS_LIST_RULE_H

#include "formats/lists/black_list.h"
#include "formats/lists/defect_list.h"
#include "rules/lists/lists.h"
#include "rules/steps.h"

#define LIST_CASE(name, profile_words, step_count, text)                                           \
	{                                                                                          \
		.id = "TR03129_" name, .standard = TR03129_STANDARD, .version = "1.0",             \
		.purpose = (text), .steps = (step_count), .profile_names = (profile_words)         \
	}

struct list_input {
	const struct list_under_test *list;
	const struct cms *cms;
	struct x509 signer;
	struct view description;
	struct tlv version;
	bool is_later_version;
	bool parsed; /* as the one of the next two that fits its kind */
	struct defect_list defects;
	struct black_list black;
	struct error problem;
};

enum list_need {
	NEEDS_NOTHING,
	NEEDS_VERSION_1, /* does not apply to a later one */
	NEEDS_CONTENT,   /* the same, and is undecided unless the content has its syntax */
};

struct list_rule {
	struct case_info info;
	enum list_need need;
	void (*judge)(const struct list_input *input, struct pass_result *pass);
};

/* Each ends with a rule that has no id. */
extern const struct list_rule signed_data_rules[], defect_list_rules[], black_list_rules[];

/* The two that both kinds of content have. */
void judge_list_version(const struct list_input *input, struct pass_result *pass);
void judge_list_syntax(const struct list_input *input, struct pass_result *pass);

bool list_is_described_as(const struct list_input *input, const char *word);

#endif
