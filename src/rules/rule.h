/* Cases that judge bytes: one function each, in a table for each unit. */
#ifndef RULES_RULE_H
#define RULES_RULE_H

#include "formats/lds/feature.h"
#include "formats/lds/lds.h"
#include "results/results.h"

#define TR03105_3_2 "BSI TR-03105 Part 3.2 v1.5.1"
#define TR03105_3_2_BEFORE_THE_SPLIT "BSI TR-03105 Part 3.2 v1.4.1"

/* The answers to plain SELECT commands just after a reset. */
struct atr_access {
	uint16_t master_file;
	uint16_t atr_info;
};

struct document;

struct rule_input {
	enum lds_file file;
	struct view content;
	struct atr_access atr_access; /* for a rule that needs the chip, instead of the content */
	const struct features *declared; /* by the ICS; NULL if there is none */
	const struct document *document; /* all else that is known; NULL if nothing is */
	uint32_t tag;                    /* the rule's own, which rule_apply() fills in */
};

/* Sets of files. */
#define FILE_BIT(file) (UINT32_C(1) << (file))
#define ALL_DATA_GROUPS (FILE_BIT(FILE_COUNT) - FILE_BIT(FILE_DG1))

struct rule {
	struct case_info info;
	void (*judge)(const struct rule_input *input, struct case_result *result);
	enum lds_file file;   /* the one that it is about */
	uint32_t other_files; /* those that it compares it with */
	uint32_t tag;      /* the data object that it is about, where one function judges several */
	bool demands_file; /* a chip without `file` fails it */
	bool needs_statement; /* its MRZ or its CSCA */
	bool needs_chip;
	const char *one_of; /* profiles of which one will do; `info` names them */
};

struct rule_unit {
	const struct rule *rules;
	size_t count;
};

extern const struct rule_unit unit_lds_e, unit_lds_f, unit_lds_g, unit_lds_h, unit_lds_l;

/* The rules of TR-03105, then those of Doc 9303; NULL beyond the last. */
const struct rule *rule_at(size_t index);

/* NULL if there is none. */
const struct rule *rule_find(const char *id);

bool rule_reads(const struct rule *rule, enum lds_file file);

/* True if its own file and the features of the ICS are all that its verdict rests on. */
bool rule_sees_one_file(const struct rule *rule);

/* Runs the rule and gives the case its verdict. */
void rule_apply(const struct rule *rule, const struct rule_input *input,
		struct case_result *result);

#endif
