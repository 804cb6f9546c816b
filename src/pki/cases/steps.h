/*
 * The steps of Part 5. Each takes the next number, names a field, and says at which offset of the
 * object it found what. Those that return a value say whether they held.
 */
#ifndef PKI_CASES_STEPS_H
#define PKI_CASES_STEPS_H

#include "base/der.h"
#include "crypto/public_key.h"
#include "formats/asn1/check.h"
#include "formats/asn1/pkix.h"
#include "formats/asn1/value.h"
#include "pki/rule.h"

bool step_at(struct rule_run *run, const char *field, struct view place, bool held,
	     const char *wanted, const char *found);
void step_skip(struct rule_run *run, const char *field, const char *why);
void step_open(struct rule_run *run, const char *field, const char *wanted, const char *why);

/* The first of the defects that one step finds, and how many there are. */
struct flaw {
	size_t count;
	struct view place;
	struct asn1_text found;
};

void flaw_note(struct flaw *flaw, struct view place, const char *format, ...) PRINTF_LIKE(3);
void flaw_note_stray(struct flaw *flaw, struct tlv stray);

/* A list for flaw_check() and asn1_check_except(). */
#define EXCEPT(...) ((const struct asn1_type *const[]){ __VA_ARGS__, NULL })

/* Notes the first departure of `bytes` from a type in DER, if any. `others` may be NULL. */
bool flaw_check(struct flaw *flaw, const struct asn1_type *type,
		const struct asn1_type *const *others, struct view bytes);
void flaw_note_departure(struct flaw *flaw, const struct asn1_departure *departure);

/* The same for each element of a list. */
void flaw_check_each(struct flaw *flaw, const struct asn1_type *type,
		     const struct asn1_type *const *others, struct view elements);

bool step_flawless(struct rule_run *run, const char *field, struct view place, const char *wanted,
		   const struct flaw *flaw);

bool step_present(struct rule_run *run, const char *name, struct tlv field, const char *parent_name,
		  struct tlv parent);
bool step_absent(struct rule_run *run, const char *name, struct tlv field, struct tlv parent);
bool step_number(struct rule_run *run, const char *name, struct tlv integer, struct view place,
		 uint32_t wanted);
bool step_oid(struct rule_run *run, const char *name, struct tlv oid, struct view place,
	      struct view wanted);
void step_signature(struct rule_run *run, const char *name, struct view place,
		    struct verification outcome);

/* Another object passes a case. Only that object's own defects fail the step. */
void step_passes(struct rule_run *run, const char *name, struct pki_object *other, const char *id);

/* What the rule's `field` points to. */
struct tlv field_of(const struct rule_run *run);
struct tlv field_at(const struct rule_run *run, size_t offset);

/* Takes the steps of `judge` aside, and reports the first that fails as a finding. */
void find_by_steps(const struct rule_run *run, void (*judge)(struct rule_run *run),
		   const char *name, const char *purpose);

/* The seven steps of clause 7.2, over any number of times. */
struct time_summary {
	struct flaw flaws[7];
	size_t utc_count, generalized_count;
};

/* `start` is the beginning of the period that this time ends, or absent. */
void time_summary_add(struct time_summary *summary, const char *name, struct tlv time,
		      struct tlv start);
void time_summary_report(struct rule_run *run, const char *field, struct view place,
			 const struct time_summary *summary);

/* One step: `time` is not before `bound`, or for an upper bound not after it. */
void step_time_bound(struct rule_run *run, const char *name, struct tlv time, struct tlv bound,
		     bool upper, const char *whose);

#endif
