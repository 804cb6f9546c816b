#include "report/html/html_profiles.h"

#include <string.h>

#include "base/memory.h"
#include "base/xml/markup.h"

static const struct profile_meaning {
	const char *name;
	const char *meaning;
} meanings[] = {
	{ "TA", "Terminal Authentication" },
	{ "EAC", "Extended Access Control: the chip has Terminal Authentication" },
	{ "ICAO", "Any document under Doc 9303" },
	{ "BAC", "Basic Access Control" },
	{ "PACE", "Password Authenticated Connection Establishment" },
	{ "CAN", "PACE with the Card Access Number" },
	{ "PACE-DH", "PACE in a Diffie-Hellman group" },
	{ "PACE-ECDH", "PACE on an elliptic curve" },
	{ "PACE-GM", "PACE with the generic mapping, also as part of PACE-CAM" },
	{ "PACE-DH-GM", "PACE with the generic mapping in a Diffie-Hellman group" },
	{ "PACE-ECDH-GM", "PACE with the generic mapping on an elliptic curve" },
	{ "PACE-IM", "PACE with the integrated mapping" },
	{ "PACE-GM-IM", "PACE with the generic or the integrated mapping" },
	{ "PACE-CAM", "PACE with the Chip Authentication mapping" },
	{ "PACE-ONE-SET", "PACE with one set of domain parameters" },
	{ "PACE-SEVERAL-SETS", "PACE with several sets of domain parameters" },
	{ "PACE-STANDARD-SET", "PACE with standardized domain parameters" },
	{ "CardSecurity", "The file EF.CardSecurity" },
	{ "AA", "Active Authentication" },
	{ "AA-RSA", "Active Authentication with RSA" },
	{ "AA-ECDSA", "Active Authentication with ECDSA" },
	{ "CA", "Chip Authentication" },
	{ "CA_KAT", "Chip Authentication by MSE:Set KAT, with 3DES" },
	{ "CA_ATGA", "Chip Authentication by MSE:Set AT and GENERAL AUTHENTICATE" },
	{ "DH", "Chip Authentication in a Diffie-Hellman group" },
	{ "ECDH", "Chip Authentication on an elliptic curve" },
	{ "KeyRef", "The terminal names the key for Chip Authentication" },
	{ "ECDSA", "Terminal Authentication with ECDSA" },
	{ "RSA", "Terminal Authentication with RSA" },
	{ "MIG", "A link certificate can migrate the chip to another algorithm" },
	{ "DATE", "The chip refuses impossible dates in certificates" },
	{ "OddIns", "READ BINARY with the odd instruction byte B1" },
	{ "MF", "A master file" },
	{ "EFATR", "The file EF.ATR/INFO" },
	{ "EFDIR", "The file EF.DIR" },
	{ "DG3", "Data group 3: fingerprints" },
	{ "DG4", "Data group 4: irises" },
	{ "DG5", "Data group 5: displayed portrait" },
	{ "DG6", "Data group 6: reserved for future use" },
	{ "DG7", "Data group 7: displayed signature" },
	{ "DG8", "Data group 8: data features" },
	{ "DG9", "Data group 9: structure features" },
	{ "DG10", "Data group 10: substance features" },
	{ "DG11", "Data group 11: additional personal details" },
	{ "DG12", "Data group 12: additional document details" },
	{ "DG13", "Data group 13: optional details" },
	{ "DG14", "Data group 14: security options" },
	{ "DG15", "Data group 15: the key for Active Authentication" },
	{ "DG16", "Data group 16: persons to notify" },
	{ "19794-5", "The portrait is encoded by ISO/IEC 19794-5" },
	{ "39794-5", "The portrait is encoded by ISO/IEC 39794-5" },
	{ "39794-4", "The fingerprints are encoded by ISO/IEC 39794-4" },
	{ "39794-6", "The irises are encoded by ISO/IEC 39794-6" },
	{ "eID", "The application for electronic identification" },
	{ "eSign", "The application for electronic signatures" },
	{ "CSCA-Root", "The self-signed certificate of a Country Signing CA" },
	{ "CSCA-Root-New", "A root certificate whose key a link certificate certifies" },
	{ "CSCA-Link", "A link certificate of a Country Signing CA" },
	{ "DS", "The certificate of a document signer" },
	{ "MLS", "The certificate of a master list signer" },
	{ "DLS", "The certificate of a deviation list signer" },
	{ "COMM", "A certificate for communication" },
	{ "CRL", "A certificate revocation list" },
	{ "ML", "A master list" },
	{ "DL", "A deviation list" },
	{ "VISA", "The seal of a visa" },
	{ "VISA-MRV-A", "The seal of a visa in the larger format A" },
	{ "VISA-MRV-B", "The seal of a visa in the smaller format B" },
	{ "ETD", "The seal of an emergency travel document" },
};

/* The count of the meanings for NULL, and for a name that has none. */
static size_t find_meaning(const char *name)
{
	size_t index = 0;

	while (index < COUNT_OF(meanings) && !text_equal(name, meanings[index].name))
		index++;
	return index;
}

void html_declared_profiles(FILE *out, const json_t *profiles)
{
	bool is_explained = false;

	for (size_t i = 0; i < json_array_size(profiles); i++) {
		const char *name = json_string_value(json_array_get(profiles, i));
		size_t index = find_meaning(name);

		fputs(i ? ", " : "", out);
		if (index == COUNT_OF(meanings)) {
			markup_text(out, name);
			continue;
		}
		fprintf(out, "<abbr title=\"%s\">%s</abbr>", meanings[index].meaning, name);
		is_explained = true;
	}
	fputs(is_explained ? " (see the <a href=\"#legend\">legend</a>)" : "", out);
}

/* As in "the ICS does not declare RSA MIG". */
static void mark_in_reason(const char *reason, bool *is_named)
{
	const char *words = reason ? strstr(reason, " declare") : NULL;
	struct label word;

	while (words && text_next_word(&words, &word)) {
		word.text[strcspn(word.text, ",;.")] = '\0';
		is_named[find_meaning(word.text)] = true;
	}
}

void html_profile_legend(const struct page *page)
{
	const struct results *results = page->record->results;
	const json_t *declared =
		json_object_get(json_object_get(page->record->facts, "sample"), "profiles");
	bool is_named[COUNT_OF(meanings) + 1] = { false };
	size_t count = 0;

	for (size_t i = 0; i < json_array_size(declared); i++)
		is_named[find_meaning(json_string_value(json_array_get(declared, i)))] = true;
	for (size_t i = 0; i < results->subject_count; i++)
		is_named[find_meaning(json_get_text(results->subjects[i].details, "profile"))] =
			true;
	for (size_t i = 0; i < results->count; i++)
		mark_in_reason(results->cases[i].reason, is_named);
	for (size_t i = 0; i < COUNT_OF(meanings); i++) {
		if (!is_named[i])
			continue;
		if (count++ == 0)
			fputs("<section id=\"legend\"><h2>Legend of the profiles</h2>\n<p>A case "
			      "applies "
			      "only to what has the profiles that it needs.</p><dl>\n",
			      page->out);
		fprintf(page->out, "<div><dt>%s</dt><dd>%s</dd></div>\n", meanings[i].name,
			meanings[i].meaning);
	}
	fputs(count ? "</dl></section>\n" : "", page->out);
}
