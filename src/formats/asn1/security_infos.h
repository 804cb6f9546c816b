/* SecurityInfos (TR-03110-3, A.1; Doc 9303-11, 9.2). Which versions are due is left to the cases.
 */
#ifndef FORMATS_ASN1_SECURITY_INFOS_H
#define FORMATS_ASN1_SECURITY_INFOS_H

#include "formats/asn1/pkix.h"

extern const struct asn1_type security_infos_type, security_info_type, ca_info_type,
	ca_public_key_info_type, ta_info_type, file_id_type;

#endif
