/* Unit LDS_E: DG14. TR-03105 has the cases on Chip and Terminal Authentication. */
#include "formats/x509/spki.h"
#include "rules/doc9303/infos.h"

static void judge_against_card_access(const struct rule_input *input, struct case_result *result)
{
	struct element outer = element_at(input->content, without_padding(input->content));
	uint8_t tag = lds_file_info(FILE_DG14)->tag;

	if (!document_require(input->document, FILE_CARD_ACCESS, result))
		return;
	struct pass_result *pass = whole_file_pass(input, result);
	if (step(pass, "template",
		 outer.status == TLV_OK && outer.tlv.tag == tag && outer.rest.size == 0,
		 "one object 6E", element_label(&outer)))
		step_infos_syntax(input, input->content, outer.tlv.value, pass, result);
	if (pass->step_count > 1 && infos_in(outer.tlv.value).at)
		step_repeats_card_access(input, infos_in(outer.tlv.value), pass);
	note_padding(input, result);
}

static bool open_infos(const struct rule_input *input, struct view *list,
		       struct case_result *result)
{
	*list = infos_in(outer_value(input->content));
	return (list->at && tlv_is_list(*list)) ||
	       cannot_judge(input, "it holds no whole SecurityInfos", result);
}

/* 0 if it is unknown. */
static size_t order_bits(const struct spki *key)
{
	const size_t largest_curve = 521;
	size_t bits = number_bits(key->key.curve.order);

	if (bits > 0 || !view_starts_with(key->key.value, BYTES(0x04)))
		return bits;
	bits = 8 * (key->key.value.size / 2); /* of a named curve, in whole bytes */
	return bits > largest_curve ? largest_curve : bits;
}

static void check_active_authentication(const struct info *info, const struct spki *key,
					struct pass_result *pass)
{
	struct view fields = info->fields;
	struct tlv version = ber_take(&fields, TAG_INTEGER);
	struct tlv algorithm = ber_take(&fields, TAG_OID);
	uint8_t arc = 0;
	bool is_known = oid_arcs_below(algorithm.value, OID_ECDSA_PLAIN, &arc, 1) &&
			arc > 1 + HASH_SHA1 && arc <= HASH_COUNT;

	step(pass, "version", view_equal(version.value, BYTES(1)), "01", label_hex(version.value));
	if (!step(pass, "signatureAlgorithm", is_known && fields.size == 0,
		  "plain ECDSA with SHA-224, SHA-256, SHA-384 or SHA-512, as the last field",
		  oid_label(algorithm.value)))
		return;
	enum hash hash = (enum hash)(arc - 1);
	if (order_bits(key) == 0)
		step_left_out(
			pass, "hash", "no longer than the key",
			label_format(
				"the hash was not compared with the key, since DG15 gives none"));
	else
		step(pass, "hash", 8 * hash_size(hash) <= order_bits(key),
		     label_format("no longer than the key of %zu bits", order_bits(key)).text,
		     label_format("%s", hash_name(hash)));
}

static void judge_active_authentication_info(const struct rule_input *input,
					     struct case_result *result)
{
	struct spki key = spki_of(ber_first(outer_value(other_file(input, FILE_DG15))));
	struct info info = { 0 };
	struct view list;

	if (!open_infos(input, &list, result))
		return;
	size_t count = count_infos(list, OID_ACTIVE_AUTHENTICATION, 0);
	if (key.key.family == KEY_RSA && input->declared) {
		case_conclude(result, VERDICT_INCONCLUSIVE,
			      "the ICS declares ECDSA, but DG15 holds an RSA key; correct the ICS");
		return;
	}
	if (key.key.family == KEY_RSA ||
	    (key.key.family != KEY_EC && count == 0 && !input->declared)) {
		case_conclude(result, VERDICT_NOT_APPLICABLE,
			      "there is no DG15 with a key for ECDSA");
		return;
	}
	struct pass_result *pass = whole_file_pass(input, result);
	if (step(pass, "ActiveAuthenticationInfo", count == 1, "one", label_format("%zu", count)) &&
	    next_info(&list, OID_ACTIVE_AUTHENTICATION, 0, &info))
		check_active_authentication(&info, &key, pass);
}

static void judge_chip_authentication_beside_cam(const struct rule_input *input,
						 struct case_result *result)
{
	struct view list;

	if (!require_cam(input, other_file(input, FILE_CARD_ACCESS), result) ||
	    !open_infos(input, &list, result))
		return;
	struct pass_result *pass = whole_file_pass(input, result);
	size_t infos = count_infos(list, OID_CA, 2);
	size_t keys = count_infos(list, OID_PK, 1);
	step(pass, "ChipAuthenticationInfo", infos > 0, "at least one", label_format("%zu", infos));
	step(pass, "ChipAuthenticationPublicKeyInfo", keys > 0, "at least one",
	     label_format("%zu", keys));
}

static const struct rule rules[] = {
	{ .info = { DOC9303_LDS(E_5), .clause = "Doc 9303-11, 9.2.11; Doc 9303-10, 4.7.14",
		    .purpose =
			    "DG14 is well formed, and repeats each SecurityInfo of EF.CardAccess.",
		    .reading = "An unsorted SET is a finding, since Doc 9303 names DER only for "
			       "EF.CardAccess.",
		    .profiles = "PACE", .steps = 3 },
	  .judge = judge_against_card_access,
	  .file = FILE_DG14,
	  .other_files = FILE_BIT(FILE_CARD_ACCESS),
	  .demands_file = true },
	{ .info = { DOC9303_LDS(E_6), .clause = "Doc 9303-11, 6.1.2.3 and 9.2.4",
		    .purpose = "For Active Authentication by ECDSA, DG14 names a permitted hash "
			       "that fits the key.",
		    .profiles = "AA AA-ECDSA", .steps = 4 },
	  .judge = judge_active_authentication_info,
	  .file = FILE_DG14,
	  .other_files = FILE_BIT(FILE_DG15),
	  .demands_file = true },
	{ .info = { DOC9303_LDS(E_7), .clause = "Doc 9303-11, 4.4 and 9.2",
		    .purpose = "A chip with the chip authentication mapping also offers Chip "
			       "Authentication.",
		    .profiles = "PACE PACE-CAM", .steps = 2 },
	  .judge = judge_chip_authentication_beside_cam,
	  .file = FILE_DG14,
	  .other_files = FILE_BIT(FILE_CARD_ACCESS) },
};

const struct rule_unit doc9303_lds_e = { rules, COUNT_OF(rules) };
