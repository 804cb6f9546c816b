/* From a statement to a chip with fresh keys. */
#include "base/tlv.h"
#include "chip/documents.h"
#include "chip/internal.h"
#include "formats/agreement_key.h"

enum {
	TAG_MRZ = 0x5F1F,
	SMALL_RECORD = 2000,
	LARGE_RECORD = 17000, /* two of them need the odd instruction */
};

static void finish_file(struct personalisation *data, enum lds_file file)
{
	tlv_wrap(&data->files[file], 0, lds_file_info(file)->tag);
}

static void write_holder_files(const struct ics *ics, struct personalisation *data)
{
	tlv_put(&data->files[FILE_DG1], TAG_MRZ, view_of_text(ics->mrz.text));
	finish_file(data, FILE_DG1);
	documents_put_biometrics(FILE_DG2, SMALL_RECORD, &data->files[FILE_DG2]);
	if (ics_has(ics, PROFILE_DG3))
		documents_put_biometrics(
			FILE_DG3, ics_has(ics, PROFILE_ODD_INS) ? LARGE_RECORD : SMALL_RECORD,
			&data->files[FILE_DG3]);
	if (ics_has(ics, PROFILE_DG4))
		documents_put_biometrics(FILE_DG4, SMALL_RECORD, &data->files[FILE_DG4]);
}

static void add_ca_key(const struct ics_ca_key *declared, struct personalisation *data,
		       struct buffer *public_key)
{
	const char *usual = declared->info.elliptic ? "brainpoolP256r1" : "modp2048-256";
	struct agreement_key *key = &data->ca_keys[data->ca_key_count++];
	struct key_pair pair = { 0 };

	key->info = declared->info;
	key->group =
		group_from_name(declared->group ? declared->group : named_group_by_name(usual));
	group_generate(key->group, &system_entropy, &pair);
	buffer_put(&key->secret, buffer_view(&pair.secret));
	agreement_key_encode(key->group, buffer_view(&pair.element), public_key);
	key_pair_free(&pair);
}

static void write_security_infos(const struct ics *ics, struct personalisation *data)
{
	struct security_infos infos = { .cvca = ics->simulated_cvca, .aa_hash = data->aa_hash };
	struct buffer public_keys[ICS_LIST_MAX] = { 0 };

	for (size_t i = 0; i < ics->pace_count; i++)
		infos.pace[infos.pace_count++] = data->pace[data->pace_count++] = ics->pace[i];
	if (infos.pace_count > 0)
		security_infos_encode(&infos, false, &data->files[FILE_CARD_ACCESS]);
	for (size_t i = 0; i < ics->ca_key_count; i++) {
		const struct ca_info *info = &ics->ca_keys[i].info;

		add_ca_key(&ics->ca_keys[i], data, &public_keys[i]);
		infos.ca[infos.ca_count++] = *info;
		infos.ca_keys[infos.ca_key_count++] =
			(struct ca_key_info){ info->elliptic, buffer_view(&public_keys[i]),
					      info->key };
	}
	infos.has_aa_hash = data->aa_key && key_curve(data->aa_key);
	if (infos.pace_count > 0 || infos.ca_count > 0 || infos.has_aa_hash) {
		security_infos_encode(&infos, ics_has(ics, PROFILE_TA), &data->files[FILE_DG14]);
		finish_file(data, FILE_DG14);
	}
	for (size_t i = 0; i < ics->ca_key_count; i++)
		buffer_free(&public_keys[i]);
}

static void add_aa_key(const struct algorithm *algorithm, struct personalisation *data)
{
	data->aa_key = algorithm_generate_key(algorithm);
	data->aa_hash = algorithm->scheme.hash;
	key_encode_public(data->aa_key, &data->files[FILE_DG15]);
	finish_file(data, FILE_DG15);
}

/* The current date starts at the root's effective date, as section 2.4 of the test plan asks. */
static bool install_trust_point(const struct ics *ics, const struct certset *set, struct chip *chip,
				struct error *error)
{
	struct known_key *point = &chip->trust.points[0];
	struct cvc_key parts = cvc_key_parse(set->root->cvc.field[CVC_KEY]);
	struct cvc_chat chat = { 0 };

	chip->data.algorithms[chip->data.algorithm_count++] = ics->ta.algorithm;
	for (size_t i = 0; i < ics->ta.target_count; i++)
		chip->data.algorithms[chip->data.algorithm_count++] = ics->ta.targets[i];
	cvc_parse_chat(set->root->cvc.field[CVC_CHAT], &chat);
	chip->trust.today = set->anchor.effective;
	*point = (struct known_key){
		.name = set->anchor.name,
		.role = ROLE_CVCA,
		.rights = chat.rights,
		.expiry = set->anchor.expiry,
	};
	point->key = cvc_key_load(&parts, key_curve(set->keys[ROOT_KEY].public_key), &point->scheme,
				  error);
	return point->key != NULL;
}

struct chip *chip_personalise(const struct ics *ics, const struct certset *set, struct error *error)
{
	struct chip *chip = chip_new();
	struct personalisation *data = &chip->data;

	data->profiles = ics->profiles;
	data->extended_length = ics->extended_length;
	data->mrz = ics->mrz;
	data->can = ics->can;
	data->cvca = ics->simulated_cvca;
	if (set && !install_trust_point(ics, set, chip, error)) {
		chip_free(chip);
		return NULL;
	}
	if (ics_has(ics, PROFILE_AA))
		add_aa_key(&ics->active_authentication, data);
	if (ics_has(ics, PROFILE_EFATR))
		documents_put_atr_info(ics->extended_length, &data->files[FILE_ATR_INFO]);
	write_holder_files(ics, data);
	write_security_infos(ics, data);
	documents_seal(data->files);
	return chip;
}
