/* Clause 3 of ICAO's test standard Part 6: the cases that judge a generator by its seal. */
#ifndef SEAL_RULES_GENERATOR_H
#define SEAL_RULES_GENERATOR_H

#include "results/results.h"
#include "seal/format/profile.h"
#include "seal/rules/keyring.h"

#define ICAO_PART_6 "ICAO test standard Part 6 v1.0"

struct seal_subject {
	const struct seal *seal;
	enum seal_kind kind;
	enum seal_feature
		declared_mrz;     /* of a visa whose type the user gave, or SEAL_FEATURE_COUNT */
	uint8_t declared_version; /* the version byte of a visa whose version the user gave, or 0 */
	const struct keyring *signers;
};

/* Which seals a case is for, beyond their kind. */
enum seal_scope {
	SCOPE_ALL,
	SCOPE_LAYOUT_3,
	SCOPE_LAYOUT_4,
	SCOPE_FEATURE, /* a visa of the type whose MRZ is the rule's feature */
};

struct seal_rule {
	struct case_info info;
	void (*judge)(const struct seal_subject *subject, enum seal_feature feature,
		      struct case_result *result);
	enum seal_kind kind; /* SEAL_UNKNOWN if it is for visas and ETDs alike */
	enum seal_scope scope;
	enum seal_feature feature;
};

/* The members of a rule's `info`. */
#define SEAL_CASE(name, profile_words, step_count, case_purpose, case_reading)                     \
	{                                                                                          \
		.id = (name), .standard = ICAO_PART_6, .version = "1.0",                           \
		.purpose = (case_purpose), .reading = (case_reading), .steps = (step_count),       \
		.profile_names = (profile_words)                                                   \
	}

struct seal_unit {
	const struct seal_rule *rules;
	size_t count;
};

extern const struct seal_unit seal_header_unit, seal_feature_unit, seal_signature_unit;

/* In the standard's order; NULL beyond the last. */
const struct seal_rule *seal_rule_at(size_t index);

/* Adds every generator case for one seal. */
void seal_judge(const struct seal_subject *subject, const char *name, struct results *results);

/* For the rules: the pass of a case that has one, and what a failed `error` says as a label. */
struct pass_result *seal_pass(struct case_result *result);
struct label seal_finding(const struct error *error);

/* The step that several cases share. It is for version 4, and for the signature of any. */
void step_shortest_length(struct pass_result *pass, const struct seal_field *field, bool applies);

#endif
