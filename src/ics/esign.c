/* The statement of a signature card: the appendix of TR-03105 Part 3.4, and what it lacks. */
#include "base/file.h"
#include "ics/sections.h"

static bool read_protocols(const xmlNode *root, struct ics *ics, struct error *error)
{
	const xmlNode *access = xml_child(root, "access");
	const xmlNode *element = xml_child(root, "terminal-authentication");
	const char *certificates = xml_attribute(element, "certificates");
	struct ics_terminal_authentication *ta = &ics->ta;

	if (!ics_read_access(access, ics, error) ||
	    !ics_read_chip_authentication(xml_child(root, "chip-authentication"), ics, error) ||
	    !ics_read_ta_algorithm(xml_child(element, "algorithm"), &ta->algorithm, error))
		return false;
	if (ics->pace[0].mapping == MAPPING_CHIP_AUTHENTICATION)
		return xml_error(error, access,
				 "EAC 2 starts from the generic or the integrated mapping");
	ta->element = element;
	ta->certificates = certificates ? path_beside(ics->file.path, certificates) : NULL;
	return true;
}

static bool read_application(const xmlNode *element, struct ics_esign *esign, struct error *error)
{
	const xmlNode *algorithm = xml_child(element, "algorithm");
	const char *parameters = xml_attribute(element, "key-parameters");
	struct esign_profile *profile = &esign->profile;

	profile->pin_reference = (uint8_t)xml_hex_number(element, "pin-reference", 0);
	profile->minimum_pin_length = xml_number(element, "minimum-pin-length", 0);
	profile->retry_counter = xml_number(element, "retry-counter", 0);
	profile->puk_use_counter = xml_number(element, "puk-use-counter", 0);
	profile->takes_digest_info = xml_flag(element, "digest-info");
	text_parse_hex(xml_attribute(element, "key-template"), &profile->key_template);
	if (parameters)
		text_parse_hex(parameters, &esign->key_parameters);
	return ics_read_algorithm(algorithm, &profile->algorithm, error) &&
	       ics_check_pss_size(algorithm, &profile->algorithm, error) &&
	       (!profile->takes_digest_info || profile->algorithm.scheme.kind == SIGNATURE_RSA ||
		xml_error(error, element, "digest-info=\"yes\" goes with signature=\"RSA\" only"));
}

bool ics_read_esign(const xmlNode *root, struct ics *ics, struct error *error)
{
	bool ok = read_protocols(root, ics, error) &&
		  read_application(xml_child(root, "esign"), &ics->esign, error) &&
		  ics_read_secrets(xml_child(root, "passwords"), ics, error) &&
		  ics_read_csca(xml_child(root, "passive-authentication"), ics, error);

	/* Those of Chip Authentication 1 would select a passport's cases. */
	ics->features = features_parse("eID eSign PACE TA");
	ics_declare(ics, ics->ta.algorithm.curve ? FEATURE_ECDSA : FEATURE_RSA, true);
	ics->extended_length = true; /* the test plan demands it */
	ics->simulation = xml_child(root, "simulation");
	return ok;
}
