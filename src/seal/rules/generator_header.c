/* Part 6 clause 3.1. */
#include "base/memory.h"
#include "rules/steps.h"
#include "seal/format/values.h"
#include "seal/rules/generator.h"

/* False, with a verdict, if the seal lacks an element of its header. */
static bool require(const struct seal *seal, struct view element, const char *name,
		    struct case_result *result)
{
	if (element.size > 0)
		return true;
	if (seal->is_unmeasurable)
		case_conclude(result, VERDICT_INCONCLUSIVE,
			      "its place is unknown, since VDS-Seal-Header-06 failed");
	else
		step(seal_pass(result), name, false, "a value",
		     label_format("the end of the seal after %zu bytes", seal->bytes.size));
	return false;
}

static void expect_byte(const struct seal *seal, struct view element, const char *name,
			uint8_t wanted, struct case_result *result)
{
	if (require(seal, element, name, result))
		step(seal_pass(result), name, element.at[0] == wanted,
		     label_hex(BYTES(wanted)).text, label_hex(element));
}

static struct label header_size_label(const struct seal *seal, size_t apparent)
{
	if (apparent != 0)
		return label_format("%zu bytes before the features", apparent);
	if (seal->header_size == 0)
		return label_format("a seal of %zu bytes", seal->bytes.size);
	if (seal->header_size != SEAL_HEADER_3_SIZE)
		return label_format("%zu bytes before the features", seal->header_size);
	if (seal_message_is_whole(seal))
		return label_format("features that can be read from offset 18");
	return label_format("no sound features from there: %s", seal_end_label(seal).text);
}

static void judge_size(const struct seal_subject *subject, enum seal_feature feature,
		       struct case_result *result)
{
	const struct seal *seal = subject->seal;
	size_t apparent =
		seal_declared_kind(seal) == SEAL_OTHER ? seal_apparent_header_size(seal) : 0;

	(void)feature;
	step(seal_pass(result), "size of the header",
	     apparent == 0 && seal->header_size == SEAL_HEADER_3_SIZE &&
		     seal_message_is_whole(seal),
	     "18 bytes", header_size_label(seal, apparent));
}

static void judge_magic(const struct seal_subject *subject, enum seal_feature feature,
			struct case_result *result)
{
	(void)feature;
	expect_byte(subject->seal, subject->seal->magic, "magic constant", SEAL_MAGIC, result);
}

static void judge_version(const struct seal_subject *subject, enum seal_feature feature,
			  struct case_result *result)
{
	struct view version = subject->seal->version;

	(void)feature;
	if (subject->kind == SEAL_ETD)
		expect_byte(subject->seal, version, "version", SEAL_VERSION_4, result);
	else if (subject->declared_version)
		expect_byte(subject->seal, version, "version", subject->declared_version, result);
	else if (require(subject->seal, version, "version", result))
		step(seal_pass(result), "version",
		     version.at[0] == SEAL_VERSION_3 || version.at[0] == SEAL_VERSION_4, "02 or 03",
		     label_hex(version));
}

static void judge_country(const struct seal_subject *subject, enum seal_feature feature,
			  struct case_result *result)
{
	struct c40_text code;
	struct error error;

	(void)feature;
	if (!require(subject->seal, subject->seal->country, "issuing country", result))
		return;
	bool held = seal_check_country(subject->seal, &code, &error);
	step(seal_pass(result), "issuing country", held,
	     "a code of Doc 9303-3 in C40, padded to three characters",
	     held ? label_format("%s", code.text) : seal_finding(&error));
}

static bool has_declared_layout(const struct seal_subject *subject, struct error *error)
{
	bool is_late = subject->seal->has_layout_4;

	return !subject->declared_version ||
	       is_late == (subject->declared_version == SEAL_VERSION_4) ||
	       error_set(error, "they are laid out as in version %d", is_late ? 4 : 3);
}

static void judge_reference(const struct seal_subject *subject, enum seal_feature feature,
			    struct case_result *result)
{
	const char *name = "signer and certificate reference";
	struct signer_reference reference;
	struct error error;

	(void)feature;
	if (!require(subject->seal, subject->seal->signer, name, result))
		return;
	bool held = has_declared_layout(subject, &error) &&
		    seal_check_reference(subject->seal, &reference, &error);
	step(seal_pass(result), name, held,
	     "a country code, two characters, and a hexadecimal reference other than zero",
	     held ? label_format("%s %s", reference.signer, reference.serial)
		  : seal_finding(&error));
}

static void expect_date(const struct seal *seal, struct view bytes, const char *name,
			struct case_result *result)
{
	struct error error;

	if (!require(seal, bytes, name, result))
		return;
	bool held = seal_check_date(bytes, &error);
	step(seal_pass(result), name, held, "a date of the calendar",
	     held ? date_label(seal_read_date(bytes)) : seal_finding(&error));
}

static void judge_issue_date(const struct seal_subject *subject, enum seal_feature feature,
			     struct case_result *result)
{
	(void)feature;
	expect_date(subject->seal, subject->seal->issued, "document issue date", result);
}

static void judge_signing_date(const struct seal_subject *subject, enum seal_feature feature,
			       struct case_result *result)
{
	(void)feature;
	expect_date(subject->seal, subject->seal->signed_on, "signature creation date", result);
}

static void judge_definition(const struct seal_subject *subject, enum seal_feature feature,
			     struct case_result *result)
{
	(void)feature;
	expect_byte(subject->seal, subject->seal->definition, "feature definition reference",
		    subject->kind == SEAL_VISA ? VISA_DEFINITION : ETD_DEFINITION, result);
}

static void judge_category(const struct seal_subject *subject, enum seal_feature feature,
			   struct case_result *result)
{
	(void)feature;
	expect_byte(subject->seal, subject->seal->category, "document type category",
		    subject->kind == SEAL_VISA ? VISA_CATEGORY : ETD_CATEGORY, result);
}

#define DATE_READING "The date is MMDDYYYY as a number in three bytes (Doc 9303-13), not C40."

static const struct seal_rule rules[] = {
	{ SEAL_CASE("VDS-Seal-Header-01", "VISA_Version_3", 1,
		    "A header of version 3 takes 18 bytes.",
		    "The header has no length field, so the features must parse from offset 18."),
	  .judge = judge_size, .kind = SEAL_VISA, .scope = SCOPE_LAYOUT_3 },
	{ SEAL_CASE("VDS-Seal-Header-02", "VISA ETD", 1, "The seal starts with DC.", NULL),
	  .judge = judge_magic },
	{ SEAL_CASE("VDS-Seal-Header-03", "VISA ETD", 1, "The header is of version 3 or 4.",
		    "An ETD must be of version 4, as Doc 9303-13 and VDS-Verifier-Header-07 say. "
		    "A visa must be of the version that its given profile names."),
	  .judge = judge_version },
	{ SEAL_CASE("VDS-Seal-Header-04", "VISA ETD", 1,
		    "The issuer is a known State or organization.",
		    "UTO passes as a code of Doc 9303-3. DEU, and codes for a nationality alone, "
		    "do not."),
	  .judge = judge_country },
	{ SEAL_CASE("VDS-Seal-Header-05", "VISA_Version_3", 1,
		    "The signer and its certificate are named in nine characters.", NULL),
	  .judge = judge_reference, .kind = SEAL_VISA, .scope = SCOPE_LAYOUT_3 },
	{ SEAL_CASE(
		  "VDS-Seal-Header-06", "VISA_Version_4 ETD", 1,
		  "The signer and its certificate are named, with a count of the digits.",
		  "Bytes 5 and 6 are no length: the count is the fifth and sixth character of the "
		  "C40 text that starts there, in hexadecimal (Doc 9303-13)."),
	  .judge = judge_reference, .scope = SCOPE_LAYOUT_4 },
	{ SEAL_CASE("VDS-Seal-Header-07", "VISA ETD", 1, "The date of issue exists.", DATE_READING),
	  .judge = judge_issue_date },
	{ SEAL_CASE("VDS-Seal-Header-08", "VISA ETD", 1, "The date of signing exists.",
		    DATE_READING),
	  .judge = judge_signing_date },
	{ SEAL_CASE("VDS-Seal-Header-09", "VISA", 1, "A visa refers to feature definition 5D.",
		    NULL),
	  .judge = judge_definition, .kind = SEAL_VISA },
	{ SEAL_CASE("VDS-Seal-Header-10", "ETD", 1, "An ETD refers to feature definition 5E.",
		    NULL),
	  .judge = judge_definition, .kind = SEAL_ETD },
	{ SEAL_CASE("VDS-Seal-Header-11", "VISA", 1, "A visa is of category 01.", NULL),
	  .judge = judge_category, .kind = SEAL_VISA },
	{ SEAL_CASE("VDS-Seal-Header-12", "ETD", 1, "An ETD is of category 03.", NULL),
	  .judge = judge_category, .kind = SEAL_ETD },
};

const struct seal_unit seal_header_unit = { rules, COUNT_OF(rules) };
