/* From a statement to a chip with fresh keys. */
#include "base/tlv.h"
#include "chip/apps/esign.h"
#include "chip/perso/documents.h"
#include "chip/protocols/pace.h"
#include "formats/eac/agreement_key.h"
#include "formats/eac/eac2.h"

enum {
	TAG_MRZ = 0x5F1F,
	CARD_KEY_ID = 65,
	SMALL_RECORD = 2000,
	LARGE_RECORD = 17000, /* two of them need the odd instruction */
};

static bool shows(const struct personalisation *data, enum quirk quirk)
{
	return (data->quirks >> quirk & 1) != 0;
}

static void finish_file(struct personalisation *data, enum lds_file file)
{
	tlv_wrap(&data->files[file], 0, lds_file_info(file)->tag);
}

static void write_holder_files(const struct ics *ics, struct personalisation *data)
{
	tlv_put(&data->files[FILE_DG1], TAG_MRZ, view_of_text(ics->mrz.text));
	finish_file(data, FILE_DG1);
	documents_put_biometrics(FILE_DG2, SMALL_RECORD,
				 shows(data, QUIRK_WRONG_RECORD_LENGTH) ? 4 : 0,
				 &data->files[FILE_DG2]);
	if (ics_has(ics, FEATURE_DG3))
		documents_put_biometrics(
			FILE_DG3, ics_has(ics, FEATURE_ODD_INS) ? LARGE_RECORD : SMALL_RECORD, 0,
			&data->files[FILE_DG3]);
	if (ics_has(ics, FEATURE_DG4))
		documents_put_biometrics(FILE_DG4, SMALL_RECORD, 0, &data->files[FILE_DG4]);
}

/* For a statement that gives only the kind. */
static const struct named_group *or_usual(const struct named_group *declared, bool elliptic)
{
	return declared ? declared
			: named_group_by_name(elliptic ? "brainpoolP256r1" : "modp2048-256");
}

static void add_pace(const struct ics *ics, struct personalisation *data,
		     struct security_infos *infos)
{
	for (size_t i = 0; i < ics->pace_count; i++) {
		struct pace_info info = ics->pace[i];

		if (info.is_explicit)
			info.explicit_group = or_usual(info.explicit_group, info.elliptic);
		if (info.is_explicit && ics->pace_count > 1)
			info.parameters =
				(struct optional_id){ true, FIRST_EXPLICIT_ID + (uint32_t)i };
		infos->pace[infos->pace_count++] = data->pace[data->pace_count++] = info;
	}
}

static void add_ca_key(const struct ics_ca_key *declared, struct personalisation *data,
		       struct security_infos *infos, struct buffer *public_key)
{
	struct agreement_key *key = &data->ca_keys[data->ca_key_count++];
	struct ca_info info = declared->info;
	struct key_pair pair = { 0 };

	key->info = info;
	key->ciphers = declared->ciphers;
	key->group = group_from_name(or_usual(declared->group, info.elliptic));
	group_generate(key->group, &system_entropy, &pair);
	buffer_put(&key->secret, buffer_view(&pair.secret));
	agreement_key_encode(key->group, buffer_view(&pair.element), public_key);
	key_pair_free(&pair);
	infos->ca_keys[infos->ca_key_count++] =
		(struct ca_key_info){ info.elliptic, buffer_view(public_key), info.key };
	if (key->ciphers == 1U << CIPHER_3DES && shows(data, QUIRK_CA_INFO_LEFT_OUT))
		return;
	for (info.cipher = CIPHER_3DES; info.cipher <= CIPHER_AES256; info.cipher++) {
		if (key->ciphers & 1U << info.cipher)
			infos->ca[infos->ca_count++] = info;
	}
}

/* Only the chip authentication mapping needs that file. */
static bool write_card_security(const struct ics *ics, struct personalisation *data,
				const struct security_infos *infos, struct error *error)
{
	struct security_infos signed_infos = *infos;
	struct buffer content = { 0 };
	bool needed = false;

	for (const struct pace_info *info = data->pace; info < data->pace + data->pace_count;
	     info++) {
		if (info->mapping != MAPPING_CHIP_AUTHENTICATION)
			continue;
		if (!chip_mapping_key(data, info))
			return xml_error(error, xml_child(ics->file.root, "access"),
					 "to simulate PACE with %s, declare a key for Chip "
					 "Authentication on that curve, "
					 "with the id %u if it has one",
					 pace_info_label(info).text, info->parameters.value);
		/* Doc 9303-11, 9.2.1 wants the PACEInfo's id on the key, even on an only one. */
		if (!signed_infos.ca_keys[0].id.present)
			signed_infos.ca_keys[0].id = info->parameters;
		needed = true;
	}
	if (needed) {
		security_infos_encode(&signed_infos, false, &content);
		documents_put_card_security(buffer_view(&content),
					    &data->files[FILE_CARD_SECURITY]);
	}
	buffer_free(&content);
	return true;
}

static bool write_security_infos(const struct ics *ics, struct personalisation *data,
				 struct error *error)
{
	struct security_infos infos = { .cvca = ics->simulated_cvca, .aa_hash = data->aa_hash };
	struct buffer public_keys[ICS_LIST_MAX] = { 0 };

	add_pace(ics, data, &infos);
	if (infos.pace_count > 0)
		security_infos_encode(&infos, false, &data->files[FILE_CARD_ACCESS]);
	for (size_t i = 0; i < ics->ca_key_count; i++)
		add_ca_key(&ics->ca_keys[i], data, &infos, &public_keys[i]);
	bool ok = write_card_security(ics, data, &infos, error);
	infos.has_aa_hash = data->aa_key && key_curve(data->aa_key);
	if (infos.pace_count > 0 || infos.ca_key_count > 0 || infos.has_aa_hash) {
		security_infos_encode(&infos, ics_has(ics, FEATURE_TA), &data->files[FILE_DG14]);
		finish_file(data, FILE_DG14);
	}
	for (size_t i = 0; i < ics->ca_key_count; i++)
		buffer_free(&public_keys[i]);
	return ok;
}

static void add_aa_key(const struct algorithm *algorithm, struct personalisation *data)
{
	data->aa_key = algorithm_generate_key(algorithm);
	data->aa_hash = algorithm->scheme.hash;
	key_encode_public(data->aa_key, &data->files[FILE_DG15]);
	finish_file(data, FILE_DG15);
}

static bool install_root(const struct certset *set, size_t index, struct known_key *point,
			 struct error *error)
{
	const struct set_certificate *root =
		index == ROOT_RECIPE ? set->root : &set->certificates[index];
	const struct trust_anchor *anchor = certset_anchor(set, root->recipe);
	struct cvc_key parts = cvc_key_parse(root->cvc.field[CVC_KEY]);
	struct cvc_chat chat = { 0 };

	cvc_parse_chat(root->cvc.field[CVC_CHAT], &chat);
	*point = (struct known_key){
		.name = anchor->name,
		.role = ROLE_CVCA,
		.type = root->recipe->type,
		.rights = chat_rights(&chat),
		.expiry = anchor->expiry,
	};
	point->key = cvc_key_load(&parts, key_curve(set->keys[root->recipe->key].public_key),
				  &point->scheme, error);
	return point->key != NULL;
}

/* The current date starts at the root's effective date, as section 2.4 of the test plan asks. */
static bool install_trust(const struct certset *set, struct trust_store *trust, struct error *error)
{
	trust->today = set->anchor.effective;
	for (size_t i = 0; i < set->recipes.root_count; i++) {
		if (!install_root(set, i, &trust->points[i], error))
			return false;
	}
	return true;
}

static void add_link_algorithms(const struct ics *ics, struct personalisation *data)
{
	data->algorithms[data->algorithm_count++] = ics->ta.algorithm;
	for (size_t i = 0; i < ics->ta.target_count; i++)
		data->algorithms[data->algorithm_count++] = ics->ta.targets[i];
}

void chip_seal(struct personalisation *data)
{
	documents_seal(data->files, shows(data, QUIRK_INDEFINITE_SOD));
}

static bool personalise_passport(const struct ics *ics, struct personalisation *data,
				 struct error *error)
{
	data->mrz = ics->mrz;
	data->can = ics->can;
	data->cvca = ics->simulated_cvca;
	if (ics_has(ics, FEATURE_TA))
		add_link_algorithms(ics, data);
	if (ics_has(ics, FEATURE_AA))
		add_aa_key(&ics->active_authentication, data);
	if (ics_has(ics, FEATURE_EFATR))
		documents_put_atr_info(ics->extended_length, &data->files[FILE_ATR_INFO]);
	write_holder_files(ics, data);
	if (!write_security_infos(ics, data, error))
		return false;
	chip_seal(data);
	return true;
}

/* The key has an id, as it has on issued cards, so that a terminal's choice is put to the test. */
static void write_card_infos(const struct ics *ics, struct personalisation *data)
{
	struct ics_ca_key declared = ics->ca_keys[0];
	struct security_infos infos = { 0 };
	struct buffer public_key = { 0 };
	struct buffer others = { 0 };
	struct buffer content = { 0 };

	declared.info.key = (struct optional_id){ true, CARD_KEY_ID };
	eac2_put_infos(&declared.info, or_usual(declared.group, declared.info.elliptic), &others);
	infos.others = buffer_view(&others);
	add_pace(ics, data, &infos);
	security_infos_encode(&infos, false, &data->files[FILE_CARD_ACCESS]);
	add_ca_key(&declared, data, &infos, &public_key);
	infos.ca_count = 0; /* those are of version 1 */
	security_infos_encode(&infos, false, &content);
	documents_put_card_security(buffer_view(&content), &data->files[FILE_CARD_SECURITY]);
	buffer_free(&content);
	buffer_free(&others);
	buffer_free(&public_key);
}

static bool personalise_card(const struct ics *ics, struct chip *chip)
{
	const struct ics_esign *esign = &ics->esign;
	struct card *card = &chip->card;

	chip->data.can = esign->secrets[SECRET_CAN];
	card->eid_pin = esign->secrets[SECRET_PIN];
	card->puk = esign->secrets[SECRET_PUK];
	card->profile = esign->profile;
	card->profile.key_template = (struct buffer){ 0 };
	buffer_put(&card->profile.key_template, buffer_view(&esign->profile.key_template));
	card->memory.eid_pin_tries = EID_PIN_TRIES;
	card->memory.puk_uses_left = esign->profile.puk_use_counter;
	write_card_infos(ics, &chip->data);
	return true;
}

static bool personalise(const struct ics *ics, struct chip *chip, struct error *error)
{
	struct personalisation *data = &chip->data;

	data->features = ics->features;
	data->extended_length = ics->extended_length;
	if (!quirks_parse(xml_attribute(ics->simulation, "quirks"), &data->quirks, error))
		return xml_error(error, ics->simulation, "%s", error->text);
	return ics_has(ics, FEATURE_ESIGN) ? personalise_card(ics, chip)
					   : personalise_passport(ics, data, error);
}

struct chip *chip_personalise(const struct ics *ics, const struct certset *set, struct error *error)
{
	struct chip *chip = chip_new();

	if ((!set || install_trust(set, &chip->trust, error)) && personalise(ics, chip, error))
		return chip;
	chip_free(chip);
	return NULL;
}
