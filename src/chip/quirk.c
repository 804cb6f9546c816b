#include "chip/quirk.h"

#include <stdlib.h>

#include "base/suggestion.h"
#include "base/text.h"

_Static_assert(QUIRK_COUNT <= 64, "a set of quirks has a bit for each");

static const struct quirk_info quirks[QUIRK_COUNT] = {
	[QUIRK_PROTECTED_SELECT_REFUSED] = { "protected-select-refused",
					     "DG3 and DG4 cannot even be selected before Terminal "
					     "Authentication." },
	[QUIRK_PLAIN_SELECT_ACCEPTED] = { "plain-select-accepted",
					  "Files can be selected, but not read, before BAC. On a "
					  "chip with PACE, only EF.CVCA can." },
	[QUIRK_APPLICATION_NEEDS_PACE] = { "application-needs-pace",
					   "Without BAC, the application cannot be selected before "
					   "PACE." },
	[QUIRK_MASTER_FILE_REFUSED_IN_SESSION] = { "master-file-refused-in-session",
						   "The master file cannot be selected under "
						   "secure messaging." },
	[QUIRK_UNKNOWN_KEY_ACCEPTED] = { "unknown-key-accepted",
					 "MSE:Set DST and MSE:Set AT take an unknown name; the "
					 "error comes with its use." },
	[QUIRK_FAILURES_AS_6300] = { "failures-as-6300",
				     "Every certificate, signature or ephemeral key that is "
				     "refused gets 6300." },
	[QUIRK_FAILURES_AS_CHECKING_ERRORS] = { "failures-as-checking-errors",
						"A wrong signature gets a checking error instead "
						"of 6300." },
	[QUIRK_WRONG_CLASS_ENDS_SESSION] = { "wrong-class-ends-session",
					     "A wrong class byte is refused in plain, and ends "
					     "secure messaging." },
	[QUIRK_SECOND_OPENING_REFUSED] = { "second-opening-refused",
					   "BAC or PACE inside a channel is refused under secure "
					   "messaging." },
	[QUIRK_SECOND_OPENING_ENDS_SESSION] = { "second-opening-ends-session",
						"BAC or PACE inside a channel is refused in plain, "
						"and ends it." },
	[QUIRK_CHALLENGE_NEEDS_KEY] = { "challenge-needs-key", "Terminal Authentication gives no "
							       "challenge before its MSE:Set AT." },
	[QUIRK_SECOND_CHALLENGE_REFUSED] = { "second-challenge-refused",
					     "Terminal Authentication gives only one challenge." },
	[QUIRK_SHORT_CHALLENGE_GIVEN] = { "short-challenge-given",
					  "A challenge of fewer than eight bytes is given, but "
					  "cannot be signed." },
	[QUIRK_PLAIN_CA_ANSWERED] = { "plain-ca-answered",
				      "Outside a session, MSE:Set AT and GENERAL AUTHENTICATE "
				      "succeed and open nothing." },
	[QUIRK_CA_INFO_LEFT_OUT] = { "ca-info-left-out", "DG14 has no ChipAuthenticationInfo for a "
							 "key that is used with 3DES alone." },
	[QUIRK_EXPIRED_TRUST_POINT_REMOVED] = { "expired-trust-point-removed",
						"The older trust point leaves EF.CVCA as soon as "
						"it expires." },
	[QUIRK_TRUST_POINT_NAME_REFUSED] = { "trust-point-name-refused",
					     "A certificate that bears the name of a trust point "
					     "is refused, whatever its role." },
	[QUIRK_ABSENT_FILE_ENDS_SESSION] = { "absent-file-ends-session",
					     "A protected command for an absent file gets 6A82 in "
					     "plain, which ends the session." },
	[QUIRK_PACE_SELECTS_MASTER_FILE] = { "pace-selects-master-file",
					     "After PACE the master file is selected, whatever was "
					     "before." },
	[QUIRK_ABORT_SELECTS_MASTER_FILE] = { "abort-selects-master-file",
					      "When secure messaging is aborted, the master file "
					      "is selected." },
	[QUIRK_PACE_SURVIVES_OTHER_COMMANDS] = { "pace-survives-other-commands",
						 "Other commands are carried out in the middle of "
						 "PACE, which then goes on." },
	[QUIRK_ODD_READ_NEEDS_LARGE_OFFSET] = { "odd-read-needs-large-offset",
						"The odd READ BINARY gets 6B00 at an offset that "
						"the even one can reach. TR-03105 does not allow "
						"this." },
	[QUIRK_READER_REFUSES_EXTENDED] = { "reader-refuses-extended",
					    "The reader fails on an extended APDU, which never "
					    "reaches the chip." },
	[QUIRK_EXTENDED_LENGTH_REFUSED] = { "extended-length-refused",
					    "An extended APDU gets a bare 6700, whatever the "
					    "statement says." },
	[QUIRK_LE_ZERO_REFUSED] = { "le-zero-refused", "READ BINARY with Le 00 gets 6B00." },
	[QUIRK_LE_ZERO_WARNS] = { "le-zero-warns",
				  "READ BINARY with Le 00 gets its data with 6282." },
	[QUIRK_READS_192_BYTES] = { "reads-192-bytes", "READ BINARY gives at most 192 bytes." },
	[QUIRK_EXACT_LE_DEMANDED] = { "exact-le-demanded",
				      "An Le beyond the data of a read or a signature gets 6Cxx." },
	[QUIRK_ANSWERS_IN_PIECES] = { "answers-in-pieces",
				      "A response of over 64 bytes comes in pieces, with 61xx." },
	[QUIRK_ENDLESS_PIECES] = { "endless-pieces", "A response of over 64 bytes never comes: "
						     "each GET RESPONSE gets 6100." },
	[QUIRK_LONG_SIGNATURE_CUT] = { "long-signature-cut",
				       "Under a short Le, a long signature of Active "
				       "Authentication is cut off, with 9000." },
	[QUIRK_SIGNATURE_NEEDS_SHORT_LE] = { "signature-needs-short-le",
					     "Under an extended Le, a short signature of Active "
					     "Authentication is left out." },
	[QUIRK_SHORT_EPHEMERAL_KEYS] = { "short-ephemeral-keys",
					 "The chip's ephemeral key of PACE always starts with a "
					 "zero byte." },
	[QUIRK_SHORT_SECRETS] = { "short-secrets",
				  "The shared secret of PACE always starts with a zero byte." },
	[QUIRK_SHORT_SIGNATURES] = { "short-signatures",
				     "In Active Authentication, the signature or its r or s always "
				     "starts with a zero byte." },
	[QUIRK_PARAMETER_ID_DEMANDED] = { "parameter-id-demanded",
					  "MSE:Set AT for PACE without the id of its parameters "
					  "gets 6A87." },
	[QUIRK_INDEFINITE_SOD] = { "indefinite-sod", "EF.SOD has indefinite lengths." },
	[QUIRK_WRONG_RECORD_LENGTH] = { "wrong-record-length", "The length inside the face record "
							       "of DG2 is four bytes too large." },
	[QUIRK_OUTER_STATUS_9000] = { "outer-status-9000", "A protected answer ends with 9000, "
							   "whatever status its object 99 holds." },
};

const struct quirk_info *quirk_info(enum quirk quirk)
{
	return &quirks[quirk];
}

bool quirks_parse(const char *names, uint64_t *set, struct error *error)
{
	struct label name;

	while (names && text_next_word(&names, &name)) {
		struct suggestion suggestion = { .typed = name.text };
		enum quirk quirk = 0;

		while (quirk < QUIRK_COUNT && !text_equal(name.text, quirks[quirk].name))
			suggestion_consider(&suggestion, quirks[quirk++].name);
		if (quirk == QUIRK_COUNT) {
			error_set(error,
				  "there is no quirk \"%s\"; 'emrtdtest chip quirks' lists them",
				  name.text);
			return suggestion_append(&suggestion, error);
		}
		*set |= UINT64_C(1) << quirk;
	}
	return true;
}

char *quirks_text(uint64_t set)
{
	char *text = text_copy("");

	for (enum quirk quirk = 0; quirk < QUIRK_COUNT; quirk++) {
		if (!(set >> quirk & 1))
			continue;
		char *longer = text_format("%s%s%s", text, *text ? " " : "", quirks[quirk].name);
		free(text);
		text = longer;
	}
	return text;
}
