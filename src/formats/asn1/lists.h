/* The contents of signed lists (Doc 9303-12, 9.2 and 10.2; TR-03129, appendices A and B). */
#ifndef FORMATS_ASN1_LISTS_H
#define FORMATS_ASN1_LISTS_H

#include "formats/asn1/signed_data.h"

extern const struct asn1_type master_list_type, deviation_list_type, defect_list_type,
	black_list_type_v1, black_list_type_v2;

/* The parameters of known defects. In `defect_list_type` they are any value. */
extern const struct asn1_type defect_status_type, passport_groups_type, eid_groups_type;

#endif
