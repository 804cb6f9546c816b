/* The part of steps.h that is about times. */
#include "base/memory.h"
#include "pki/cases/steps.h"

void time_summary_add(struct time_summary *summary, const char *name, struct tlv time,
		      struct tlv start)
{
	struct x509_time value = x509_time_of(time);
	bool generalized = time.tag == TAG_GENERALIZED_TIME;
	/*
	 * Two digits cannot say 2050. That they were meant to shows when a period ends before it
	 * starts.
	 */
	bool wrapped = time.tag == TAG_UTC_TIME && value.exists && value.date.year < 2000 &&
		       ber_present(start) && x509_time_of(start).date.year >= 2000;
	const bool broken[COUNT_OF(summary->flaws)] = {
		!value.ends_in_z,
		!value.has_seconds,
		generalized && value.date.year < 2050,
		!generalized && !value.plain,
		wrapped,
		generalized && value.has_fraction,
		generalized && !value.plain,
	};

	summary->utc_count += !generalized;
	summary->generalized_count += generalized;
	for (size_t i = 0; i < COUNT_OF(broken); i++) {
		if (broken[i] && summary->flaws[i].count > 0)
			summary->flaws[i].count++;
		else if (broken[i])
			flaw_note(&summary->flaws[i], time.whole, "%s as %s", name,
				  asn1_element_text(time).text);
	}
}

void time_summary_report(struct rule_run *run, const char *field, struct view place,
			 const struct time_summary *summary)
{
	static const char *const wanted[] = {
		"a Z at the end",
		"seconds",
		"UTCTime for a date before 2050",
		"a real moment as YYMMDDHHMMSSZ",
		"GeneralizedTime for a date from 2050 on",
		"no fraction of a second",
		"a real moment as YYYYMMDDHHMMSSZ",
	};

	for (size_t i = 0; i < COUNT_OF(wanted); i++) {
		if (i == 3 && summary->utc_count == 0)
			step_skip(run, field, "there is no UTCTime");
		else if (i >= 5 && summary->generalized_count == 0)
			step_skip(run, field, "there is no GeneralizedTime");
		else
			step_flawless(run, field, place, wanted[i], &summary->flaws[i]);
	}
}

void step_time_bound(struct rule_run *run, const char *name, struct tlv time, struct tlv bound,
		     bool upper, const char *whose)
{
	struct x509_time found = x509_time_of(time);
	struct x509_time limit = x509_time_of(bound);
	int order = x509_time_compare(found, limit);
	struct label wanted =
		label_format("no %s than %s %s, %s", upper ? "later" : "earlier", whose,
			     upper ? "notAfter" : "notBefore", x509_time_label(limit).text);

	if (!found.exists || !limit.exists)
		step_open(run, name, wanted.text,
			  label_format("%s is no moment to compare",
				       asn1_element_text(found.exists ? bound : time).text)
				  .text);
	else
		step_at(run, name, time.whole, upper ? order <= 0 : order >= 0, wanted.text,
			x509_time_label(found).text);
}
