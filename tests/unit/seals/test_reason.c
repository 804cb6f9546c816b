#include "seal/rules/reason.h"
#include "suites.h"

static const struct {
	const char *reason;
	struct defect defect;
	enum agreement agreement;
} reasons[] = {
	{ "", { PART_MRZ, FLAW_MISSING, EXTENT_RIGHT }, REASON_ABSENT },
	{ "Status: INVALID", { PART_MRZ, FLAW_MISSING, EXTENT_RIGHT }, REASON_ABSENT },
	{ "INVALID WRONG_FORMAT", { PART_MRZ, FLAW_MISSING, EXTENT_RIGHT }, REASON_GENERAL },
	{ "wrongFormat", { PART_MAGIC, FLAW_INVALID, EXTENT_RIGHT }, REASON_GENERAL },
	{ "WRONG_FORMAT", { PART_SIGNATURE, FLAW_INVALID, EXTENT_RIGHT }, REASON_OTHER },
	{ "INVALID_SIGNATURE", { PART_SIGNATURE, FLAW_INVALID, EXTENT_RIGHT }, REASON_EXACT },
	{ "INVALID_SIGNATURE", { PART_SIGNATURE, FLAW_MISSING, EXTENT_RIGHT }, REASON_OTHER },
	{ "INVALID_SIGNATURE", { PART_SIGNING_DATE, FLAW_INVALID, EXTENT_RIGHT }, REASON_OTHER },
	{ "INVALID_VISA_MRZ", { PART_MRZ, FLAW_INVALID, EXTENT_RIGHT }, REASON_EXACT },
	{ "UNKNOWN_CERTIFICATE", { PART_SIGNER, FLAW_INVALID, EXTENT_RIGHT }, REASON_OTHER },
	{ "READ_ERROR", { PART_MAGIC, FLAW_INVALID, EXTENT_RIGHT }, REASON_READ_ERROR },
	{ "could not decode the image",
	  { PART_MAGIC, FLAW_INVALID, EXTENT_RIGHT },
	  REASON_READ_ERROR },
	{ "mrz-repeated", { PART_MRZ, FLAW_REPEATED, EXTENT_RIGHT }, REASON_EXACT },
	{ "mrz-invalid", { PART_MRZ, FLAW_REPEATED, EXTENT_RIGHT }, REASON_OTHER },
	{ "mrz-invalid or mrz-repeated",
	  { PART_MRZ, FLAW_REPEATED, EXTENT_RIGHT },
	  REASON_UNCLEAR },
	{ "The MRZ is missing", { PART_MRZ, FLAW_MISSING, EXTENT_RIGHT }, REASON_EXACT },
	{ "The MRZ is missing", { PART_MRZ, FLAW_REPEATED, EXTENT_RIGHT }, REASON_OTHER },
	{ "The MRZ is missing", { PART_MRZ, FLAW_INVALID, EXTENT_RIGHT }, REASON_OTHER },
	{ "Bad signature creation date",
	  { PART_SIGNING_DATE, FLAW_INVALID, EXTENT_RIGHT },
	  REASON_EXACT },
	{ "Bad signature creation date",
	  { PART_SIGNATURE, FLAW_INVALID, EXTENT_RIGHT },
	  REASON_OTHER },
	{ "no signature", { PART_SIGNATURE, FLAW_MISSING, EXTENT_RIGHT }, REASON_EXACT },
	{ "signature length exceeds data",
	  { PART_SIGNATURE, FLAW_MALFORMED, EXTENT_RIGHT },
	  REASON_EXACT },
	{ "incorrect encoding", { PART_SIGNATURE, FLAW_MALFORMED, EXTENT_RIGHT }, REASON_GENERAL },
	{ "duplicate tag 4", { PART_DURATION, FLAW_REPEATED, EXTENT_RIGHT }, REASON_EXACT },
	{ "duplicate tag 4", { PART_PASSPORT, FLAW_REPEATED, EXTENT_RIGHT }, REASON_OTHER },
	{ "duplicate feature", { PART_PASSPORT, FLAW_REPEATED, EXTENT_RIGHT }, REASON_GENERAL },
	{ "WRONG_FORMAT: duplicate feature",
	  { PART_MRZ, FLAW_MISSING, EXTENT_RIGHT },
	  REASON_UNCLEAR },
	{ "too long", { PART_MRZ, FLAW_MISSING, EXTENT_RIGHT }, REASON_UNCLEAR },
	{ "format error: no MRZ", { PART_MRZ, FLAW_MISSING, EXTENT_RIGHT }, REASON_EXACT },
	{ "MRZ check digit mismatch", { PART_MRZ, FLAW_MISSING, EXTENT_RIGHT }, REASON_OTHER },
	{ "MRZ check digit mismatch", { PART_MRZ, FLAW_INVALID, EXTENT_RIGHT }, REASON_EXACT },
	{ "check digit mismatch", { PART_SIGNATURE, FLAW_INVALID, EXTENT_RIGHT }, REASON_OTHER },
	{ "check digit mismatch", { PART_MRZ, FLAW_MISSING, EXTENT_RIGHT }, REASON_OTHER },
	{ "MRZ checksum error", { PART_MRZ, FLAW_INVALID, EXTENT_LONG }, REASON_UNCLEAR },
	{ "MRZ has a digit in the name", { PART_MRZ, FLAW_MISSING, EXTENT_RIGHT }, REASON_UNCLEAR },
	{ "invalid MRZ", { PART_MRZ, FLAW_REPEATED, EXTENT_RIGHT }, REASON_UNCLEAR },
	{ "MRZ too long", { PART_MRZ, FLAW_REPEATED, EXTENT_RIGHT }, REASON_OTHER },
	{ "MRZ too long", { PART_MRZ, FLAW_INVALID, EXTENT_LONG }, REASON_EXACT },
	{ "invalid MRZ: length too long", { PART_MRZ, FLAW_INVALID, EXTENT_SHORT }, REASON_OTHER },
	{ "duration has the wrong length",
	  { PART_DURATION, FLAW_MISSING, EXTENT_RIGHT },
	  REASON_OTHER },
	{ "duration has the wrong length",
	  { PART_DURATION, FLAW_INVALID, EXTENT_SHORT },
	  REASON_EXACT },
	{ "passport number is empty",
	  { PART_PASSPORT, FLAW_REPEATED, EXTENT_RIGHT },
	  REASON_OTHER },
	{ "visa type is empty", { PART_VISA_TYPE, FLAW_INVALID, EXTENT_LONG }, REASON_OTHER },
	{ "visa type is empty", { PART_VISA_TYPE, FLAW_INVALID, EXTENT_EMPTY }, REASON_EXACT },
	{ "issue date is truncated",
	  { PART_ISSUE_DATE, FLAW_INVALID, EXTENT_RIGHT },
	  REASON_OTHER },
	{ "signature does not verify", { PART_SIGNATURE, FLAW_EMPTY, EXTENT_RIGHT }, REASON_OTHER },
	{ "signature verification failed",
	  { PART_SIGNATURE, FLAW_INVALID, EXTENT_RIGHT },
	  REASON_EXACT },
	{ "wrong signature length", { PART_SIGNATURE, FLAW_INVALID, EXTENT_RIGHT }, REASON_OTHER },
	{ "unknown document type", { PART_DEFINITION, FLAW_INVALID, EXTENT_RIGHT }, REASON_EXACT },
	{ "version 4, country D, MRZ VCD, signature bad",
	  { PART_MRZ, FLAW_INVALID, EXTENT_RIGHT },
	  REASON_UNCLEAR },
	{ "signature checked, MRZ missing",
	  { PART_SIGNATURE, FLAW_MISSING, EXTENT_RIGHT },
	  REASON_UNCLEAR },
	{ "Signature: OK", { PART_SIGNATURE, FLAW_INVALID, EXTENT_RIGHT }, REASON_UNCLEAR },
	{ "unknown country in the signer identifier",
	  { PART_SIGNER, FLAW_INVALID, EXTENT_RIGHT },
	  REASON_EXACT },
	{ "This is not a valid digital seal.",
	  { PART_VISA_TYPE, FLAW_MISSING, EXTENT_RIGHT },
	  REASON_ABSENT },
	{ "E17", { PART_MRZ, FLAW_INVALID, EXTENT_RIGHT }, REASON_UNCLEAR },
};

START_TEST(reasons_are_held_against_the_defect)
{
	ck_assert_int_eq(reason_compare(reasons[_i].reason, reasons[_i].defect),
			 reasons[_i].agreement);
}
END_TEST

START_TEST(a_defects_name_fits_no_other)
{
	const size_t count = (size_t)(SEAL_PART_COUNT - 1) * FLAW_COUNT;

	for (size_t i = 0; i < count; i++) {
		struct defect said = { 1 + i / FLAW_COUNT, i % FLAW_COUNT, EXTENT_RIGHT };
		struct defect next = { 1 + (i + 1) % count / FLAW_COUNT, (i + 1) % FLAW_COUNT,
				       EXTENT_RIGHT };

		ck_assert_int_eq(reason_compare(defect_name(said).text, said), REASON_EXACT);
		ck_assert_int_eq(reason_compare(defect_name(said).text, next), REASON_OTHER);
	}
}
END_TEST

void add_reason_tests(TCase *cases)
{
	add_test(cases, reasons_are_held_against_the_defect, COUNT_OF(reasons));
	add_test(cases, a_defects_name_fits_no_other, 1);
}
