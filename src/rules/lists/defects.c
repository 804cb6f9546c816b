/* Appendix A: the content of a defect list. */

#include "rules/lists/list_rule.h"

#include "formats/asn1/check.h"

static void judge_hashes(const struct list_input *input, struct pass_result *pass)
{
	struct view rest = input->defects.defects;
	struct buffer joined = { 0 };
	enum hash hash = HASH_SHA256;
	struct defect defect;
	size_t size = 0;
	bool fit = true;

	if (!hash_from_oid(input->defects.hash, &hash)) {
		step_undecided(pass, "read hashAlg", "a hash function",
			       label_format("%s is not SHA-1 or SHA-2",
					    oid_label(input->defects.hash).text));
		return;
	}
	while (fit && defect_next(&rest, &defect)) {
		size = ber_octets(defect.certificate_hash, &joined).size;
		fit = !ber_present(defect.certificate_hash) || size == hash_size(hash);
	}
	step(pass, "hold each certificateHash against hashAlg", fit,
	     label_format("the %zu bytes of %s", hash_size(hash), hash_name(hash)).text,
	     fit ? label_format("no other size")
		 : label_format("%zu bytes for %s", size, defect_signer_label(&defect).text));
	buffer_free(&joined);
}

struct known_walk {
	struct view defects;
	struct defect defect;
	struct known_defect known;
};

static bool walk_next(struct known_walk *walk)
{
	while (!known_defect_next(&walk->defect.known, &walk->known)) {
		if (!defect_next(&walk->defects, &walk->defect))
			return false;
	}
	return true;
}

/* Those of a type from another edition can only be held to BER. */
static bool has_sound_parameters(const struct known_defect *known, struct error *error)
{
	struct asn1_departure departure;

	if (known->type != DEFECT_UNKNOWN || !ber_present(known->parameters))
		return known_defect_check(known, error);
	return asn1_check(&asn1_any, known->parameters.whole, ASN_BER, &departure) ||
	       error_set(error, "%s has %s", known_defect_label(known).text, departure.what.text);
}

static void judge_parameters(const struct list_input *input, struct pass_result *pass)
{
	struct known_walk walk = { .defects = input->defects.defects };
	struct view unknown = NO_BYTES;
	struct error error;
	bool sound = true;

	while (sound && walk_next(&walk)) {
		sound = has_sound_parameters(&walk.known, &error);
		if (walk.known.type == DEFECT_UNKNOWN)
			unknown = walk.known.oid;
	}
	if (!sound)
		error_locate(&error, "others for %s", defect_signer_label(&walk.defect).text);
	pass_add_step(pass, 1, sound ? VERDICT_PASS : VERDICT_FAIL,
		      "read the parameters of each known defect", "those of its type",
		      sound ? "those of its type" : error.text);
	if (sound && unknown.at)
		pass_conclude(pass, VERDICT_PASS, "the defect type %s is not in this edition",
			      oid_label(unknown).text);
}

static void judge_commercial(const struct list_input *input, struct pass_result *pass)
{
	struct known_walk walk = { .defects = input->defects.defects };
	bool found = false;

	if (!list_is_described_as(input, "Commercial")) {
		pass_conclude(pass, VERDICT_NOT_APPLICABLE, "it is not described as Commercial");
		return;
	}
	while (!found && walk_next(&walk))
		found = walk.known.type == DEFECT_CHIP_SECURITY_MALFORMED;
	step(pass, "look for ChipSecurityMalformed", !found, "none",
	     found ? label_format("one for %s", defect_signer_label(&walk.defect).text)
		   : label_format("none"));
}

static struct label country_of(struct tlv name)
{
	return label_text(x509_name_country(name));
}

static void judge_external(const struct list_input *input, struct pass_result *pass)
{
	struct label own = country_of(input->signer.subject);
	struct view rest = input->defects.defects;
	struct defect defect;
	bool foreign = false;
	bool is_undescribed = false;

	if (!list_is_described_as(input, "External")) {
		pass_conclude(pass, VERDICT_NOT_APPLICABLE, "it is not described as External");
		return;
	}
	while (!foreign && defect_next(&rest, &defect)) {
		struct label country = country_of(defect.issuer);

		is_undescribed |= !own.text[0] || !country.text[0];
		foreign = own.text[0] && country.text[0] &&
			  !text_equal_any_case(own.text, country.text);
	}
	if (is_undescribed && !foreign)
		step_undecided(pass, "compare the countries", "the signer's only",
			       label_format("an entry or the list's signer names no country"));
	else
		step(pass, "compare the countries", !foreign, "the signer's only",
		     foreign ? defect_signer_label(&defect) : own);
}

const struct list_rule defect_list_rules[] = {
	{ LIST_CASE("DL_01", "defect-list", 1, "The defect list has version 1 (A.1)."),
	  NEEDS_NOTHING, judge_list_version },
	{ LIST_CASE("DL_02", "defect-list", 1, "The content is a DefectList (A.1)."),
	  NEEDS_VERSION_1, judge_list_syntax },
	{ LIST_CASE("DL_03", "defect-list", 1, "Certificate hashes fit the list's hash (A.1.1)."),
	  NEEDS_CONTENT, judge_hashes },
	{ LIST_CASE("DL_04", "defect-list", 1, "Each defect has the parameters of its type (A.2)."),
	  NEEDS_CONTENT, judge_parameters },
	{ LIST_CASE("DL_05", "defect-list", 1,
		    "A commercial list says nothing of chip security objects (table 2)."),
	  NEEDS_CONTENT, judge_commercial },
	{ LIST_CASE("DL_06", "defect-list", 1,
		    "An external list is about national documents only (A.2)."),
	  NEEDS_CONTENT, judge_external },
	{ .judge = NULL },
};
