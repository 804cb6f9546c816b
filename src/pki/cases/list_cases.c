/* Clauses 5 and 6: master lists and deviation lists, which share all cases but one each. */
#include "pki/cases/checks.h"

#define IN_DATA(name, member) FIELD(name, cms.member, "signedData", cms.signed_data, cms.data_stray)
#define IN_CONTENT(name, member)                                                                   \
	FIELD(name, cms.member, "encapContentInfo", cms.encapsulated, cms.content_stray)
#define IN_SIGNER(name, member)                                                                    \
	FIELD(name, cms.signer.member, "signerInfo", cms.signer.whole, cms.signer.stray)

/* K is "ML" or "DL". V1 and V2 are the versions of the cases in which the two differ. */
// clang-format off
#define CONTENT_CASES(K, V1, check_content) \
	{ RULE(K "_CIN_1", "0.40", K, 2, "", check_list_der, \
	       "The list is one ASN.1 value in DER."), \
	  .info.reading = READ_DER }, \
	{ RULE(K "_CIN_2", "0.40", K, 2, K "_CIN_1", check_content_info, \
	       "ContentInfo has a type and a SignedData.") }, \
	{ RULE(K "_CTY_1", "0.40", K, 1, K "_CIN_2", check_outer_type, \
	       "The outer type is id-signedData.") }, \
	{ RULE(K "_VER_1", "0.40", K, 1, K "_CIN_2", check_present, \
	       "The field version is there."), \
	  IN_DATA("version", version) }, \
	{ RULE(K "_VER_2", "0.20", K, 1, K "_VER_1", check_version, \
	       "The version of SignedData is v3.") }, \
	{ RULE(K "_DALG_1", "0.40", K, 1, K "_CIN_2", check_present, \
	       "The field digestAlgorithms is there."), \
	  IN_DATA("digestAlgorithms", digest_algorithms) }, \
	{ RULE(K "_DALG_2", "0.50", K, 3, K "_DALG_1 " K "_SDA_2", check_digest_algorithms, \
	       "Only the signer's digest algorithm is listed, without parameters.") }, \
	{ RULE(K "_ECI_1", "0.40", K, 1, K "_CIN_2", check_present, \
	       "The field encapContentInfo is there."), \
	  IN_DATA("encapContentInfo", encapsulated) }, \
	{ RULE(K "_ECT_1", V1, K, 1, K "_ECI_1", check_present, \
	       "The field eContentType is there."), \
	  IN_CONTENT("eContentType", content_type) }, \
	{ RULE(K "_ECT_2", "0.20", K, 1, K "_ECT_1", check_content_type, \
	       "eContentType is that of this kind of list.") }, \
	{ RULE(K "_ECO_1", "0.20", K, 1, K "_ECI_1", check_content, \
	       "The field eContent is there."), \
	  IN_CONTENT("eContent", content_string) }

#define SIGNER_CASES(K, V1, V2) \
	{ RULE(K "_SCE_1", "0.40", K, 1, K "_CIN_2", check_certificates, \
	       "The field certificates is there."), \
	  IN_DATA("certificates", certificates) }, \
	{ RULE(K "_SCE_2", V1, K, 2, K "_SCE_1 " K "_SID_1", check_signer_certificate, \
	       "The signer's certificate is there once, and is for this kind of list.") }, \
	{ RULE(K "_CRL_1", "0.40", K, 1, K "_CIN_2", check_absent, \
	       "There are no CRLs."), \
	  IN_DATA("crls", crls) }, \
	{ RULE(K "_SIN_1", "0.40", K, 1, K "_CIN_2", check_present, \
	       "The field signerInfos is there."), \
	  IN_DATA("signerInfos", signers) }, \
	{ RULE(K "_SIN_2", V2, K, 1, K "_SIN_1", check_one_signer, \
	       "There is one signer."), \
	  .info.reading = "Judged as printed, although Doc 9303-12 only recommends it." }, \
	{ RULE(K "_SIV_1", "0.30", K, 1, K "_SIN_2", check_present, \
	       "The field version is there."), \
	  IN_SIGNER("version", version) }, \
	{ RULE(K "_SIV_2", "0.40", K, 1, K "_SIV_1 " K "_SID_1", check_signer_version, \
	       "The signer's version fits the form of its identifier.") }, \
	{ RULE(K "_SID_1", "0.30", K, 1, K "_SIN_2", check_signer_id, \
	       "The field sid is there."), \
	  IN_SIGNER("sid", id) }, \
	{ RULE(K "_SDA_1", "0.30", K, 1, K "_SIN_2", check_present, \
	       "The field digestAlgorithm is there."), \
	  IN_SIGNER("digestAlgorithm", digest_algorithm) }, \
	{ RULE(K "_SDA_2", "0.30", K, 2, K "_SDA_1", check_signer_digest, \
	       "The digest algorithm is SHA-2, without parameters."), \
	  .info.reading = "NULL parameters fail: receivers must accept them, but issuers may " \
			  "not write them." }, \
	{ RULE(K "_SAT_1", "0.30", K, 1, K "_SIN_2", check_signed_attributes, \
	       "The field signedAttrs is there."), \
	  IN_SIGNER("signedAttrs", attributes) }, \
	{ RULE(K "_SAT_2", "0.30", K, 1, K "_SAT_1", check_signing_time_present, \
	       "The time of signing is signed.") }, \
	{ RULE(K "_SAT_3", "0.40", K, 7, K "_SAT_2", check_signing_time, \
	       "The time of signing is well-formed."), \
	  IN_SIGNER("signedAttrs", attributes), .diagnoses = true }, \
	{ RULE(K "_SAT_4", "0.50", K, 2, K "_SAT_2 signer:CERT_VAL_1", check_signed_while_valid, \
	       "The list was signed while the signer's certificate was valid.") }, \
	{ RULE(K "_SAT_5", "0.30", K, 2, K "_SAT_1", check_digest_attribute, \
	       "One message digest is signed.") }, \
	{ RULE(K "_SAT_6", "0.30", K, 2, K "_SAT_1", check_type_attribute, \
	       "One content type is signed.") }, \
	{ RULE(K "_SAT_7", "0.30", K, 1, K "_SAT_6", check_type_attribute_value, \
	       "The signed content type is that of this kind of list.") }, \
	{ RULE(K "_ALG_1", "0.30", K, 1, K "_SIN_2", check_present, \
	       "The field signatureAlgorithm is there."), \
	  IN_SIGNER("signatureAlgorithm", algorithm) }, \
	{ RULE(K "_ALG_2", "0.20", K, 4, K "_ALG_1", check_algorithm, \
	       "The signature algorithm is an allowed one, with the right parameters."), \
	  .info.reading = "Judged as printed: rsaEncryption fails, although CMS allows it." }, \
	{ RULE(K "_ALG_3", "0.40", K, 5, K "_ALG_2 " K "_SCE_2", check_pss_against_signer, \
	       "The signature keeps to the PSS parameters of the signer's key."), \
	  IN_SIGNER("signatureAlgorithm", algorithm), .diagnoses = true, \
	  .exempt = unless_signer_restricts_pss, \
	  .info.reading = READ_PSS }, \
	{ RULE(K "_SIG_1", "0.30", K, 1, K "_SIN_2", check_present, \
	       "The field signature is there."), \
	  IN_SIGNER("signature", signature) }, \
	{ RULE(K "_SIG_2", "0.40", K, 3, K "_SIG_1 " K "_SCE_2 root:", check_list_signature, \
	       "The root signed the signer, and the signer signed this content."), \
	  .info.reading = "A master list's root is the self-signed one inside it; a deviation" \
			  " list's must be supplied." }
// clang-format on

const struct pki_rule master_list_rules[LIST_RULES] = {
	CONTENT_CASES("ML", "0.20", check_present),
	{ RULE("ML_ECO_2", "1.00", "ML", 3, "ML_ECO_1 ML_SCE_2", check_master_list,
	       "The content has version 0, the signer's root, and only well-formed certificates."),
	  .info.reading = "Of certificates with the key identifier, the self-signed one is the "
			  "root. The content is held to DER here." },
	SIGNER_CASES("ML", "0.20", "0.30"),
};

const struct pki_rule deviation_list_rules[LIST_RULES] = {
	CONTENT_CASES("DL", "0.40", check_deviation_list),
	SIGNER_CASES("DL", "0.40", "0.40"),
	{ RULE("DL_USA_1", "0.20", "DL", 1, "DL_SIN_2", check_absent,
	       "There are no unsigned attributes."),
	  IN_SIGNER("unsignedAttrs", unsigned_attributes) },
};
