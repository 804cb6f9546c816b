/* The files that a statement declares. */
#include "base/xml/xml.h"
#include "ics/sections.h"

static const char *const attributes[FEATURE_COUNT] = {
	[FEATURE_MF] = "master-file", [FEATURE_EFATR] = "ef-atr-info", [FEATURE_EFDIR] = "ef-dir",
	[FEATURE_DG3] = "dg3",        [FEATURE_DG4] = "dg4",           [FEATURE_DG5] = "dg5",
	[FEATURE_DG6] = "dg6",        [FEATURE_DG7] = "dg7",           [FEATURE_DG8] = "dg8",
	[FEATURE_DG9] = "dg9",        [FEATURE_DG10] = "dg10",         [FEATURE_DG11] = "dg11",
	[FEATURE_DG12] = "dg12",      [FEATURE_DG13] = "dg13",         [FEATURE_DG16] = "dg16",
};

/* The schema allows only the two series, with the right part. */
static enum ics_encoding read_encoding(const xmlNode *element, const char *name)
{
	const char *standard = xml_attribute(element, name);

	if (!standard)
		return ICS_ENCODING_UNSTATED;
	return text_starts_any_case(view_of_text(standard), "39794") ? ICS_ENCODING_39794
								     : ICS_ENCODING_19794;
}

static bool check_master_file(const xmlNode *element, const struct ics *ics, enum feature feature,
			      const char *file, struct error *error)
{
	return ics_has(ics, FEATURE_MF) || !ics_has(ics, feature) ||
	       xml_error(error, element,
			 "%s lies in the master file: %s=\"yes\" needs master-file=\"yes\"", file,
			 attributes[feature]);
}

static bool check_encoding(const xmlNode *element, const struct ics *ics, enum feature feature,
			   const char *name, struct error *error)
{
	return ics_has(ics, feature) || !xml_attribute(element, name) ||
	       xml_error(error, element, "%s gives the encoding of %s, so it needs %s=\"yes\"",
			 name, feature_name(feature), attributes[feature]);
}

bool ics_read_files(const xmlNode *element, struct ics *ics, struct error *error)
{
	for (enum feature feature = 0; feature < FEATURE_COUNT; feature++) {
		const char *answer =
			attributes[feature] ? xml_attribute(element, attributes[feature]) : NULL;

		ics_declare(ics, feature, xml_is_yes(answer));
		ics->denied.has[feature] = answer && !xml_is_yes(answer);
	}
	ics->portrait = read_encoding(element, "portrait");
	ics->fingers = read_encoding(element, "fingers");
	ics->irises = read_encoding(element, "irises");
	return check_master_file(element, ics, FEATURE_EFATR, "EF.ATR/INFO", error) &&
	       check_master_file(element, ics, FEATURE_EFDIR, "EF.DIR", error) &&
	       check_encoding(element, ics, FEATURE_DG3, "fingers", error) &&
	       check_encoding(element, ics, FEATURE_DG4, "irises", error);
}
