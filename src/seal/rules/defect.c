#include "seal/rules/defect.h"

const char *indication_name(enum indication indication)
{
	static const char *const names[INDICATION_COUNT] = {
		[INDICATION_NONE] = "",
		[INDICATION_UNKNOWN_FEATURE] = "UNKNOWN_FEATURE",
		[INDICATION_READ_ERROR] = "READ_ERROR",
		[INDICATION_EXPIRED_CERTIFICATE] = "EXPIRED_CERTIFICATE",
		[INDICATION_WRONG_FORMAT] = "WRONG_FORMAT",
		[INDICATION_UNKNOWN_CERTIFICATE] = "UNKNOWN_CERTIFICATE",
		[INDICATION_UNTRUSTED_CERTIFICATE] = "UNTRUSTED_CERTIFICATE",
		[INDICATION_INVALID_DOCUMENTTYPE] = "INVALID_DOCUMENTTYPE",
		[INDICATION_REVOKED_CERTIFICATE] = "REVOKED_CERTIFICATE",
		[INDICATION_INVALID_SIGNATURE] = "INVALID_SIGNATURE",
	};

	return names[indication];
}

struct label defect_name(struct defect defect)
{
	static const char *const parts[SEAL_PART_COUNT] = {
		[PART_NONE] = "",
		[PART_MAGIC] = "magic",
		[PART_VERSION] = "version",
		[PART_COUNTRY] = "country",
		[PART_SIGNER] = "signer",
		[PART_ISSUE_DATE] = "issue-date",
		[PART_SIGNING_DATE] = "signature-date",
		[PART_DEFINITION] = "feature-definition",
		[PART_CATEGORY] = "category",
		[PART_MESSAGE] = "message-zone",
		[PART_MRZ] = "mrz",
		[PART_ENTRIES] = "entries",
		[PART_DURATION] = "duration",
		[PART_PASSPORT] = "passport-number",
		[PART_VISA_TYPE] = "visa-type",
		[PART_ADDITIONAL] = "additional-feature",
		[PART_SIGNATURE] = "signature",
	};
	static const char *const flaws[FLAW_COUNT] = {
		[FLAW_INVALID] = "invalid",     [FLAW_MISSING] = "missing",
		[FLAW_REPEATED] = "repeated",   [FLAW_EMPTY] = "empty",
		[FLAW_MALFORMED] = "malformed",
	};

	return label_format("%s-%s", parts[defect.part], flaws[defect.flaw]);
}

enum indication defect_indication(struct defect defect)
{
	if (defect.part == PART_NONE)
		return INDICATION_NONE;
	if (defect.part == PART_SIGNATURE && defect.flaw == FLAW_INVALID)
		return INDICATION_INVALID_SIGNATURE;
	return INDICATION_WRONG_FORMAT;
}
