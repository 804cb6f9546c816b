/* The part of steps.h that is about times. */
#include "base/memory.h"
#include "pki/cases/steps.h"

void time_survey_add(struct time_survey *survey, const char *name, struct tlv time,
		     struct tlv start)
{
	struct x509_time value = x509_time_of(time);
	bool generalized = time.tag == TAG_GENERALIZED_TIME;
	/* Two digits cannot say 2050. That they were meant to shows when a period ends before it
	 * starts. */
	bool wrapped = time.tag == TAG_UTC_TIME && value.exists && value.date.year < 2000 &&
		       ber_present(start) && x509_time_of(start).date.year >= 2000;
	const bool broken[COUNT_OF(survey->flaws)] = {
		!value.ends_in_z,
		!value.has_seconds,
		generalized && value.date.year < 2050,
		!generalized && !value.plain,
		wrapped,
		generalized && value.has_fraction,
		generalized && !value.plain,
	};

	survey->utc_count += !generalized;
	survey->generalized_count += generalized;
	for (size_t i = 0; i < COUNT_OF(broken); i++) {
		if (broken[i] && survey->flaws[i].count > 0)
			survey->flaws[i].count++;
		else if (broken[i])
			flaw_note(&survey->flaws[i], time.whole, "%s as %s", name,
				  element_text(time).text);
	}
}

void time_survey_report(struct trial *trial, const char *field, struct view place,
			const struct time_survey *survey)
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
		if (i == 3 && survey->utc_count == 0)
			step_skip(trial, field, "there is no UTCTime");
		else if (i >= 5 && survey->generalized_count == 0)
			step_skip(trial, field, "there is no GeneralizedTime");
		else
			step_flawless(trial, field, place, wanted[i], &survey->flaws[i]);
	}
}

void step_time_bound(struct trial *trial, const char *name, struct tlv time, struct tlv bound,
		     bool upper, const char *whose)
{
	struct x509_time found = x509_time_of(time);
	struct x509_time limit = x509_time_of(bound);
	int order = x509_time_compare(found, limit);
	struct label wanted =
		label_format("no %s than %s %s, %s", upper ? "later" : "earlier", whose,
			     upper ? "notAfter" : "notBefore", x509_time_label(limit).text);

	if (!found.exists || !limit.exists)
		step_open(trial, name, wanted.text,
			  label_format("%s is no moment to compare",
				       element_text(found.exists ? bound : time).text)
				  .text);
	else
		step_at(trial, name, time.whole, upper ? order <= 0 : order >= 0, wanted.text,
			x509_time_label(found).text);
}
