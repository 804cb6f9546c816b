/* Unit LDS_J: DG15. */
#include "formats/eac/agreement_key.h"
#include "formats/x509/spki.h"
#include "rules/doc9303/checks.h"
#include "rules/lds/biometrics.h"

/* The algorithm, its parameters and the key have cases of their own. */
static void judge_key_info(const struct rule_input *input, struct case_result *result)
{
	static const struct asn1_member algorithm_members[] = {
		{ "algorithm", .type = &asn1_oid },
		{ "parameters", .type = &asn1_any, .optional = true },
	};
	static const struct asn1_type algorithm = { ASN_SEQUENCE_WITH(algorithm_members) };
	static const struct asn1_member members[] = {
		{ "algorithm", .type = &algorithm },
		{ "subjectPublicKey", .type = &asn1_bit_string },
	};
	static const struct asn1_type type = { "SubjectPublicKeyInfo", ASN_SEQUENCE_WITH(members) };
	struct view value;

	if (open_file(input, &value, result))
		step_der(whole_file_pass(input, result), &type, NULL, input->content, value);
}

static bool open_key(const struct rule_input *input, struct tlv *info, struct spki *spki,
		     struct case_result *result)
{
	*info = ber_first(outer_value(input->content));
	*spki = spki_of(*info);
	return (ber_present(spki->algorithm.oid) && ber_present(spki->bits)) ||
	       cannot_judge(input, "it holds no whole SubjectPublicKeyInfo", result);
}

static bool is_allowed(const struct spki *spki)
{
	return ber_is_oid(spki->algorithm.oid, OID_RSA_ENCRYPTION) ||
	       ber_is_oid(spki->algorithm.oid, OID_EC_PUBLIC_KEY);
}

static void judge_algorithm(const struct rule_input *input, struct case_result *result)
{
	struct spki spki;
	struct tlv info;

	if (open_key(input, &info, &spki, result))
		step(whole_file_pass(input, result), "algorithm", is_allowed(&spki),
		     "rsaEncryption or id-ecPublicKey", oid_label(spki.algorithm.oid.value));
}

static bool is_odd_and_above_1(struct view integer)
{
	return tlv_integer_is_positive(integer) && number_bits(integer) > 1 &&
	       integer.at[integer.size - 1] & 1;
}

static void steps_of_rsa(const struct rule_input *input, const struct spki *spki,
			 struct pass_result *pass)
{
	static const struct asn1_member members[] = {
		{ "modulus", .type = &asn1_integer },
		{ "publicExponent", .type = &asn1_integer },
	};
	static const struct asn1_type type = { "RSAPublicKey", ASN_SEQUENCE_WITH(members) };
	const struct public_key *key = &spki->key;

	step_no_flaw(pass, "parameters", "NULL",
		     spki->algorithm.parameters.tag == TAG_NULL ? NULL : "none, or others");
	if (!ber_bit_octets(spki->bits).at)
		step_no_flaw(pass, "ASN.1", "RSAPublicKey in DER", "a BIT STRING with unused bits");
	else if (step_der(pass, &type, NULL, input->content, ber_bit_octets(spki->bits)))
		step(pass, "numbers",
		     is_odd_and_above_1(key->value) && is_odd_and_above_1(key->exponent) &&
			     number_bits(key->exponent) <= number_bits(key->value),
		     "a positive odd modulus, and an odd exponent from 3 that is no longer",
		     label_format("the %smodulus %.16s... and the exponent %.32s",
				  tlv_integer_is_negative(key->value) ? "negative " : "",
				  label_hex(key->value).text, label_hex(key->exponent).text));
}

static void steps_of_curve(struct tlv info, const struct spki *spki, struct pass_result *pass)
{
	const char *expected = "a point on the curve";
	bool is_named = spki->algorithm.parameters.tag == TAG_OID;
	bool is_prime = spki->ec.sound && spki->key.curve.field == FIELD_PRIME;
	struct view point;
	struct error error;

	if (!step_no_flaw(pass, "parameters", "a curve over a prime field",
			  is_named || is_prime ? NULL : "another field, or no ECParameters") ||
	    !step(pass, "form of the point", view_starts_with(spki->key.value, BYTES(0x04)),
		  "04, uncompressed", label_hex(view_head(spki->key.value, 1))))
		return;
	struct group *curve = agreement_parameters_decode(spki->algorithm.whole.value);
	struct group *with_point = agreement_key_decode(info.value, &point, &error);
	if (!curve && is_named)
		step_undecided(pass, "point", expected,
			       label_format("the curve %.100s is unknown",
					    oid_label(spki->algorithm.parameters.value).text));
	else
		step_no_flaw(pass, "point", expected, with_point ? NULL : error.text);
	group_free(with_point);
	group_free(curve);
}

static void judge_key(const struct rule_input *input, struct case_result *result)
{
	struct spki spki;
	struct tlv info;

	if (!open_key(input, &info, &spki, result))
		return;
	if (!is_allowed(&spki))
		cannot_judge(input, "its key is for another algorithm", result);
	else if (spki.key.family == KEY_RSA)
		steps_of_rsa(input, &spki, whole_file_pass(input, result));
	else
		steps_of_curve(info, &spki, whole_file_pass(input, result));
}

static const struct rule rules[] = {
	{ .info = { DOC9303_LDS(J_1), .clause = "Doc 9303-10, 4.7.15",
		    .purpose = "DG15 starts with the tag 6F.", .profiles = "AA", .steps = 1 },
	  .judge = judge_data_group_tag,
	  .file = FILE_DG15,
	  .demands_file = true },
	{ .info = { DOC9303_LDS(J_2), .clause = "Doc 9303-10, 4.7.15",
		    .purpose = "The length of DG15 is well coded and fits what the file holds.",
		    .reading = PADDING_READING, .profiles = "AA", .steps = 2 },
	  .judge = judge_file_length,
	  .file = FILE_DG15 },
	{ .info = { DOC9303_LDS(J_3), .clause = "Doc 9303-11, 6.1.5 and 9.1",
		    .purpose = "DG15 holds one SubjectPublicKeyInfo in DER.", .profiles = "AA",
		    .steps = 1 },
	  .judge = judge_key_info,
	  .file = FILE_DG15 },
	{ .info = { DOC9303_LDS(J_4), .clause = "Doc 9303-11, 6.1.2",
		    .purpose = "The key for Active Authentication is one for RSA or ECDSA.",
		    .profiles = "AA", .steps = 1 },
	  .judge = judge_algorithm,
	  .file = FILE_DG15 },
	{ .info = { DOC9303_LDS(J_5), .clause = "Doc 9303-11, 6.1.2 and 6.1.5",
		    .purpose = "The key in DG15 is coded as its algorithm demands, and is a key.",
		    .reading = "Doc 9303-11 does not demand explicit parameters here, so a named "
			       "curve passes.",
		    .profiles = "AA", .steps = 3 },
	  .judge = judge_key,
	  .file = FILE_DG15 },
};

const struct rule_unit doc9303_lds_j = { rules, COUNT_OF(rules) };
