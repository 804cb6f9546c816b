#include "chip/perso/protocol_keys.h"

#include "base/tlv.h"
#include "chip/os/files.h"
#include "chip/os/state.h"
#include "chip/perso/documents.h"
#include "chip/protocols/pace.h"
#include "formats/eac/agreement_key.h"
#include "formats/eac/eac2.h"

enum {
	CARD_KEY_ID = 65
};

/* For a statement that gives only the kind. */
static const struct named_group *or_usual(const struct named_group *declared, bool elliptic)
{
	if (declared)
		return declared;
	return named_group_by_name(elliptic ? "brainpoolP256r1" : "modp2048-256");
}

static void add_pace(struct chip *chip, const struct ics *ics, struct security_infos *infos)
{
	for (size_t i = 0; i < ics->pace_count; i++) {
		struct pace_info info = ics->pace[i];

		if (info.is_explicit)
			info.explicit_group = or_usual(info.explicit_group, info.elliptic);
		if (info.is_explicit && ics->pace_count > 1)
			info.parameters =
				(struct optional_id){ true, FIRST_EXPLICIT_ID + (uint32_t)i };
		infos->pace[infos->pace_count++] = chip->data.pace[chip->data.pace_count++] = info;
	}
}

static void add_ca_key(const struct ics_ca_key *declared, struct chip *chip,
		       struct security_infos *infos, struct buffer *public_key)
{
	struct agreement_key *key = &chip->data.ca_keys[chip->data.ca_key_count++];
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
	if (key->ciphers == 1U << CIPHER_3DES && chip_shows(chip, QUIRK_CA_INFO_LEFT_OUT))
		return;
	for (info.cipher = CIPHER_3DES; info.cipher <= CIPHER_AES256; info.cipher++) {
		if (key->ciphers & 1U << info.cipher)
			infos->ca[infos->ca_count++] = info;
	}
}

/* Only the chip authentication mapping needs that file. */
static bool write_card_security(struct chip *chip, const struct ics *ics,
				const struct security_infos *infos, struct error *error)
{
	struct security_infos signed_infos = *infos;
	struct buffer content = { 0 };
	bool needed = false;

	for (const struct pace_info *info = chip->data.pace;
	     info < chip->data.pace + chip->data.pace_count; info++) {
		if (info->mapping != MAPPING_CHIP_AUTHENTICATION)
			continue;
		if (!chip_mapping_key(&chip->data, info))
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
		documents_put_card_security(chip->data.mrz.text, buffer_view(&content),
					    chip_lds_content(chip, FILE_CARD_SECURITY));
	}
	buffer_free(&content);
	return true;
}

bool perso_add_eac1_keys(struct chip *chip, const struct ics *ics, struct error *error)
{
	struct security_infos infos = { .cvca = ics->simulated_cvca,
					.aa_hash = chip->data.aa_hash };
	struct buffer public_keys[ICS_LIST_MAX] = { 0 };

	add_pace(chip, ics, &infos);
	if (infos.pace_count > 0)
		security_infos_encode(&infos, false, chip_lds_content(chip, FILE_CARD_ACCESS));
	for (size_t i = 0; i < ics->ca_key_count; i++)
		add_ca_key(&ics->ca_keys[i], chip, &infos, &public_keys[i]);
	bool ok = write_card_security(chip, ics, &infos, error);
	infos.has_aa_hash = chip->data.aa_key && key_curve(chip->data.aa_key);
	if (infos.pace_count > 0 || infos.ca_key_count > 0 || infos.has_aa_hash) {
		security_infos_encode(&infos, ics_has(ics, FEATURE_TA),
				      chip_lds_content(chip, FILE_DG14));
		tlv_wrap(chip_lds_content(chip, FILE_DG14), 0, lds_file_info(FILE_DG14)->tag);
	}
	for (size_t i = 0; i < ics->ca_key_count; i++)
		buffer_free(&public_keys[i]);
	return ok;
}

/* The key has an id, as it has on issued cards, so that a terminal's choice is put to the test. */
void perso_add_eac2_keys(struct chip *chip, const struct ics *ics)
{
	struct ics_ca_key declared = ics->ca_keys[0];
	struct security_infos infos = { 0 };
	struct buffer public_key = { 0 };
	struct buffer others = { 0 };
	struct buffer content = { 0 };

	declared.info.key = (struct optional_id){ true, CARD_KEY_ID };
	eac2_put_infos(&declared.info, or_usual(declared.group, declared.info.elliptic), &others);
	infos.others = buffer_view(&others);
	add_pace(chip, ics, &infos);
	security_infos_encode(&infos, false, chip_lds_content(chip, FILE_CARD_ACCESS));
	add_ca_key(&declared, chip, &infos, &public_key);
	infos.ca_count = 0; /* those are of version 1 */
	security_infos_encode(&infos, false, &content);
	documents_put_card_security(chip->data.mrz.text, buffer_view(&content),
				    chip_lds_content(chip, FILE_CARD_SECURITY));
	buffer_free(&content);
	buffer_free(&others);
	buffer_free(&public_key);
}
