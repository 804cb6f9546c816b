/* Reads a chip folder. */
#include <stdlib.h>
#include <string.h>

#include "base/json.h"
#include "base/memory.h"
#include "chip/apps/applications.h"
#include "chip/os/application.h"
#include "chip/os/state.h"
#include "chip/perso/folder.h"
#include "formats/cvc/cvc_key.h"

typedef bool entry_reader(json_t *entry, struct chip *chip, size_t index);

static bool read_pace(json_t *entry, struct chip *chip, size_t index)
{
	struct pace_info *info = &chip->data.pace[index];
	const char *parameters = NULL;
	const char *cipher = NULL;
	const char *mapping = pace_mapping_name(MAPPING_GENERIC);
	int is_explicit = 0;
	json_int_t id = -1;

	if (json_unpack(entry, "{ss ss s?s s?b s?I}", "parameters", &parameters, "cipher", &cipher,
			"mapping", &mapping, "explicit", &is_explicit, "id", &id) != 0)
		return false;
	const struct named_group *group = named_group_by_name(parameters);
	if (!group || !cipher_from_name(cipher, &info->cipher) ||
	    !pace_mapping_from_name(mapping, &info->mapping))
		return false;
	info->elliptic = group->family != FAMILY_MODP;
	info->is_explicit = is_explicit != 0;
	info->explicit_group = is_explicit ? group : NULL;
	if (!is_explicit)
		id = group->standard_id;
	info->parameters = (struct optional_id){ id >= 0, (uint32_t)id };
	chip->data.pace_count++;
	return pace_is_supported(info);
}

static bool read_ca_key(json_t *entry, struct chip *chip, size_t index)
{
	struct agreement_key *key = &chip->data.ca_keys[index];
	const char *parameters = NULL;
	const char *cipher = NULL;
	const char *secret = NULL;
	json_int_t id = -1;

	if (json_unpack(entry, "{ss ss ss s?I}", "parameters", &parameters, "cipher", &cipher,
			"secret", &secret, "id", &id) != 0 ||
	    !named_group_by_name(parameters))
		return false;
	chip->data.ca_key_count++;
	key->group = group_from_name(named_group_by_name(parameters));
	key->info.elliptic = group_is_curve(key->group);
	key->info.key = (struct optional_id){ id >= 0, (uint32_t)id };
	return ciphers_from_names(cipher, &key->info.cipher, &key->ciphers) &&
	       text_parse_hex(secret, &key->secret) &&
	       key->secret.size <= (group_bits(key->group) + 15) / 8;
}

bool folder_read_algorithm(json_t *entry, struct algorithm *algorithm)
{
	const char *signature = NULL;
	const char *hash = NULL;
	const char *curve = NULL;
	int bits = 0;

	if (json_unpack(entry, "{ss ss si s?s}", "signature", &signature, "hash", &hash, "bits",
			&bits, "curve", &curve) != 0)
		return false;
	algorithm->curve = named_group_by_name(curve);
	algorithm->bits = (unsigned)bits;
	return signature_kind_from_name(signature, &algorithm->scheme.kind) &&
	       hash_from_name(hash, &algorithm->scheme.hash);
}

static bool read_algorithm(json_t *entry, struct chip *chip, size_t index)
{
	chip->data.algorithm_count++;
	return folder_read_algorithm(entry, &chip->data.algorithms[index]);
}

static bool read_known_key(json_t *entry, struct known_key *point)
{
	struct buffer name = { 0 };
	struct buffer key = { 0 };
	const char *name_hex = NULL;
	const char *key_hex = NULL;
	const char *expiry = NULL;
	struct error ignored;
	json_int_t rights = 0;

	if (json_unpack(entry, "{ss ss sI ss}", "name", &name_hex, "key", &key_hex, "rights",
			&rights, "expiry", &expiry) == 0 &&
	    text_parse_hex(name_hex, &name) && key_name_set(&point->name, buffer_view(&name)) &&
	    text_parse_hex(key_hex, &key) && date_parse(expiry, &point->expiry)) {
		struct cvc_key parts = cvc_key_parse(buffer_view(&key));

		point->key = cvc_key_load(&parts, NULL, &point->scheme, &ignored);
	}
	point->role = ROLE_CVCA;
	point->rights = (uint64_t)rights;
	buffer_free(&key);
	buffer_free(&name);
	return point->key != NULL;
}

/* The points of one type are listed with the newer first. */
static bool read_trust_points(const json_t *list, struct trust_store *trust, struct error *error)
{
	if (!json_is_array(list))
		return error_set(error, "\"trust_points\" is not a list");
	for (size_t i = 0; i < json_array_size(list); i++) {
		json_t *entry = json_array_get(list, i);
		enum terminal_type type = TERMINAL_INSPECTION;

		terminal_type_from_name(json_get_text(entry, "type"), &type);
		struct known_key *point = trust_store_empty_slot(trust, type);
		if (!point)
			return error_set(error, "\"trust_points\" has more than %d entries for %s",
					 TRUST_POINTS_PER_TYPE, terminal_type_name(type));
		point->type = type;
		if (!read_known_key(entry, point))
			return error_set(error, "entry %zu of \"trust_points\" is damaged", i + 1);
	}
	return true;
}

static bool read_list(const json_t *root, const char *name, size_t most, entry_reader *read_entry,
		      struct chip *chip, struct error *error)
{
	const json_t *list = json_object_get(root, name);

	if (!json_is_array(list) || json_array_size(list) > most)
		return error_set(error, "\"%s\" is not a list of at most %zu entries", name, most);
	for (size_t i = 0; i < json_array_size(list); i++) {
		if (!read_entry(json_array_get(list, i), chip, i))
			return error_set(error, "entry %zu of \"%s\" is damaged", i + 1, name);
	}
	return true;
}

static bool read_personalisation(json_t *root, struct chip *chip, struct error *error)
{
	struct personalisation *data = &chip->data;
	const char *profiles = NULL;
	const char *mrz = NULL;
	const char *can = NULL;
	const char *aa_hash = NULL;
	int extended_length = 0;
	int fid = 0;
	int sfi = 0;
	json_error_t cause;

	if (json_unpack_ex(root, &cause, 0, "{ss sb ss ss si si ss}", "profiles", &profiles,
			   "extended_length", &extended_length, "mrz", &mrz, "can", &can,
			   "cvca_fid", &fid, "cvca_sfi", &sfi, "aa_hash", &aa_hash) != 0)
		return error_set(error, "%s", cause.text);
	data->features = features_parse(profiles);
	data->extended_length = extended_length != 0;
	data->command_chaining = json_is_true(json_object_get(root, "command_chaining"));
	data->can = label_format("%s", can);
	data->cvca = (struct file_address){ (uint16_t)fid, (uint8_t)sfi };
	if (!hash_from_name(aa_hash, &data->aa_hash))
		return error_set(error, "\"aa_hash\" names no hash");
	return quirks_parse(json_string_value(json_object_get(root, "quirks")), &data->quirks,
			    error) &&
	       read_list(root, "pace", COUNT_OF(data->pace), read_pace, chip, error) &&
	       read_list(root, "ca_keys", COUNT_OF(data->ca_keys), read_ca_key, chip, error) &&
	       read_list(root, "algorithms", COUNT_OF(data->algorithms), read_algorithm, chip,
			 error);
}

static bool read_trust(json_t *root, struct chip *chip, struct error *error)
{
	const char *today = json_string_value(json_object_get(root, "current_date"));

	if (!today || !date_parse(today, &chip->trust.today))
		return error_set(error, "\"current_date\" is not a date of the form YYYY-MM-DD");
	return read_trust_points(json_object_get(root, "trust_points"), &chip->trust, error);
}

static bool load_trust(struct chip *chip, struct error *error)
{
	json_t *root = json_open(chip->folder, TRUST_FILE, CHIP_FORMAT, error);
	bool ok = root && (read_trust(root, chip, error) ||
			   error_locate(error, "%s/%s", chip->folder, TRUST_FILE));

	json_decref(root);
	return ok;
}

static bool load_files(struct chip *chip, struct error *error)
{
	for (size_t i = 0; i < chip->file_count; i++) {
		struct chip_file *file = &chip->files[i];

		if (path_exists(chip->folder, file->row.saved_as) &&
		    !file_read_in(chip->folder, file->row.saved_as, LDS_FILE_LIMIT, &file->content,
				  error))
			return false;
	}
	return true;
}

static bool load_applications(struct chip *chip, const json_t *root, struct error *error)
{
	chip_install_applications(chip);
	if (!load_files(chip, error))
		return false;
	for (size_t i = 0; i < chip->application_count; i++) {
		const struct application *application = chip->applications[i].row;

		if (application->load && !application->load(chip, root, error))
			return false;
	}
	return true;
}

static bool load(struct chip *chip, struct error *error)
{
	json_t *root = json_open(chip->folder, PERSONALISATION_FILE, CHIP_FORMAT, error);
	bool ok = root &&
		  (read_personalisation(root, chip, error) ||
		   error_locate(error, "%s/%s", chip->folder, PERSONALISATION_FILE)) &&
		  load_trust(chip, error) && load_applications(chip, root, error);

	json_decref(root);
	return ok;
}

/* A real chip lies on one reader at a time. */
static bool lock_folder(struct chip *chip, struct error *error)
{
	enum lock_status status = folder_lock(&chip->lock, chip->folder, error);

	if (status == LOCK_NO_FOLDER)
		return false;
	if (!path_exists(chip->folder, PERSONALISATION_FILE))
		return error_set(error,
				 "%s: not a chip folder; make one with 'emrtdtest chip create'",
				 chip->folder);
	return status == LOCK_TAKEN ||
	       error_set(error, "%s: another emrtdtest is using this chip", chip->folder);
}

struct chip *chip_open(const char *folder, struct error *error)
{
	struct chip *chip = chip_new();

	chip->folder = text_copy(folder);
	if (lock_folder(chip, error) && load(chip, error))
		return chip;
	chip_free(chip);
	return NULL;
}
