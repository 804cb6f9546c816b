/* Writes a chip folder. */
#include <stdlib.h>

#include "base/json.h"
#include "base/memory.h"
#include "chip/os/application.h"
#include "chip/os/state.h"
#include "chip/perso/folder.h"
#include "formats/cvc/cvc_key.h"

static json_t *describe_trust_point(const struct known_key *point)
{
	struct buffer key = { 0 };

	cvc_key_describe(point->key, point->scheme, true, &key);
	json_t *object =
		json_pack("{so so sI ss}", "name", json_hex(key_name_view(&point->name)), "key",
			  json_hex(buffer_view(&key)), "rights", (json_int_t)point->rights,
			  "expiry", date_label(point->expiry).text);
	if (point->type != TERMINAL_INSPECTION)
		json_put(object, "type", json_text(terminal_type_name(point->type)));
	buffer_free(&key);
	return object;
}

static bool save_trust(const struct trust_store *trust, const char *folder, struct error *error)
{
	json_t *points = json_array();

	for (size_t type = 0; type < TERMINAL_TYPE_COUNT; type++) {
		for (size_t i = 0; i < TRUST_POINTS_PER_TYPE; i++) {
			if (trust->points[type][i].key)
				json_append(points, describe_trust_point(&trust->points[type][i]));
		}
	}
	json_t *state =
		memory_require(json_pack("{si ss so}", "format", CHIP_FORMAT, "current_date",
					 date_label(trust->today).text, "trust_points", points));
	bool ok = json_save(folder, TRUST_FILE, state, WRITE_DURABLE, error);
	json_decref(state);
	return ok;
}

bool chip_commit_trust(const struct chip *chip, const struct trust_store *trust)
{
	struct error error;

	if (!chip->folder || save_trust(trust, chip->folder, &error))
		return true;
	/* The terminal sees only a memory failure. */
	text_print_line(stderr, "emrtdtest: simulated chip: %s", error.text);
	return false;
}

static json_t *describe_pace(const struct personalisation *data)
{
	json_t *list = json_array();

	for (const struct pace_info *info = data->pace; info < data->pace + data->pace_count;
	     info++) {
		json_t *object =
			json_pack("{ss ss ss sb}", "parameters", pace_info_group_name(info)->name,
				  "cipher", cipher_name(info->cipher), "mapping",
				  pace_mapping_name(info->mapping), "explicit", info->is_explicit);

		if (info->parameters.present)
			json_put_count(object, "id", info->parameters.value);
		json_append(list, object);
	}
	return list;
}

static struct label ciphers_label(const struct agreement_key *key)
{
	struct label names = label_format("%s", cipher_name(key->info.cipher));

	for (enum cipher cipher = CIPHER_3DES; cipher <= CIPHER_AES256; cipher++) {
		if (cipher != key->info.cipher && (key->ciphers & 1U << cipher))
			names = label_format("%s %s", names.text, cipher_name(cipher));
	}
	return names;
}

static json_t *describe_ca_keys(const struct personalisation *data)
{
	json_t *list = json_array();

	for (size_t i = 0; i < data->ca_key_count; i++) {
		const struct agreement_key *key = &data->ca_keys[i];
		json_t *object = json_pack("{ss ss so}", "parameters", group_name(key->group)->name,
					   "cipher", ciphers_label(key).text, "secret",
					   json_hex(buffer_view(&key->secret)));

		if (key->info.key.present)
			json_put_count(object, "id", key->info.key.value);
		json_append(list, object);
	}
	return list;
}

json_t *folder_describe_algorithm(const struct algorithm *algorithm)
{
	return json_pack("{ss ss si ss*}", "signature", signature_kind_name(algorithm->scheme.kind),
			 "hash", hash_name(algorithm->scheme.hash), "bits", (int)algorithm->bits,
			 "curve", algorithm->curve ? algorithm->curve->name : NULL);
}

static json_t *describe_algorithms(const struct personalisation *data)
{
	json_t *list = json_array();

	for (size_t i = 0; i < data->algorithm_count; i++)
		json_append(list, folder_describe_algorithm(&data->algorithms[i]));
	return list;
}

static bool save_personalisation(const struct personalisation *data, const char *folder,
				 struct error *error)
{
	json_t *root = json_object();
	char *quirks = quirks_text(data->quirks);

	json_put_count(root, "format", CHIP_FORMAT);
	char *features = features_text(&data->features);
	json_put(root, "profiles", json_text(features));
	free(features);
	json_put(root, "extended_length", json_boolean(data->extended_length));
	json_put(root, "command_chaining", json_boolean(data->command_chaining));
	json_put(root, "quirks", json_text(quirks));
	free(quirks);
	json_put(root, "mrz", json_text(data->mrz.text));
	json_put(root, "can", json_text(data->can.text));
	json_put_count(root, "cvca_fid", data->cvca.fid);
	json_put_count(root, "cvca_sfi", data->cvca.sfi);
	json_put(root, "aa_hash", json_text(hash_name(data->aa_hash)));
	json_put(root, "pace", describe_pace(data));
	json_put(root, "ca_keys", describe_ca_keys(data));
	json_put(root, "algorithms", describe_algorithms(data));
	bool ok = json_save(folder, PERSONALISATION_FILE, root, WRITE_DURABLE, error);
	json_decref(root);
	return ok;
}

static bool save_files(const struct chip *chip, const char *folder, struct error *error)
{
	for (size_t i = 0; i < chip->file_count; i++) {
		const struct chip_file *file = &chip->files[i];

		if (file->content.size > 0 &&
		    !file_write(folder, file->row.saved_as, buffer_view(&file->content),
				WRITE_DURABLE, error))
			return false;
	}
	return true;
}

/* The personalisation comes last, since it marks the folder as a chip. */
bool chip_save(const struct chip *chip, const char *folder, struct error *error)
{
	return folder_create(folder, error) && save_files(chip, folder, error) &&
	       save_trust(&chip->trust, folder, error) &&
	       chip_save_applications(chip, folder, error) &&
	       save_personalisation(&chip->data, folder, error);
}
