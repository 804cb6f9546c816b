/* The functions that the tables of cases name, by the file that has them. */
#ifndef PKI_CASES_CHECKS_H
#define PKI_CASES_CHECKS_H

#include "pki/cases/steps.h"

/* structure.c */
void check_der(struct rule_run *run);
void check_envelope(struct rule_run *run);
void check_present(struct rule_run *run);
void step_present_and_sound(struct rule_run *run, const struct flaw *flaw);
void check_absent(struct rule_run *run);
void check_version(struct rule_run *run);
void check_serial(struct rule_run *run);
void check_crl_number(struct rule_run *run);
void check_validity(struct rule_run *run);
void check_validity_nested(struct rule_run *run);
void check_update(struct rule_run *run);
void check_revoked(struct rule_run *run);
void check_revocation_dates(struct rule_run *run);
const char *unless_field_present(const struct rule_run *run);

/* signatures.c */
void check_algorithm(struct rule_run *run);
void check_same_algorithm(struct rule_run *run);
void check_pss_against_root(struct rule_run *run);
void check_pss_against_signer(struct rule_run *run);
void check_signature(struct rule_run *run);
void note_pss_flaws(struct flaw *flaw, struct tlv parameters);
const char *unless_root_restricts_pss(const struct rule_run *run);
const char *unless_signer_restricts_pss(const struct rule_run *run);

/* names.c */
void check_issuer(struct rule_run *run);
void check_subject(struct rule_run *run);
void check_crl_issuer(struct rule_run *run);
void check_issuing_state(struct rule_run *run);
void check_issuer_is_root(struct rule_run *run);

void check_root_renamed(struct rule_run *run);
void check_root_not_renamed(struct rule_run *run);
void check_link_renames(struct rule_run *run);
void check_link_keeps_name(struct rule_run *run);
const char *if_name_changes(const struct rule_run *run);
void note_attribute(struct flaw *flaw, bool broken, const struct name_attribute *attribute);
const struct country *country_in_any_case(struct view code);

/* alt_names.c */
void check_alt_name(struct rule_run *run);
void check_alt_name_is_roots(struct rule_run *run);
void step_alt_names(struct rule_run *run, enum extension_type type, const char *whose,
		    const struct pki_object *other);

/* keys.c */
void check_key_algorithm(struct rule_run *run);
void check_dsa_encoding(struct rule_run *run);
void check_dsa_parameters_present(struct rule_run *run);
void check_dsa_parameters_optional(struct rule_run *run);
void check_dsa_domain(struct rule_run *run);
void check_dsa_value(struct rule_run *run);
void check_ec_encoding(struct rule_run *run);
void check_prime_field_syntax(struct rule_run *run);
void check_binary_field_syntax(struct rule_run *run);
void check_prime_curve(struct rule_run *run);
void check_binary_curve(struct rule_run *run);
void check_public_point(struct rule_run *run);
void check_rsa_encoding(struct rule_run *run);
void check_pss_encoding(struct rule_run *run);
void check_rsa_values(struct rule_run *run);
const char *unless_dsa(const struct rule_run *run);
const char *unless_dsa_under_dsa(const struct rule_run *run);
const char *unless_dsa_under_other(const struct rule_run *run);
const char *unless_parameters(const struct rule_run *run);
const char *if_parameters(const struct rule_run *run);
const char *unless_ec(const struct rule_run *run);
const char *unless_prime_field(const struct rule_run *run);
const char *unless_binary_field(const struct rule_run *run);
const char *unless_rsa_encryption(const struct rule_run *run);
const char *unless_pss_key(const struct rule_run *run);

/* extensions.c */
void check_extensions(struct rule_run *run);
void check_none_forbidden(struct rule_run *run);
void check_once(struct rule_run *run);
void check_once_and_value(struct rule_run *run);
void check_critical(struct rule_run *run);
void check_not_critical(struct rule_run *run);
void check_once_not_critical(struct rule_run *run);
const char *unless_extension(const struct rule_run *run);

/* extension_values.c */
void check_authority_key_id(struct rule_run *run);
void check_key_id_is_roots(struct rule_run *run);
void check_subject_key_id(struct rule_run *run);
void check_key_usage(struct rule_run *run);
void check_usage_period(struct rule_run *run);
void check_policies(struct rule_run *run);
void check_basic_constraints(struct rule_run *run);
void check_list_purpose(struct rule_run *run);
void check_distribution_points(struct rule_run *run);
void check_distribution_names(struct rule_run *run);
void check_document_types(struct rule_run *run);

/* signed_data.c */
void check_list_der(struct rule_run *run);
void check_content_info(struct rule_run *run);
void check_outer_type(struct rule_run *run);
void check_digest_algorithms(struct rule_run *run);
void check_content_type(struct rule_run *run);
void check_master_list(struct rule_run *run);
void check_deviation_list(struct rule_run *run);
void check_certificates(struct rule_run *run);
void check_signer_id(struct rule_run *run);
void check_signed_attributes(struct rule_run *run);
void check_signer_certificate(struct rule_run *run);
void check_one_signer(struct rule_run *run);
void check_signer_version(struct rule_run *run);
void check_signer_digest(struct rule_run *run);
void check_signing_time_present(struct rule_run *run);
void check_signing_time(struct rule_run *run);
void check_signed_while_valid(struct rule_run *run);
void check_digest_attribute(struct rule_run *run);
void check_type_attribute(struct rule_run *run);
void check_type_attribute_value(struct rule_run *run);
void check_list_signature(struct rule_run *run);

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
#define READ_VALUE "No later case opens the value, so this one holds it to DER and its syntax."
#define READ_PSS "A signature that is not PSS fails, since the key is restricted to PSS."
#define READ_MATCH "To match exactly is to have the same bytes."

#endif
