/* All that rules can see of one passport or card, from its chip or from saved files. */
#ifndef RULES_DOCUMENT_H
#define RULES_DOCUMENT_H

#include "formats/lds/biometrics.h"
#include "rules/rule.h"

enum file_state {
	FILE_NOT_GIVEN, /* the chip may have it, but the folder lacks it */
	FILE_GIVEN,
	FILE_MISSING, /* the chip says that it has none */
	FILE_UNREADABLE,
};

/* What the ICS says of a data group. */
enum file_claim {
	CLAIM_NONE,
	CLAIM_PRESENT,
	CLAIM_ABSENT, /* or it says nothing, which leaves out the cases on that file as well */
};

struct document_file {
	enum file_state state;
	struct view content;
	const char *problem; /* why it is missing or unreadable */
	enum file_claim claim;
	enum biometric_encoding stated_encoding;
};

/* It borrows all that it points to. */
struct document {
	struct document_file files[FILE_COUNT];
	const struct features *declared; /* by the ICS; NULL if there is none */
	const char *mrz;                 /* as it was typed, in one line; or NULL */
	struct view cscas;               /* as formats/x509/csca.h has them; may be empty */
};

/* A file whose `at` is NULL is not given. */
struct document document_of_files(const struct buffer files[FILE_COUNT]);

/* True if the file is given. Otherwise the case is concluded, and says why. */
bool document_require(const struct document *document, enum lds_file file,
		      struct case_result *result);

/* Gives the case its verdict, whether or not the rule's file is there. */
void document_judge(const struct document *document, const struct rule *rule,
		    struct case_result *result);

#endif
