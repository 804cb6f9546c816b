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
	{ PART_MRZ, "mrz|machine readable zone" },
	{ PART_ENTRIES, "entries|noe" },
	{ PART_DURATION, "duration|dos" },
	{ PART_PASSPORT, "passport" },
	{ PART_VISA_TYPE, "visa type" },
	{ PART_ADDITIONAL, "additional" },
	{ PART_SIGNATURE, "signature|unsigned" },
};

static const struct meaning flaws[] = {
	{ FLAW_REPEATED,
	  "repeated|duplicate|duplicated|multiple|twice|more than one|more than once" },
	{ FLAW_MISSING, "missing|absent|not found|not present|no signature|unsigned" },
	{ FLAW_EMPTY, "empty" },
	{ FLAW_MALFORMED,
	  "malformed|encoding|length|trailing|truncated|format|too long|too short" },
	{ FLAW_INVALID,
	  "invalid|not valid|not a valid|no valid|incorrect|wrong|bad|mismatch|does not verify|"
	  "verification failed" },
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
			count += strstr(reason, defect_name((struct defect){ part, flaw }).text) !=
				 NULL;
	}
	*agreement = count == 1 ? REASON_EXACT : REASON_UNCLEAR;
	if (!strstr(reason, defect_name(defect).text))
		*agreement = REASON_OTHER;
	return count > 0;
}

/* Only for the signature does the standard tell "invalid" from the other flaws. */
static bool flaws_agree(unsigned said, struct defect defect)
{
	const unsigned incorrect = 1U << FLAW_INVALID | 1U << FLAW_EMPTY | 1U << FLAW_MALFORMED;

	if (said == 0 || (said & 1U << defect.flaw))
		return true;
	if (defect.part == PART_SIGNATURE)
		return defect.flaw == FLAW_EMPTY && (said & incorrect);
	if (defect.flaw == FLAW_INVALID)
		return said & incorrect;
	return !(said & (1U << FLAW_MISSING | 1U << FLAW_REPEATED));
}

/* `named` and `said` have a bit for each part and flaw in the reason. */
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
	return flaws_agree(said, defect) ? REASON_EXACT : REASON_OTHER;
}

static enum agreement compare_words(char *words, struct defect defect)
{
	unsigned due = 1U << defect_indication(defect);

	if (defect.part == PART_CATEGORY)
		due |= 1U << INDICATION_INVALID_DOCUMENTTYPE;
	if (cross_out(words, read_errors))
		return REASON_READ_ERROR;
	unsigned indicated = cross_out_each(words, indications, COUNT_OF(indications));
	char *copy = text_copy(words); /* "no signature" names both a part and a flaw */
	unsigned named = cross_out_each(copy, parts, COUNT_OF(parts));
	unsigned said = cross_out_each(words, flaws, COUNT_OF(flaws));
	free(copy);

	if (indicated & ~due)
		return REASON_OTHER;
	if (cross_out(words, approvals))
		return REASON_UNCLEAR;
	if (named != 0)
		return compare_parts(named, said, defect);
	if (indicated != 0)
		return REASON_GENERAL;
	if ((said & ~(1U << FLAW_INVALID)) != 0) {
		bool is_right = defect_indication(defect) == INDICATION_WRONG_FORMAT &&
				flaws_agree(said, defect);

		return is_right ? REASON_GENERAL : REASON_UNCLEAR;
	}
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
