#include "report/certifier/units.h"

#include "base/memory.h"
#include "report/record.h"

/* Here and not in the plans, so that the runs of earlier releases get them too. */
static const struct {
	const char *unit;
	const char *title;
} titles[] = {
	{ "ISO7816_H", "Security conditions for documents with EAC" },
	{ "ISO7816_I", "Chip Authentication (MSE:Set KAT)" },
	{ "ISO7816_II", "Chip Authentication (MSE:Set AT and GENERAL AUTHENTICATE)" },
	{ "ISO7816_J", "Certificate verification" },
	{ "ISO7816_K", "Terminal Authentication" },
	{ "ISO7816_L", "Effective access conditions" },
	{ "ISO7816_M", "Update mechanism" },
	{ "ISO7816_N", "Migration policies" },
	{ "LDS_E", "Data group 14" },
	{ "LDS_F", "EF.CVCA" },
	{ "LDS_G", "Data group 3" },
	{ "LDS_H", "Data group 4" },
	{ "LDS_L", "EF.ATR/INFO" },
	{ "ESIGN_ISO7816_S", "The eSign application" },
	{ "DOC9303_ISO7816_A", "Selecting the eMRTD application" },
	{ "DOC9303_ISO7816_B", "File access without BAC" },
	{ "DOC9303_ISO7816_C", "BAC and secure messaging" },
	{ "DOC9303_ISO7816_D", "Protected SELECT" },
	{ "DOC9303_ISO7816_E", "Protected READ BINARY" },
	{ "DOC9303_ISO7816_I", "Chip Authentication" },
	{ "DOC9303_ISO7816_O", "File access without PACE" },
	{ "DOC9303_ISO7816_P", "PACE" },
	{ "DOC9303_ISO7816_Q", "Access to EF.CardAccess" },
	{ "DOC9303_ISO7816_R", "Active Authentication" },
	{ "DOC9303_ISO7816_S", "Access to EF.CardSecurity" },
	{ "DOC9303_ISO7816_T", "Access to EF.ATR/INFO" },
	{ "DOC9303_ISO7816_U", "Access to EF.DIR" },
	{ "DOC9303_LDS_A", "EF.COM" },
	{ "DOC9303_LDS_B", "Data group 1" },
	{ "DOC9303_LDS_C", "Data group 2" },
	{ "DOC9303_LDS_D", "EF.SOD" },
	{ "DOC9303_LDS_E", "Data group 14" },
	{ "DOC9303_LDS_G", "Data group 3" },
	{ "DOC9303_LDS_H", "Data group 4" },
	{ "DOC9303_LDS_I", "EF.CardAccess" },
	{ "DOC9303_LDS_J", "Data group 15" },
	{ "DOC9303_LDS_K", "EF.CardSecurity" },
	{ "DOC9303_LDS_N", "Data group 11" },
	{ "DOC9303_LDS_O", "Data group 12" },
	{ "EAC2_ISO7816_H", "PACE" },
	{ "EAC2_ISO7816_I", "Chip Authentication" },
	{ "EAC2_ISO7816_J", "Certificate verification" },
	{ "EAC2_ISO7816_K", "Terminal Authentication" },
	{ "EAC2_ISO7816_L", "Effective access conditions" },
	{ "EAC2_ISO7816_M", "Update mechanism" },
	{ "EAC2_ISO7816_N", "Migration policies" },
	{ "EAC2_ISO7816_O", "Effective access conditions with the CHAT of PACE" },
	{ "EAC2_ISO7816_P", "PIN management" },
	{ "EAC2_ISO7816_Q", "Auxiliary data verification" },
	{ "EAC2_ISO7816_R", "Restricted Identification" },
	{ "EAC2_ISO7816_T", "Envelope mechanism" },
	{ "EAC2_ISO7816_U", "Compare" },
	{ "EAC2_ISO7816_V", "Chip Authentication version 3" },
	{ "EAC2_DATA_A", "EF.CardAccess" },
	{ "EAC2_DATA_B", "EF.CardSecurity" },
	{ "EAC2_DATA_C", "EF.ChipSecurity" },
	{ "EAC2_EIDDATA_B", "eID data groups" },
};

const char *unit_title(const char *unit)
{
	for (size_t i = 0; i < COUNT_OF(titles); i++) {
		if (text_equal(titles[i].unit, unit))
			return titles[i].title;
	}
	return NULL;
}

json_t *units_json(const struct results *results)
{
	struct buckets units = cases_by_unit(results);
	json_t *list = json_array();

	for (size_t i = 0; i < units.count; i++)
		json_append(list, json_pack("{so so}", "id", json_text(units.at[i].name), "title",
					    json_text(unit_title(units.at[i].name))));
	buckets_free(&units);
	return list;
}
