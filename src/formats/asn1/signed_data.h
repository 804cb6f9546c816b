/* The types of RFC 5652 for SignedData. Its eContent is any OCTET STRING here. */
#ifndef FORMATS_ASN1_SIGNED_DATA_H
#define FORMATS_ASN1_SIGNED_DATA_H

#include "formats/asn1/pkix.h"

extern const struct asn1_type cms_content_info_type, cms_signed_data_type,
	cms_digest_algorithms_type, cms_certificate_choice_type, cms_revocation_choice_type,
	cms_signer_info_type, cms_signer_id_type, cms_issuer_and_serial_type, cms_attribute_type;

/* The values of the attributes that profiles have rules of their own for. */
extern const struct asn1_type cms_content_type_value, cms_message_digest_value,
	cms_signing_time_value, cms_list_description_value;

#endif
