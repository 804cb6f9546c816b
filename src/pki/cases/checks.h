/* The functions that the tables of cases name, by the file that has them. */
#ifndef PKI_CASES_CHECKS_H
#define PKI_CASES_CHECKS_H

#include "pki/cases/steps.h"

/* structure.c */
void check_der(struct trial *trial);
void check_envelope(struct trial *trial);
void check_present(struct trial *trial);
void check_absent(struct trial *trial);
void check_version(struct trial *trial);
void check_serial(struct trial *trial);
void check_crl_number(struct trial *trial);
void check_validity(struct trial *trial);
void check_validity_nested(struct trial *trial);
void check_update(struct trial *trial);
void check_revoked(struct trial *trial);
void check_revocation_dates(struct trial *trial);
const char *unless_field_present(const struct trial *trial);

/* signatures.c */
void check_algorithm(struct trial *trial);
void check_same_algorithm(struct trial *trial);
void check_pss_against_root(struct trial *trial);
void check_pss_against_signer(struct trial *trial);
void check_signature(struct trial *trial);
void note_pss_flaws(struct flaw *flaw, struct tlv parameters, bool trailer_allowed);
const char *unless_root_restricts_pss(const struct trial *trial);
const char *unless_signer_restricts_pss(const struct trial *trial);

/* names.c */
void check_issuer(struct trial *trial);
void check_subject(struct trial *trial);
void check_crl_issuer(struct trial *trial);
void check_issuing_state(struct trial *trial);
void check_issuer_is_root(struct trial *trial);
void check_alt_name(struct trial *trial);
void check_alt_name_is_roots(struct trial *trial);
void check_root_renamed(struct trial *trial);
void check_root_not_renamed(struct trial *trial);
void check_link_renames(struct trial *trial);
void check_link_keeps_name(struct trial *trial);
const char *if_name_changes(const struct trial *trial);

/* keys.c */
void check_key_algorithm(struct trial *trial);
void check_dsa_encoding(struct trial *trial);
void check_dsa_parameters_present(struct trial *trial);
void check_dsa_parameters_optional(struct trial *trial);
void check_dsa_domain(struct trial *trial);
void check_dsa_value(struct trial *trial);
void check_ec_encoding(struct trial *trial);
void check_prime_field_syntax(struct trial *trial);
void check_binary_field_syntax(struct trial *trial);
void check_prime_curve(struct trial *trial);
void check_binary_curve(struct trial *trial);
void check_public_point(struct trial *trial);
void check_rsa_encoding(struct trial *trial);
void check_pss_encoding(struct trial *trial);
void check_rsa_values(struct trial *trial);
const char *unless_dsa(const struct trial *trial);
const char *unless_dsa_under_dsa(const struct trial *trial);
const char *unless_dsa_under_other(const struct trial *trial);
const char *unless_parameters(const struct trial *trial);
const char *if_parameters(const struct trial *trial);
const char *unless_ec(const struct trial *trial);
const char *unless_prime_field(const struct trial *trial);
const char *unless_binary_field(const struct trial *trial);
const char *unless_rsa_encryption(const struct trial *trial);
const char *unless_pss_key(const struct trial *trial);

/* extensions.c */
void check_extensions(struct trial *trial);
void check_none_forbidden(struct trial *trial);
void check_once(struct trial *trial);
void check_critical(struct trial *trial);
void check_not_critical(struct trial *trial);
void check_once_not_critical(struct trial *trial);
const char *unless_extension(const struct trial *trial);

/* extension_values.c */
void check_authority_key_id(struct trial *trial);
void check_key_id_is_roots(struct trial *trial);
void check_subject_key_id(struct trial *trial);
void check_key_usage(struct trial *trial);
void check_usage_period(struct trial *trial);
void check_policies(struct trial *trial);
void check_basic_constraints(struct trial *trial);
void check_list_purpose(struct trial *trial);
void check_distribution_points(struct trial *trial);
void check_distribution_names(struct trial *trial);
void check_document_types(struct trial *trial);

/* signed_data.c */
void check_list_der(struct trial *trial);
void check_content_info(struct trial *trial);
void check_outer_type(struct trial *trial);
void check_digest_algorithms(struct trial *trial);
void check_content_type(struct trial *trial);
void check_master_list(struct trial *trial);
void check_signer_certificate(struct trial *trial);
void check_one_signer(struct trial *trial);
void check_signer_version(struct trial *trial);
void check_signer_digest(struct trial *trial);
void check_signing_time_present(struct trial *trial);
void check_signing_time(struct trial *trial);
void check_signed_while_valid(struct trial *trial);
void check_digest_attribute(struct trial *trial);
void check_type_attribute(struct trial *trial);
void check_type_attribute_value(struct trial *trial);
void check_list_signature(struct trial *trial);

/* Sets of extensions that the tables share with the checks. */
#define INTERNET_EXTENSIONS (BIT(EXTENSION_AUTHORITY_ACCESS) | BIT(EXTENSION_SUBJECT_ACCESS))
#define ENTRY_EXTENSIONS                                                                           \
	(BIT(EXTENSION_REASON_CODE) | BIT(EXTENSION_HOLD_INSTRUCTION) |                            \
	 BIT(EXTENSION_INVALIDITY_DATE) | BIT(EXTENSION_CERTIFICATE_ISSUER))
#define FORBIDDEN_IN_CRLS                                                                          \
	(BIT(EXTENSION_DELTA_CRL) | BIT(EXTENSION_ISSUING_POINT) | BIT(EXTENSION_FRESHEST_CRL) |   \
	 ENTRY_EXTENSIONS)

/* Readings that cases of several tables share. */
#define READ_DER                                                                                   \
	"DER is checked without the schema, so that an encoded default fails the case that is "    \
	"about it."
#define READ_PSS "A signature that is not PSS fails, since the key is restricted to PSS."
#define READ_MATCH "To match exactly is to have the same bytes."

#endif
