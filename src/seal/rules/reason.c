#include "seal/rules/reason.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

/*
 * Phrases are separated by "|". They are sought in the order of these tables, and crossed out when
 * found, so that "signature creation date" does not also speak of the signature.
 */
struct meaning {
	unsigned value;
	const char *phrases;
};

static const char read_errors[] =
	"read error|unreadable|no barcode|no bar code|no symbol|barcode not found|"
	"bar code not found|decode image|decode the image|read image|read the image|"
	"decode barcode|decode the barcode|decode the bar code|read barcode|read the barcode|"
	"read the bar code";

static const struct meaning indications[] = {
	{ INDICATION_WRONG_FORMAT, "wrong format" },
	{ INDICATION_UNKNOWN_CERTIFICATE,
	  "unknown certificate|certificate not found|no certificate|certificate unknown" },
	{ INDICATION_UNTRUSTED_CERTIFICATE, "untrusted certificate|untrusted|not trusted" },
	{ INDICATION_EXPIRED_CERTIFICATE, "expired certificate|expired" },
	{ INDICATION_REVOKED_CERTIFICATE, "revoked certificate|revoked" },
	{ INDICATION_INVALID_DOCUMENTTYPE, "invalid documenttype" },
};

static const struct meaning parts[] = {
	{ PART_SIGNING_DATE, "signature creation date|signature date|signing date|creation date|"
			     "date of signing|date of signature" },
	{ PART_ISSUE_DATE, "issue date|issuing date|issuance date|date of issue" },
	{ PART_SIGNER, "signer identifier|signer country|signer|certificate reference" },
	{ PART_MAGIC, "magic" },
	{ PART_VERSION, "version" },
	{ PART_COUNTRY, "country|issuing state" },
	{ PART_DEFINITION, "feature definition|feature reference|definition reference" },
	{ PART_CATEGORY, "category|document type" },
	{ PART_MRZ, "mrz|machine readable zone|check digit|check digits|"
		    "tag 1|tag 01|tag 0x01|tag 2|tag 02|tag 0x02" },
	{ PART_ENTRIES, "entries|noe|tag 3|tag 03|tag 0x03" },
	{ PART_DURATION, "duration|dos|tag 4|tag 04|tag 0x04" },
	{ PART_PASSPORT, "passport|tag 5|tag 05|tag 0x05" },
	{ PART_VISA_TYPE, "visa type|tag 6|tag 06|tag 0x06" },
	{ PART_ADDITIONAL, "additional|tag 7|tag 07|tag 0x07" },
	{ PART_SIGNATURE, "signature|unsigned|not signed" },
};

/* What a reason says is wrong with the part. */
enum complaint {
	SAYS_REPEATED,
	SAYS_MISSING,
	SAYS_EMPTY,
	SAYS_TOO_LONG,
	SAYS_TOO_SHORT,
	SAYS_LENGTH,
	SAYS_TRAILING,
	SAYS_CONTENT,
	SAYS_FORMAT, /* these two also go with the others */
	SAYS_INVALID,
};

#define SAID(complaint) (1U << SAYS_##complaint)

static const struct meaning complaints[] = {
	{ SAYS_REPEATED, "repeated|duplicate|duplicated|duplicates|multiple|twice|more than "
			 "one|more than once|both" },
	{ SAYS_MISSING, "missing|absent|not found|not present|no signature|unsigned|not signed|no "
			"mrz|no duration|no passport|no visa type" },
	{ SAYS_EMPTY, "empty|blank|zero length|length zero" },
	{ SAYS_TOO_LONG,
	  "too long|too large|too big|too many|oversized|overlong|exceeds|longer than" },
	{ SAYS_TOO_SHORT, "too short|too small|too few|truncated|incomplete|shorter than" },
	{ SAYS_LENGTH, "length|size" },
	{ SAYS_TRAILING, "trailing|after the signature|after signature" },
	{ SAYS_CONTENT, "check digit|check digits|checksum|does not verify|not verify|not "
			"verified|verification|does not match|forged" },
	{ SAYS_FORMAT, "malformed|encoding|format|decode|decoded|parse|parsed|c40" },
	{ SAYS_INVALID, "invalid|not valid|not a valid|no "
			"valid|incorrect|wrong|bad|mismatch|unknown|unsupported|illegal" },
};

static const char approvals[] = "ok|valid|good|correct|verified";

static const char verdict_words[] = "reject|rejected|refused|digital|this|fail|failed|failure|"
				    "error|no|nok|false|status|result|seal|vds|is|the";

/* Lower-case words, each between spaces. "wrongFormat" and "WRONG_FORMAT" are two. */
static char *as_words(const char *text)
{
	struct buffer words = { 0 };

	buffer_put_byte(&words, ' ');
	for (uint8_t before = ' '; *text; before = (uint8_t)*text++) {
		uint8_t byte = (uint8_t)*text;
		bool is_letter = isalnum(byte) || byte >= 0x80;

		if ((!is_letter || (isupper(byte) && islower(before))) &&
		    words.at[words.size - 1] != ' ')
			buffer_put_byte(&words, ' ');
		if (is_letter)
			buffer_put_byte(&words, (uint8_t)tolower(byte));
	}
	buffer_put(&words, BYTES(' ', '\0'));
	return (char *)words.at;
}

static bool cross_out(char *words, const char *phrases)
{
	bool found = false;

	while (*phrases) {
		size_t size = strcspn(phrases, "|");
		struct label phrase = label_format(" %.*s ", (int)size, phrases);

		for (char *at = strstr(words, phrase.text); at; at = strstr(at, phrase.text)) {
			memset(at, ' ', size + 1);
			found = true;
		}
		phrases += size + (phrases[size] == '|');
	}
	return found;
}

/* A bit for each meaning that is found. */
static unsigned cross_out_each(char *words, const struct meaning *meanings, size_t count)
{
	unsigned found = 0;

	for (size_t i = 0; i < count; i++)
		found |= cross_out(words, meanings[i].phrases) ? 1U << meanings[i].value : 0;
	return found;
}

/* A name from the manual's list, such as "mrz-missing", settles the matter. */
static bool find_defect_name(const char *reason, struct defect defect, enum agreement *agreement)
{
	size_t count = 0;

	for (enum seal_part part = PART_NONE + 1; part < SEAL_PART_COUNT; part++) {
		for (enum flaw flaw = 0; flaw < FLAW_COUNT; flaw++)
			count += strstr(reason,
					defect_name((struct defect){ .part = part, .flaw = flaw })
						.text) != NULL;
	}
	*agreement = count == 1 ? REASON_EXACT : REASON_UNCLEAR;
	if (!strstr(reason, defect_name(defect).text))
		*agreement = REASON_OTHER;
	return count > 0;
}

/* The complaints that describe a defect, and those that may follow from it in some verifier. */
struct fitting {
	unsigned exact, possible;
};

/* Only for the signature does the standard tell "invalid" from the other flaws. */
static struct fitting fitting_signature(enum flaw flaw)
{
	static const struct fitting by_flaw[FLAW_COUNT] = {
		[FLAW_INVALID] = { SAID(INVALID) | SAID(CONTENT), 0 },
		[FLAW_MISSING] = { SAID(MISSING), SAID(EMPTY) | SAID(TOO_SHORT) | SAID(FORMAT) },
		[FLAW_EMPTY] = { SAID(EMPTY) | SAID(TOO_SHORT) | SAID(LENGTH),
				 SAID(MISSING) | SAID(FORMAT) | SAID(INVALID) },
		[FLAW_MALFORMED] = { SAID(TOO_LONG) | SAID(TOO_SHORT) | SAID(LENGTH) |
					     SAID(TRAILING) | SAID(FORMAT),
				     0 },
	};

	return by_flaw[flaw];
}

static struct fitting fitting_of(struct defect defect)
{
	static const struct fitting by_extent[] = {
		[EXTENT_RIGHT] = { 0, 0 },
		[EXTENT_EMPTY] = { SAID(EMPTY) | SAID(TOO_SHORT) | SAID(LENGTH), 0 },
		[EXTENT_SHORT] = { SAID(TOO_SHORT) | SAID(LENGTH), SAID(CONTENT) },
		[EXTENT_LONG] = { SAID(TOO_LONG) | SAID(LENGTH) | SAID(TRAILING), SAID(CONTENT) },
	};
	const unsigned vague = SAID(FORMAT) | SAID(INVALID);

	if (defect.part == PART_SIGNATURE)
		return fitting_signature(defect.flaw);
	if (defect.flaw == FLAW_MISSING)
		return (struct fitting){ SAID(MISSING), vague | SAID(EMPTY) };
	if (defect.flaw == FLAW_REPEATED)
		return (struct fitting){ SAID(REPEATED), vague };
	/* Noise for an MRZ has no right check digits, and decodes to a text of any length. */
	if (defect.part == PART_MRZ && defect.extent == EXTENT_RIGHT)
		return (struct fitting){ vague | SAID(CONTENT), SAID(LENGTH) };
	return (struct fitting){ vague | by_extent[defect.extent].exact,
				 by_extent[defect.extent].possible };
}

/* The most precise complaints count: "wrong length" is about a length. `said` is not 0. */
static enum agreement compare_complaints(unsigned said, struct defect defect)
{
	struct fitting fitting = fitting_of(defect);
	unsigned precise = said & ~(SAID(FORMAT) | SAID(INVALID));

	if (precise & (SAID(EMPTY) | SAID(TOO_LONG) | SAID(TOO_SHORT)))
		precise &= ~SAID(LENGTH);
	if (precise == 0)
		precise = said & SAID(FORMAT) ? SAID(FORMAT) : said;
	if ((precise & ~fitting.exact) == 0)
		return REASON_EXACT;
	return precise & (fitting.exact | fitting.possible) ? REASON_UNCLEAR : REASON_OTHER;
}

/* `named` and `said` have a bit for each part and complaint in the reason. */
static enum agreement compare_parts(unsigned named, unsigned said, struct defect defect)
{
	const unsigned pair = 1U << PART_DEFINITION | 1U << PART_CATEGORY;
	unsigned own = 1U << defect.part;
	/* A wrong pair cannot be blamed on one of the two, and a signer's name has a country. */
	unsigned at_fault = own & pair ? pair : own;
	unsigned related = at_fault | (defect.part == PART_SIGNER ? 1U << PART_COUNTRY : 0);

	if (!(named & related))
		return REASON_OTHER;
	/* Key words cannot tell which of several parts is the one at fault. */
	if (!(named & at_fault) || (named & ~related))
		return REASON_UNCLEAR;
	if (said != 0)
		return compare_complaints(said, defect);
	/* The kit has one defect for each part of the header, but several for each other part. */
	return defect.part < PART_MESSAGE ? REASON_EXACT : REASON_UNCLEAR;
}

/* A reason that names no part can be right, but would be for other defects too. */
static enum agreement compare_partless(unsigned said, struct defect defect)
{
	bool is_format = defect_indication(defect) == INDICATION_WRONG_FORMAT;

	if ((said & ~(SAID(FORMAT) | SAID(INVALID))) == 0)
		return is_format ? REASON_GENERAL : REASON_UNCLEAR;
	return compare_complaints(said, defect) == REASON_EXACT ? REASON_GENERAL : REASON_UNCLEAR;
}

static enum agreement compare_words(char *words, struct defect defect)
{
	unsigned due = 1U << defect_indication(defect);

	if (defect.part == PART_CATEGORY)
		due |= 1U << INDICATION_INVALID_DOCUMENTTYPE;
	if (cross_out(words, read_errors))
		return REASON_READ_ERROR;
	unsigned indicated = cross_out_each(words, indications, COUNT_OF(indications));
	char *copy = text_copy(words); /* "no signature" names both a part and a complaint */
	unsigned named = cross_out_each(copy, parts, COUNT_OF(parts));
	unsigned said = cross_out_each(words, complaints, COUNT_OF(complaints));
	free(copy);

	if (indicated & ~due)
		return REASON_OTHER;
	if (cross_out(words, approvals))
		return REASON_UNCLEAR;
	if (named != 0)
		return compare_parts(named, said, defect);
	if ((said & ~SAID(INVALID)) != 0)
		return compare_partless(said, defect);
	if (indicated != 0)
		return REASON_GENERAL;
	cross_out(words, verdict_words);
	return words[strspn(words, " ")] == '\0' ? REASON_ABSENT : REASON_UNCLEAR;
}

enum agreement reason_compare(const char *reason, struct defect defect)
{
	enum agreement agreement = REASON_ABSENT;

	if (find_defect_name(reason, defect, &agreement))
		return agreement;
	char *words = as_words(reason);
	agreement = compare_words(words, defect);
	free(words);
	return agreement;
}
