#include "runner/engine/changes.h"

#include "base/memory.h"

/*
 * The engine's revision is the number of these rows, and 0.2.0 has revision 0. Run folders record
 * it, so add rows at the end and never remove one. doc/development.md says when to add one.
 */
static const struct engine_change changes[] = {
	{ .cases = NO_CASE,
	  .kind = OTHER_WORDS,
	  .why = "the note on a resumed run has plainer words" },

	{ .cases = "checks", .kind = OTHER_WORDS, .why = "the advice fits the step that failed" },
	{ .cases = "*_AUTHENTICATION",
	  .kind = OTHER_WORDS,
	  .why = "a reading names its departures, and what it has not checked" },
	{ .cases = "LDS_E_*",
	  .kind = OTHER_WORDS,
	  .why = "a fault of syntax is named by its path and offset" },
	{ "PASSIVE_AUTHENTICATION", OTHER_VERDICTS, VERDICT_FAIL, VERDICT_PASS,
	  "a departure that inspection systems get past is a finding" },
	{ "*_AUTHENTICATION", OTHER_VERDICTS, VERDICT_FAIL, VERDICT_INCONCLUSIVE,
	  "an algorithm that emrtdtest lacks is no defect of the sample" },
	{ "CHIP_AUTHENTICATION", OTHER_VERDICTS, VERDICT_INCONCLUSIVE, VERDICT_FAIL,
	  "a chip that cannot use its key may be a clone" },
	{ "LDS_E_[2-5]", OTHER_VERDICTS, VERDICT_PASS, VERDICT_FAIL,
	  "the ASN.1 syntax of DG14 is checked in full" },
	{ "LDS_E_2", OTHER_VERDICTS, VERDICT_NOT_APPLICABLE, VERDICT_FAIL,
	  "DG14 must hold SecurityInfos with a key" },
	{ "LDS_E_2", OTHER_VERDICTS, VERDICT_INCONCLUSIVE, VERDICT_FAIL,
	  "DG14 must hold SecurityInfos with a key" },
	{ "LDS_E_[3-5]", OTHER_VERDICTS, VERDICT_FAIL, VERDICT_PASS,
	  "a version may have its length in the long form" },
	{ "LDS_L_1", OTHER_VERDICTS, VERDICT_PASS, VERDICT_FAIL,
	  "a tag that BER does not allow is malformed" },
	{ "LDS_[GH]_8", OTHER_VERDICTS, VERDICT_FAIL, VERDICT_NOT_APPLICABLE,
	  "the case knows only ISO/IEC 19794" },
	{ "LDS_[GH]_11", OTHER_VERDICTS, VERDICT_INCONCLUSIVE, VERDICT_NOT_APPLICABLE,
	  "the case knows only ISO/IEC 19794" },
	{ "ESIGN_ISO7816_S_2", OTHER_VERDICTS, VERDICT_PASS, VERDICT_FAIL,
	  "the domain parameters must be those of the key's curve" },
	{ "ESIGN_ISO7816_S_2", OTHER_VERDICTS, VERDICT_FAIL, VERDICT_INCONCLUSIVE,
	  "a curve that emrtdtest lacks is no defect of the card" },
	{ "LDS_E_3", OTHER_VERDICTS, VERDICT_INCONCLUSIVE, VERDICT_FAIL,
	  "DG14 must hold SecurityInfos with a key" },
	{ .cases = NO_CASE,
	  .kind = OTHER_WORDS,
	  .why = "the results list the repeats, and say more for a certifier" },
};

_Static_assert(COUNT_OF(changes) >= REVISION_WITH_REPEATS, "rows are never removed");

const struct engine_change *engine_change_after(size_t revision)
{
	return revision < COUNT_OF(changes) ? &changes[revision] : NULL;
}
