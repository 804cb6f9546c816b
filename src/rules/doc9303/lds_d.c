/* Unit LDS_D: EF.SOD. */
#include "formats/lds/security_object.h"
#include "rules/doc9303/signed_file.h"
#include "rules/lds/biometrics.h"

static void step_entries(struct pass_result *pass, const struct security_object *object)
{
	const char *expected = "one hash for each, with DG1 and DG2 among them";
	bool has_both = object->hashes[FILE_DG1].at && object->hashes[FILE_DG2].at;

	if (object->repeated != FILE_COUNT)
		step(pass, "data groups", false, expected,
		     label_format("two for %s", lds_file_info(object->repeated)->name));
	else
		step_no_flaw(pass, "data groups", expected,
			     has_both ? NULL : "none for one of these");
}

static void step_versions(struct pass_result *pass, const struct security_object *object,
			  struct view com)
{
	struct view lds = object->lds_version;
	struct view unicode = object->unicode_version;

	if (!lds.at)
		return;
	/* What EF.COM lacks is the failure of its own cases. */
	tlv_find(outer_value(com), TAG_LDS_VERSION_NUMBER, &lds);
	tlv_find(outer_value(com), TAG_UNICODE_VERSION_NUMBER, &unicode);
	struct label expected = label_format("four and six digits");
	if (com.at)
		expected = label_format("the digits in EF.COM, %.20s and %.20s", quoted(lds).text,
					quoted(unicode).text);
	step(pass, "ldsVersionInfo",
	     view_equal(lds, object->lds_version) && view_equal(unicode, object->unicode_version) &&
		     lds.size == 4 && unicode.size == 6 && consists_of(lds, DIGITS) &&
		     consists_of(unicode, DIGITS),
	     expected.text,
	     label_format("%.20s and %.20s", quoted(object->lds_version).text,
			  quoted(object->unicode_version).text));
}

static void judge_object(const struct rule_input *input, const struct security_object *object,
			 struct case_result *result)
{
	struct pass_result *pass = case_add_pass(result, "the security object in EF.SOD");
	struct view encoding = buffer_view(&object->encoding);

	step_der(pass, &security_object_type, NULL, encoding, encoding);
	if (!object->is_read)
		return;
	step(pass, "version", (object->version == 1) == (object->lds_version.at != NULL),
	     "1 with ldsVersionInfo, or 0 without",
	     label_format("%u, %s it", object->version,
			  object->lds_version.at ? "with" : "without"));
	step_hash_algorithm(pass, "hashAlgorithm", object->algorithm, result);
	step_entries(pass, object);
	step_versions(pass, object, other_file(input, FILE_COM));
}

static bool has_hash(struct view content, enum hash hash, struct view wanted, struct buffer *digest)
{
	buffer_truncate(digest, 0);
	hash_put(digest, hash, content);
	return view_equal(buffer_view(digest), wanted);
}

/* Bytes behind the data group's object fail the case on its length, where there is one. */
static void step_hash(struct pass_result *pass, enum lds_file file, struct view content,
		      enum hash hash, struct view wanted, struct case_result *result)
{
	struct buffer digest = { 0 };
	struct tlv outer;
	bool is_padded = tlv_peek(content, &outer) == TLV_OK && outer.whole.size < content.size &&
			 has_hash(outer.whole, hash, wanted, &digest);
	bool holds = is_padded || has_hash(content, hash, wanted, &digest);

	step(pass, "hash", holds, label_format("%.130s, as in EF.SOD", label_hex(wanted).text).text,
	     label_hex(buffer_view(&digest)));
	if (is_padded)
		add_finding(result, "whole file", "A hash is over all that its file holds.",
			    label_format("%s has %zu bytes at its end that its hash leaves out",
					 lds_file_info(file)->name,
					 content.size - outer.whole.size));
	buffer_free(&digest);
}

static bool com_lists(struct view com, enum lds_file file, bool *is_listed)
{
	struct view tags = NO_BYTES;
	bool has_list = tlv_find(outer_value(com), TAG_TAG_LIST, &tags);

	*is_listed = view_find(tags, BYTES(lds_file_info(file)->tag), NULL);
	return has_list;
}

/* Where EF.COM and EF.SOD differ, the file itself shows which is wrong, if it is known. */
static const char *entry_flaw(const struct rule_input *input, enum lds_file file, bool is_hashed)
{
	enum file_state state = input->document->files[file].state;
	bool is_listed = false;

	if (state == FILE_GIVEN)
		return is_hashed ? NULL : "the file, and no hash";
	if (state == FILE_MISSING)
		return is_hashed ? "a hash, but the chip has no such file" : NULL;
	if (!com_lists(other_file(input, FILE_COM), file, &is_listed) || is_listed == is_hashed)
		return NULL;
	if (is_hashed)
		return "a hash, but EF.COM does not list the file";
	return "no hash, but EF.COM lists the file";
}

/* Returns false if a hash is left unchecked only because nobody has given its file. */
static bool judge_data_group(const struct rule_input *input, const struct security_object *object,
			     enum lds_file file, struct case_result *result)
{
	const struct document_file *group = &input->document->files[file];
	struct view wanted = object->hashes[file];
	const char *flaw = entry_flaw(input, file, wanted.at != NULL);
	enum hash hash = HASH_SHA1;

	if (!wanted.at && !flaw)
		return true;
	struct pass_result *pass = case_add_pass(result, lds_file_info(file)->name);
	if (!step_no_flaw(pass, "entry in EF.SOD", "a hash if the chip has the file, and only then",
			  flaw))
		return true;
	if (!hash_from_oid(algorithm_id_of(object->algorithm).oid.value, &hash))
		step_undecided(pass, "hash", "the one in EF.SOD",
			       label_format("its algorithm is unknown"));
	else if (wanted.size != hash_size(hash))
		step(pass, "hash", false,
		     label_format("%zu bytes, for %s", hash_size(hash), hash_name(hash)).text,
		     label_format("%zu in EF.SOD", wanted.size));
	else if (group->state == FILE_GIVEN)
		step_hash(pass, file, group->content, hash, wanted, result);
	else if (group->state == FILE_UNREADABLE)
		pass_add_step(pass, 2, VERDICT_INCONCLUSIVE, "hash", "the one in EF.SOD",
			      label_format("not checked: %s", group->problem).text);
	else
		pass_add_step(pass, 2, VERDICT_NOT_RUN, "hash", "the one in EF.SOD",
			      "the file is not at hand");
	return group->state != FILE_NOT_GIVEN;
}

static void judge_hashes(const struct rule_input *input, const struct security_object *object,
			 struct case_result *result)
{
	struct label unchecked = { "" };

	for (enum lds_file file = FILE_DG1; file < FILE_COUNT; file++) {
		if (!judge_data_group(input, object, file, result))
			unchecked =
				label_format("%s%s%s", unchecked.text, *unchecked.text ? ", " : "",
					     lds_file_info(file)->name);
	}
	if (*unchecked.text)
		case_conclude(result, VERDICT_PASS,
			      "not checked, for want of the file: the hash of %s", unchecked.text);
}

static void judge_security_object(const struct rule_input *input, struct case_result *result)
{
	struct security_object object;

	security_object_read(input->content, &object);
	if (object.encoding.size == 0)
		cannot_judge(input, "it holds no signed content", result);
	else
		judge_object(input, &object, result);
	if (object.is_read)
		judge_hashes(input, &object, result);
	security_object_free(&object);
}

static const struct rule rules[] = {
	{ .info = { DOC9303_LDS(D_1), .clause = "Doc 9303-10, 4.6.2",
		    .purpose = "EF.SOD starts with the tag 77.", .profiles = "ICAO", .steps = 1 },
	  .judge = judge_data_group_tag,
	  .file = FILE_SOD,
	  .demands_file = true },
	{ .info = { DOC9303_LDS(D_2), .clause = "Doc 9303-10, 4.6.2",
		    .purpose = "The length of EF.SOD is well coded and fits what the file holds.",
		    .reading = PADDING_READING, .profiles = "ICAO", .steps = 2 },
	  .judge = judge_file_length,
	  .file = FILE_SOD },
	{ .info = { DOC9303_LDS(D_3), .clause = "Doc 9303-10, 4.6.2.2",
		    .purpose = "EF.SOD holds SignedData in DER.", .profiles = "ICAO", .steps = 2 },
	  .judge = judge_signed_data_syntax,
	  .file = FILE_SOD },
	{ .info = { DOC9303_LDS(D_4),
		    .clause = "Doc 9303-10, 4.6.2.2 and appendix D; Doc 9303-12, 4.1.6.4",
		    .purpose = "The SignedData of EF.SOD has version 3, permitted hashes, the "
			       "right content, a certificate and a signer.",
		    .reading = "The signer's own hash is judged in the next case. NULL as the "
			       "parameters of a digest algorithm is a finding, since every "
			       "inspection system must accept it.",
		    .profiles = "ICAO", .steps = 6 },
	  .judge = judge_signed_data_values,
	  .file = FILE_SOD },
	{ .info = { DOC9303_LDS(D_5), .clause = "Doc 9303-10, 4.6.2.2; Doc 9303-12, 4.1.6",
		    .purpose = "Each signer of EF.SOD has signed its content, by permitted "
			       "algorithms.",
		    .reading = "NULL as the parameters of a digest algorithm is a finding, since "
			       "every inspection system must accept it.",
		    .profiles = "ICAO", .steps = 8 },
	  .judge = judge_signer_infos,
	  .file = FILE_SOD },
	{ .info = { DOC9303_LDS(D_6), .clause = "Doc 9303-10, 4.5.2 and 4.6.2.3",
		    .purpose = "The security object is well formed, agrees with EF.COM, and has "
			       "the right hash of each data group.",
		    .reading = "On a chip with EAC, DG3 and DG4 are read after Terminal "
			       "Authentication. A data group that the chip does not give leaves "
			       "the case inconclusive.",
		    .profiles = "ICAO", .steps = 5 },
	  .judge = judge_security_object,
	  .file = FILE_SOD,
	  .other_files = FILE_BIT(FILE_COM) | ALL_DATA_GROUPS },
	{ .info = { DOC9303_LDS(D_7), .clause = "Doc 9303-12, 4.1.6 and 7.1.1",
		    .purpose = "The signer of EF.SOD has a document signer's certificate, from the "
			       "CSCA if one is named.",
		    .reading = "These are the fields that verification rests on; 'lds "
			       "--signer-cases' judges the whole profile. Dates are not compared, "
			       "since samples outlive their certificates.",
		    .profiles = "ICAO", .steps = 8 },
	  .judge = judge_signer_certificates,
	  .file = FILE_SOD,
	  .needs_statement = true },
};

const struct rule_unit doc9303_lds_d = { rules, COUNT_OF(rules) };
