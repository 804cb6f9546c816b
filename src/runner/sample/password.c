#include "runner/sample/password.h"

#include <stdlib.h>

#include "base/memory.h"
#include "rules/doc9303/zone.h"
#include "runner/sample/fetch.h"

struct password sample_password(const struct sample *sample)
{
	if (*sample->mrz.information)
		return (struct password){ PASSWORD_MRZ, sample->mrz.information };
	return (struct password){ PASSWORD_CAN, sample->ics->can.text };
}

bool sample_needs_mrz(struct sample *sample)
{
	return *sample->mrz.information ||
	       terminal_fail(&sample->terminal, FAILURE_HARNESS,
			     "this needs the MRZ, which the CAN could not get from DG1; give the "
			     "MRZ, or the document number and the dates");
}

static bool open_by_can(struct sample *sample)
{
	struct attempt *pace = &sample->opening[ACCESS_PACE];

	if (!attempt_allowed(pace, &sample->terminal) || !terminal_reset(&sample->terminal))
		return false;
	if (!sample_choose_pace(sample))
		return attempt_note(pace, &sample->terminal, false);
	return sample_open(sample, ACCESS_PACE, false);
}

/* A flaw in DG1 is for the data cases to judge, and must not fail those of the protocols. */
static bool try_dg1(struct sample *sample, struct mrz *mrz)
{
	const struct password password = { PASSWORD_MRZ, mrz->information };
	struct terminal *terminal = &sample->terminal;
	struct buffer file = { 0 };
	struct error cause;
	bool ok = terminal_read_file(terminal, FILE_DG1, sample_address(sample, FILE_DG1),
				     READ_DECLARED, &file);
	char *zone = text_clean_bytes(zone_of(buffer_view(&file)).text);

	ok = ok &&
	     (mrz_parse(zone, mrz, &cause) ||
	      terminal_fail(terminal, FAILURE_HARNESS, "%s", cause.text)) &&
	     terminal_reset(terminal) &&
	     terminal_pace(terminal, &sample->pace, &password, sample->names_pace_parameters);
	memory_wipe(zone, view_of_text(zone).size);
	free(zone);
	buffer_free(&file);
	return ok;
}

bool sample_seek_mrz(struct sample *sample)
{
	struct mrz mrz = { 0 };
	bool found = false;

	if (*sample->mrz.information || sample->has_sought_mrz || sample->is_unprotected ||
	    !ics_has(sample->ics, FEATURE_PACE))
		return true;
	do {
		if (!open_by_can(sample))
			return false;
		found = try_dg1(sample, &mrz);
	} while (!found && (sample_may_retry(sample) || sample_should_repeat(sample)));
	if (found)
		sample->mrz = mrz;
	memory_wipe(&mrz, sizeof(mrz));
	sample->has_sought_mrz = found || sample->terminal.failure != FAILURE_READER;
	return sample->has_sought_mrz;
}
