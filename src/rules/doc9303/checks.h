/* What the data cases of Doc 9303 have in common, beyond rules/steps.h. */
#ifndef RULES_DOC9303_CHECKS_H
#define RULES_DOC9303_CHECKS_H

#include "base/date.h"
#include "formats/asn1/check.h"
#include "rules/doc9303/units.h"
#include "rules/document.h"
#include "rules/steps.h"

/* What the file's outer object holds, whatever its tag and length: other cases judge those. */
struct view outer_value(struct view file);

/* The same for the rule's file. If nothing can be made of it, the case is inconclusive. */
bool open_file(const struct rule_input *input, struct view *value, struct case_result *result);

/* The file without the bytes 00 and FF that ISO/IEC 7816-4 allows behind a whole object. */
struct view without_padding(struct view file);

/* A finding, if the rule's file has such bytes. */
void note_padding(const struct rule_input *input, struct case_result *result);

/* That the outer object's length is well coded, and that only padding follows the object. */
void judge_file_length(const struct rule_input *input, struct case_result *result);

/* Another file's content; absent unless it is given. */
struct view other_file(const struct rule_input *input, enum lds_file file);

/* Makes the case inconclusive, for a defect that another case is about. Returns false. */
bool cannot_judge(const struct rule_input *input, const char *obstacle, struct case_result *result);

/* A departure from a recommendation, or one that every reader must get past. */
void add_finding(struct case_result *result, const char *name, const char *purpose,
		 struct label observed);

/* It holds if `flaw` is NULL. */
bool step_no_flaw(struct pass_result *pass, const char *action, const char *expected,
		  const char *flaw);

/* For what is not there to be compared. The pass says so, and still passes. */
void step_left_out(struct pass_result *pass, const char *action, const char *expected,
		   struct label reason);

/* That `bytes`, a part of `file`, are the type in DER. `others` is as for asn1_check_except(). */
bool step_der(struct pass_result *pass, const struct asn1_type *type,
	      const struct asn1_type *const *others, struct view file, struct view bytes);

/* That the list has the object, whole and once. */
bool step_once(struct pass_result *pass, struct view file, struct view list, uint32_t tag,
	       struct view *value);

/* The text in quotes. */
struct label quoted(struct view text);

/* True if there is at least one character, and all are in `allowed`. */
bool consists_of(struct view text, const char *allowed);

#define PADDING_READING "Bytes 00 or FF behind the object are padding, and a finding."

#define DIGITS "0123456789"

/* Of `count` digits at `offset`; -1 if they are none. */
int decimal_at(struct view text, size_t offset, size_t count);

/* True if some date has these parts, of which the negative ones are unknown. */
bool date_can_exist(struct date date);

#endif
