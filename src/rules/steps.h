/* The steps that rules have in common. Each takes the next number, and returns whether it held. */
#ifndef RULES_STEPS_H
#define RULES_STEPS_H

#include "base/tlv.h"
#include "rules/rule.h"

/* An object as far as it can be read, with its place in the file. */
struct element {
	enum tlv_status status;
	struct tlv tlv;
	size_t offset;
	struct view rest; /* what follows it within its parent */
};

/* The first object in `bytes`, which is a part of `file`. */
struct element element_at(struct view file, struct view bytes);

/*
 * The first with this tag, even if it is damaged; or the damaged one or the end that stops the
 * search.
 */
struct element element_find(struct view file, struct view list, uint32_t tag);

struct label element_label(const struct element *element);

/* The pass of a rule that has only one. */
struct pass_result *whole_file_pass(const struct rule_input *input, struct case_result *result);

bool step(struct pass_result *pass, const char *action, bool held, const char *expected,
	  struct label observed);
void step_undecided(struct pass_result *pass, const char *action, const char *expected,
		    struct label reason);

bool step_tag(struct pass_result *pass, const struct element *element, uint32_t tag);
bool step_length_coding(struct pass_result *pass, const struct element *element);
bool step_value_size(struct pass_result *pass, const struct element *element, size_t size);

#endif
