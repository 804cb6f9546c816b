/* Which extensions are there, how often, and whether they are critical. */
#include <stdlib.h>

#include "base/memory.h"
#include "pki/cases/checks.h"

static bool next_of(struct view *extensions, unsigned types, struct extension *extension)
{
	while (extension_next(extensions, extension)) {
		if (types & BIT(extension->type))
			return true;
	}
	return false;
}

const char *unless_extension(const struct rule_run *run)
{
	struct view rest = run->object->x509.extensions;
	struct extension extension;

	if (next_of(&rest, run->rule->extensions, &extension))
		return NULL;
	return "the optional extension is absent";
}

/* The later cases could not see past an element that is no Extension, so it fails this one. */
void check_extensions(struct rule_run *run)
{
	struct asn1_departure departure;
	struct flaw flaw = { 0 };

	/* The rest of DER has been seen to, and "critical = FALSE" has cases of its own. */
	if (!asn1_check_except(&pkix_extensions, EXCEPT(&pkix_extension_value), field_of(run).value,
			       ASN_DEFINITE, &departure))
		flaw_note_departure(&flaw, &departure);
	step_present_and_sound(run, &flaw);
}

/* Doc 9303-12, tables 6 and 10 of the eighth edition. */
static unsigned forbidden_for(enum pki_profile profile)
{
	unsigned always = BIT(EXTENSION_POLICY_MAPPINGS) | BIT(EXTENSION_DIRECTORY_ATTRIBUTES) |
			  BIT(EXTENSION_NAME_CONSTRAINTS) | BIT(EXTENSION_POLICY_CONSTRAINTS) |
			  BIT(EXTENSION_INHIBIT_ANY_POLICY) | BIT(EXTENSION_FRESHEST_CRL) |
			  BIT(EXTENSION_NETSCAPE_TYPE);
	unsigned of_authorities = BIT(EXTENSION_BASIC_CONSTRAINTS) | BIT(EXTENSION_NAME_CHANGE);

	if (profile == PKI_CRL)
		return FORBIDDEN_IN_CRLS;
	return always | (profile > PKI_LINK ? of_authorities : 0) |
	       (profile <= PKI_DS ? BIT(EXTENSION_EXTENDED_KEY_USAGE) : 0) |
	       (profile != PKI_DS ? BIT(EXTENSION_DOCUMENT_TYPE) : 0);
}

void check_none_forbidden(struct rule_run *run)
{
	enum pki_profile profile = pki_profile(run->object);
	struct view rest = run->object->x509.extensions;
	struct extension extension;
	struct flaw flaw = { 0 };

	while (next_of(&rest, forbidden_for(profile), &extension))
		flaw_note(&flaw, extension.whole.whole, "%s", extension_type_name(extension.type));
	step_flawless(
		run, "extensions", run->object->x509.tagged_extensions.whole,
		label_format("none that Doc 9303-12 forbids for %s", pki_profile_name(profile))
			.text,
		&flaw);
}

static const char *name_of(unsigned types)
{
	for (enum extension_type type = 1; type < EXTENSION_TYPE_COUNT; type++) {
		if (types == BIT(type))
			return extension_type_name(type);
	}
	return "extensions";
}

static int compare_oids(const void *first, const void *second)
{
	const struct view *a = first;
	const struct view *b = second;
	int order = view_compare(*a, *b);

	return order != 0 ? order : (a->at > b->at) - (a->at < b->at);
}

static void note_value(struct flaw *flaw, const struct extension *extension)
{
	const struct asn1_type *type = asn1_type_for(&pkix_extension_syntax, extension->oid.value);
	struct asn1_departure departure;

	if (!asn1_check(type, extension->value, ASN_DER, &departure))
		flaw_note(flaw, departure.place, "a malformed %s: %s",
			  extension_label(extension).text, asn1_departure_text(&departure).text);
}

static void step_once(struct rule_run *run, bool with_value)
{
	const struct x509 *x509 = &run->object->x509;
	struct view rest = x509->extensions;
	struct extension extension;
	struct flaw flaw = { 0 };
	struct view *oids = NULL;
	size_t count = 0;

	while (next_of(&rest, run->rule->extensions, &extension)) {
		oids = memory_grow(oids, count, sizeof(*oids));
		oids[count++] = extension.oid.whole;
		if (with_value)
			note_value(&flaw, &extension);
	}
	if (count == 0)
		flaw_note(&flaw, x509->tagged_extensions.whole, "none among the extensions");
	else
		qsort(oids, count, sizeof(*oids), compare_oids);
	for (size_t i = 1; i < count; i++) {
		if (view_equal(oids[i - 1], oids[i]))
			flaw_note(&flaw, oids[i], "another instance of %s",
				  asn1_element_text(ber_first(oids[i])).text);
	}
	step_flawless(run, name_of(run->rule->extensions), count > 0 ? oids[0] : NO_BYTES,
		      "exactly one instance", &flaw);
	free(oids);
}

void check_once(struct rule_run *run)
{
	step_once(run, false);
}

void check_once_and_value(struct rule_run *run)
{
	step_once(run, true);
}

static void step_criticality(struct rule_run *run, bool critical)
{
	struct view rest = run->object->x509.extensions;
	struct view place = NO_BYTES;
	struct extension extension;
	struct flaw flaw = { 0 };

	while (next_of(&rest, run->rule->extensions, &extension)) {
		bool written = ber_present(extension.critical);
		bool set = !view_is_zero(extension.critical.value);

		place = extension.whole.whole;
		if (critical && !written)
			flaw_note(&flaw, place, "no critical field");
		else if (critical ? !set : written)
			flaw_note(&flaw, extension.critical.whole, "critical = %s in %s",
				  set ? "TRUE" : "FALSE", extension_label(&extension).text);
	}
	step_flawless(run, name_of(run->rule->extensions), place,
		      critical ? "critical = TRUE" : "no critical field", &flaw);
}

void check_critical(struct rule_run *run)
{
	step_criticality(run, true);
}

void check_not_critical(struct rule_run *run)
{
	step_criticality(run, false);
}

void check_once_not_critical(struct rule_run *run)
{
	check_once_and_value(run);
	check_not_critical(run);
}
