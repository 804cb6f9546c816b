/* The types of RFC 5280, with those of RFC 3279, RFC 4055 and Doc 9303-12 that go inside them. */
#ifndef FORMATS_ASN1_PKIX_H
#define FORMATS_ASN1_PKIX_H

#include "formats/asn1/type.h"

/* names.c */
extern const struct asn1_type pkix_name, pkix_relative_name, pkix_attribute_value, pkix_country,
	pkix_serial_attribute, pkix_directory_string, pkix_general_name, pkix_general_names;

/* True if attributes of this type have a DirectoryString, of whatever size. */
bool pkix_has_directory_string(struct view attribute_type);

/* algorithms.c. Whether an algorithm must or must not have parameters is left to the profiles. */
extern const struct asn1_type pkix_algorithm, pkix_digest_algorithm, pkix_parameters,
	pkix_pss_parameters, pkix_dss_parameters, pkix_dh_parameters, pkix_ec_parameters,
	pkix_field_parameters, pkix_key_info, pkix_key_bits, pkix_rsa_key;

/* extensions.c. asn1_type_for() gives the type of an extension from `pkix_extension_syntax`. */
extern const struct asn1_type pkix_extensions, pkix_extension_value, pkix_extension_syntax,
	pkix_policy_information, pkix_distribution_point_name;

/* certificate.c */
extern const struct asn1_type pkix_certificate, pkix_crl, pkix_serial_number, pkix_time;

/* For asn1_check_except(): the parts of a certificate or CRL whose type an OID chooses. */
extern const struct asn1_type *const pkix_open_types[];

/* The same without the attributes of names. */
extern const struct asn1_type *const pkix_keys_and_extensions[];

#endif
