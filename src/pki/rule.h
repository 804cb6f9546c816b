/* A case of Part 5, and one run of it on one object. */
#ifndef PKI_RULE_H
#define PKI_RULE_H

#include "pki/object.h"

#define BIT(number) (1U << (number))

struct rule_run {
	const struct pki_rule *rule;
	struct pki_object *object;
	struct case_result *result;
	struct pass_result *pass;
};

/* A `struct tlv` of `struct pki_object`, with the one around it and that one's stray element. */
struct field {
	const char *name, *parent_name;
	size_t at, parent_at, stray_at;
};

#define FIELD(name, member, parent_name, parent, stray)                                            \
	.field = { name, parent_name, offsetof(struct pki_object, member),                         \
		   offsetof(struct pki_object, parent), offsetof(struct pki_object, stray) }

struct pki_rule {
	struct case_info info;
	/*
	 * The cases that must have passed, as words. "A|B" is either. "root:A" is A on the issuing
	 * root, and "root:" only that root; likewise "signer:", "link:" and "old:", the link's
	 * root.
	 */
	const char *needs;
	void (*judge)(struct rule_run *run);
	const char *(*exempt)(const struct rule_run *run); /* why it does not apply, or NULL */
	struct field field;                                /* what a general `judge` looks at */
	unsigned extensions;                               /* likewise, as BIT()s of their types */
	bool diagnoses; /* it can name a defect that has already failed a prerequisite */
};

#define RULE(id_, version_, profiles_, steps_, needs_, judge_, purpose_)                           \
	.info.id = (id_), .info.standard = "ICAO test standard Part 5 v1.00",                      \
	.info.version = (version_), .info.profile_names = (profiles_), .info.steps = (steps_),     \
	.info.purpose = (purpose_), .needs = (needs_), .judge = (judge_)

enum {
	CERTIFICATE_RULES = 97,
	CRL_RULES = 30,
	LIST_RULES = 34
};

extern const struct pki_rule certificate_rules[CERTIFICATE_RULES], crl_rules[CRL_RULES],
	master_list_rules[LIST_RULES], deviation_list_rules[LIST_RULES];

/* What is kept of a verdict, for the cases that depend on it. */
struct outcome {
	enum verdict verdict;
	char *cause;                            /* unless it passed: the first link of the chain */
	const struct pki_object *failed_object; /* whose failure that is, if it is one */
};

/* Runs the case if it has not run. */
const struct outcome *pki_outcome(struct pki_object *object, const char *id);

#endif
