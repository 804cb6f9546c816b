/* The eMRTD application (Doc 9303-10), with EAC 1 and Active Authentication. */
#include <stdlib.h>

#include "base/tlv.h"
#include "chip/os/check.h"
#include "chip/os/state.h"
#include "chip/perso/documents.h"
#include "chip/perso/folder.h"
#include "chip/perso/holder_files.h"
#include "chip/perso/personalise.h"
#include "chip/perso/protocol_keys.h"
#include "chip/protocols/active_authentication.h"
#include "chip/protocols/procedures.h"

#define AA_KEY_FILE "AA_KEY.pkcs8"

static const struct file_row files[] = {
	{ .name = "EF.COM" },
	{ .name = "EF.SOD" },
	{ .name = "EF.CVCA" },
	{ .name = "DG1" },
	{ .name = "DG2" },
	{ .name = "DG3", .rights = RIGHT_DG3 },
	{ .name = "DG4", .rights = RIGHT_DG4 },
	{ .name = "DG5" },
	{ .name = "DG6" },
	{ .name = "DG7" },
	{ .name = "DG8" },
	{ .name = "DG9" },
	{ .name = "DG10" },
	{ .name = "DG11" },
	{ .name = "DG12" },
	{ .name = "DG13" },
	{ .name = "DG14" },
	{ .name = "DG15" },
	{ .name = "DG16" },
	{ 0 },
};

static const struct route routes[] = {
	{ WITH_P1P2(INS_INTERNAL_AUTHENTICATE, 0), chip_active_authentication, PROTOCOL_AA, NULL },
	{ .handle = NULL },
};

static bool may_select(const struct chip *chip)
{
	return chip->session.channel.open || chip_has(chip, FEATURE_BAC) ||
	       !chip_shows(chip, QUIRK_APPLICATION_NEEDS_PACE);
}

static void put_cvca(const struct chip *chip, struct buffer *file)
{
	const struct known_key *points = chip->trust.points[TERMINAL_INSPECTION];

	for (size_t i = 0; i < TRUST_POINTS_PER_TYPE; i++) {
		if (points[i].key)
			tlv_put(file, TAG_AUTHORITY, key_name_view(&points[i].name));
	}
	chip_data(chip, DATA_CVCA_NAMES, file);
	while (file->size < CVCA_FILE_SIZE && chip_does(chip, ACTION_FILL_CVCA))
		buffer_put_byte(file, (uint8_t)chip_value(chip, VALUE_CVCA_FILL, 0));
}

/* The issuer chooses its address. A chip without a trust point can only have a saved copy. */
static void place_cvca(struct chip *chip)
{
	struct chip_file *file = chip_file(chip, "EF.CVCA");

	file->row.address = chip->data.cvca;
	if (chip_has(chip, FEATURE_TA) &&
	    (chip->trust.points[TERMINAL_INSPECTION][0].key || file->content.size == 0))
		file->generate = put_cvca;
}

static void write_com_and_sod(struct chip *chip, bool is_version_1_8)
{
	struct buffer *com = chip_lds_content(chip, FILE_COM);
	struct buffer *sod = chip_lds_content(chip, FILE_SOD);
	struct lds_content lds = { .mrz = chip->data.mrz.text, .is_version_1_8 = is_version_1_8 };

	for (enum lds_file file = FILE_DG1; file < FILE_COUNT; file++)
		lds.groups[file] = buffer_view(chip_lds_content(chip, file));
	buffer_truncate(com, 0);
	buffer_truncate(sod, 0);
	documents_put_common(&lds, com);
	documents_put_sod(&lds, chip_shows(chip, QUIRK_INDEFINITE_SOD), sod);
}

/* An issuer signs the data groups that it personalises, right or wrong. */
static void file_changed(struct chip *chip, const struct chip_file *file)
{
	enum lds_file known;

	if (lds_file_from_name(file->row.name, &known) && lds_file_info(known)->data_group)
		write_com_and_sod(chip, documents_is_version_1_8(
						buffer_view(chip_lds_content(chip, FILE_COM))));
}

static void add_aa_key(struct chip *chip, const struct algorithm *algorithm)
{
	chip->data.aa_key = algorithm_generate_key(algorithm);
	chip->data.aa_hash = algorithm->scheme.hash;
	key_encode_public(chip->data.aa_key, chip_lds_content(chip, FILE_DG15));
	tlv_wrap(chip_lds_content(chip, FILE_DG15), 0, lds_file_info(FILE_DG15)->tag);
}

static bool personalise(struct chip *chip, const struct ics *ics, struct error *error)
{
	chip->data.mrz = mrz_completed(&ics->mrz);
	chip->data.can = ics->can;
	chip->data.cvca = ics->simulated_cvca;
	place_cvca(chip);
	if (ics_has(ics, FEATURE_TA))
		perso_add_link_algorithms(chip, ics);
	if (ics_has(ics, FEATURE_AA))
		add_aa_key(chip, &ics->active_authentication);
	if (ics_has(ics, FEATURE_EFATR))
		documents_put_atr_info(ics->extended_length, chip_lds_content(chip, FILE_ATR_INFO));
	perso_add_holder_files(chip, ics);
	if (!perso_add_eac1_keys(chip, ics, error))
		return false;
	write_com_and_sod(chip, text_equal(xml_attribute(ics->simulation, "lds-version"), "1.8"));
	return true;
}

static bool save(const struct chip *chip, const char *folder, struct error *error)
{
	struct buffer key = { 0 };

	if (!chip->data.aa_key)
		return true;
	key_encode_private(chip->data.aa_key, &key);
	bool ok = file_write(folder, AA_KEY_FILE, buffer_view(&key), WRITE_DURABLE, error);
	buffer_free(&key);
	return ok;
}

static bool load(struct chip *chip, const json_t *chip_json, struct error *error)
{
	if (!mrz_parse(json_get_words(chip_json, "mrz"), &chip->data.mrz, error))
		return error_locate(error, "%s/%s", chip->folder, PERSONALISATION_FILE);
	place_cvca(chip);
	if (!chip_has(chip, FEATURE_AA))
		return true;
	char *path = path_join(chip->folder, AA_KEY_FILE);
	chip->data.aa_key = certset_read_key(path, error);
	free(path);
	return chip->data.aa_key != NULL;
}

const struct application passport_application = {
	.aid = "A0000002471001",
	.unless = FEATURE_ESIGN,
	.opened_by = &inspection_procedure,
	.files = files,
	.routes = routes,
	.may_select = may_select,
	.personalise = personalise,
	.file_changed = file_changed,
	.save = save,
	.load = load,
};
