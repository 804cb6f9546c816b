/* SecurityInfos, keys and security objects that others made. */
#include "base/tlv.h"
#include "formats/eac/agreement_key.h"
#include "formats/eac/security_info.h"
#include "formats/lds/sod.h"
#include "formats/x509/certificate_file.h"
#include "suites.h"

static struct security_infos infos;

static void parse(enum lds_file file, const char *name)
{
	struct error error;

	ck_assert_msg(security_infos_parse(file, data_file(name), &infos, &error), "%s",
		      error.text);
}

START_TEST(an_explicit_curve_is_recognised_and_written_alike)
{
	struct buffer ours = { 0 };
	struct view point;
	struct error error;

	parse(FILE_DG14, "lds/bsi-tr03105-5/DG14.bin");
	ck_assert(infos.ca_count == 1 && infos.ca[0].cipher == CIPHER_3DES &&
		  infos.ca_key_count == 1);
	ck_assert_uint_eq(infos.cvca.fid, 0x011C);
	struct group *group = agreement_key_decode(infos.ca_keys[0].public_key, &point, &error);
	ck_assert_ptr_eq(group_name(group), named_group_by_name("brainpoolP224r1"));
	agreement_key_encode(group, point, &ours);
	assert_bytes(buffer_view(&ours), infos.ca_keys[0].public_key);
	buffer_free(&ours);
	group_free(group);
}
END_TEST

START_TEST(a_pkcs3_key_without_an_order_can_be_used)
{
	struct key_pair ours = { 0 };
	struct buffer shared = { 0 };
	struct view value;
	struct error error;

	parse(FILE_DG14, "lds/DG14_spec_example.bin");
	struct group *group = agreement_key_decode(infos.ca_keys[0].public_key, &value, &error);
	ck_assert(group && !group_name(group) && !group_is_curve(group));
	ck_assert(group_generate(group, &seeded_entropy, &ours));
	ck_assert(group_agree(group, buffer_view(&ours.secret), value, &shared));
	ck_assert_uint_eq(shared.size, 128);
	buffer_free(&shared);
	key_pair_free(&ours);
	group_free(group);
}
END_TEST

START_TEST(version_2_entries_are_passed_over)
{
	parse(FILE_CARD_ACCESS, "lds/persosim/EF_CardAccess.bin");
	ck_assert(infos.pace_count == 1 && infos.ca_count == 0);
	ck_assert(infos.pace[0].elliptic && infos.pace[0].mapping == MAPPING_GENERIC);
	ck_assert(infos.pace[0].cipher == CIPHER_AES128 && infos.pace[0].parameters.value == 13);
}
END_TEST

static const struct {
	const char *folder;
	bool hashes_match;
} documents[] = { { "bsi-2008", true }, { "bsi-tr03105-5", true }, { "persosim", false } };

START_TEST(passive_authentication_tells_sound_from_altered)
{
	struct view sod = data_file(label_format("lds/%s/EF_SOD.bin", documents[_i].folder).text);
	struct view dg3 = data_file(label_format("lds/%s/DG3.bin", documents[_i].folder).text);
	struct buffer altered = { 0 };
	struct buffer object = { 0 };
	struct error error;

	ck_assert_msg(sod_verify(sod, NO_BYTES, &object, &error), "%s", error.text);
	ck_assert(sod_check_data_group(buffer_view(&object), FILE_DG3, dg3, &error) ==
		  documents[_i].hashes_match);
	ck_assert(!sod_check_data_group(buffer_view(&object), FILE_DG1, dg3, &error));
	buffer_put(&altered, sod);
	altered.at[altered.size - 3] ^= 1;
	ck_assert(!sod_verify(buffer_view(&altered), NO_BYTES, &object, &error));
	assert_contains(error.text, "does not verify");
	buffer_free(&object);
	buffer_free(&altered);
}
END_TEST

START_TEST(an_unknown_algorithm_is_no_wrong_signature)
{
	struct view csca = data_file("pki/csca/NL_root.cer");
	struct buffer copy = { 0 };
	struct x509 subject;

	buffer_put(&copy, csca);
	ck_assert(x509_parse(buffer_view(&copy), &subject));
	ck_assert_int_eq(certificate_file_verify(csca, &subject).proof, PROOF_VALID);
	copy.at[copy.size - 1] ^= 1;
	ck_assert_int_eq(certificate_file_verify(csca, &subject).proof, PROOF_INVALID);
	copy.at[ber_first(subject.algorithm.value).value.at - copy.at] ^= 1;
	ck_assert_int_eq(certificate_file_verify(csca, &subject).proof, PROOF_UNDECIDED);
	buffer_free(&copy);
}
END_TEST

/* Under the sanitizers this finds reads out of bounds; a key that decodes must be usable. */
START_TEST(damaged_keys_are_refused_or_sound)
{
	struct view original =
		data_file(_i ? "lds/DG14_spec_example.bin" : "lds/bsi-2008/DG14.bin");
	size_t refused = 0;

	for (int round = 0; round < 500; round++) {
		struct buffer file = { 0 };
		struct group *group = NULL;
		struct view element = NO_BYTES;
		struct error error;

		buffer_put(&file, original);
		file.at[seeded_number((uint32_t)file.size)] = (uint8_t)seeded_number(256);
		if (security_infos_parse(FILE_DG14, buffer_view(&file), &infos, &error) &&
		    infos.ca_key_count)
			group = agreement_key_decode(infos.ca_keys[0].public_key, &element, &error);
		ck_assert(!group || group_contains(group, element));
		refused += !group;
		group_free(group);
		buffer_free(&file);
	}
	ck_assert_uint_gt(refused, 0);
}
END_TEST

void add_lds_tests(TCase *cases)
{
	add_data_test(cases, an_explicit_curve_is_recognised_and_written_alike, 1);
	add_data_test(cases, a_pkcs3_key_without_an_order_can_be_used, 1);
	add_data_test(cases, version_2_entries_are_passed_over, 1);
	add_data_test(cases, passive_authentication_tells_sound_from_altered, COUNT_OF(documents));
	add_data_test(cases, an_unknown_algorithm_is_no_wrong_signature, 1);
	add_data_test(cases, damaged_keys_are_refused_or_sound, 2);
}
