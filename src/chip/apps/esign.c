/* The eSign application's row: how it is personalised, and its file in a chip folder. */
#include "chip/apps/esign.h"

#include "chip/os/state.h"
#include "chip/perso/folder.h"
#include "chip/perso/protocol_keys.h"
#include "chip/protocols/procedures.h"

/* It holds the passwords of PACE too, so that one write unblocks a PIN and counts the PUK. */
#define CARD_FILE "card.json"

static bool personalise(struct chip *chip, const struct ics *ics, struct error *error)
{
	const struct ics_esign *declared = &ics->esign;
	struct esign_profile *profile = &esign_of(chip)->profile;

	(void)error;
	chip->data.can = declared->secrets[SECRET_CAN];
	chip->passwords = (struct passwords){ .pin = declared->secrets[SECRET_PIN],
					      .puk = declared->secrets[SECRET_PUK],
					      .pin_tries = EID_PIN_TRIES,
					      .puk_uses_left = declared->profile.puk_use_counter };
	*profile = declared->profile;
	profile->key_template = (struct buffer){ 0 };
	buffer_put(&profile->key_template, buffer_view(&declared->profile.key_template));
	perso_add_eac2_keys(chip, ics);
	return true;
}

static json_t *describe_memory(const struct passwords *passwords, const struct esign_memory *memory)
{
	struct buffer key = { 0 };

	if (memory->has_key)
		key_encode_private(memory->key, &key);
	json_t *object = json_pack("{si si ss si so}", "eid_pin_tries", (int)passwords->pin_tries,
				   "puk_uses_left", (int)passwords->puk_uses_left, "esign_pin",
				   memory->has_pin ? memory->pin.text : "", "esign_pin_tries",
				   (int)memory->pin_tries, "key", json_hex(buffer_view(&key)));
	buffer_free(&key);
	return object;
}

static bool save(const struct chip *chip, const char *folder, struct error *error)
{
	const struct esign_card *card = esign_of(chip);
	const struct esign_profile *profile = &card->profile;
	json_t *root = json_object();

	json_put_count(root, "format", CHIP_FORMAT);
	json_put(root, "eid_pin", json_text(chip->passwords.pin.text));
	json_put(root, "puk", json_text(chip->passwords.puk.text));
	json_put_count(root, "pin_reference", profile->pin_reference);
	json_put_count(root, "minimum_pin_length", profile->minimum_pin_length);
	json_put_count(root, "retry_counter", profile->retry_counter);
	json_put(root, "key_template", json_hex(buffer_view(&profile->key_template)));
	json_put(root, "digest_info", json_boolean(profile->takes_digest_info));
	json_put(root, "algorithm", folder_describe_algorithm(&profile->algorithm));
	json_put(root, "memory", describe_memory(&chip->passwords, &card->memory));
	bool ok = json_save(folder, CARD_FILE, root, WRITE_DURABLE, error);
	json_decref(root);
	return ok;
}

static bool read_count(const json_t *object, const char *name, size_t most, unsigned *count,
		       struct error *error)
{
	const json_t *value = json_object_get(object, name);

	*count = (unsigned)json_integer_value(value);
	return (json_is_integer(value) && (size_t)json_integer_value(value) <= most) ||
	       error_set(error, "\"%s\" is not a number from 0 to %zu", name, most);
}

static bool read_memory(const json_t *object, struct chip *chip, struct error *error)
{
	struct passwords *passwords = &chip->passwords;
	struct esign_card *card = esign_of(chip);
	struct esign_memory *memory = &card->memory;
	struct buffer key = { 0 };

	memory->pin = label_format("%s", json_get_words(object, "esign_pin"));
	memory->has_pin = *memory->pin.text != '\0';
	memory->has_key = *json_get_words(object, "key") != '\0';
	if (memory->has_key && text_parse_hex(json_get_words(object, "key"), &key))
		memory->key = key_decode_private(buffer_view(&key), error);
	buffer_free(&key);
	return (memory->has_key == (memory->key != NULL) ||
		error_set(error, "\"key\" is no private key in hex")) &&
	       read_count(object, "eid_pin_tries", EID_PIN_TRIES, &passwords->pin_tries, error) &&
	       read_count(object, "puk_uses_left", UINT16_MAX, &passwords->puk_uses_left, error) &&
	       read_count(object, "esign_pin_tries", card->profile.retry_counter,
			  &memory->pin_tries, error);
}

static bool can_sign(const struct algorithm *algorithm)
{
	if (algorithm->curve)
		return algorithm->curve->family != FAMILY_MODP;
	return algorithm->bits >= 1024 && algorithm->bits <= 4096;
}

static bool read_card(json_t *root, struct chip *chip, struct error *error)
{
	const size_t most_in_status = 15;
	struct esign_profile *profile = &esign_of(chip)->profile;
	unsigned reference = 0;

	chip->passwords.pin = label_format("%s", json_get_words(root, "eid_pin"));
	chip->passwords.puk = label_format("%s", json_get_words(root, "puk"));
	profile->takes_digest_info = json_is_true(json_object_get(root, "digest_info"));
	if (!text_parse_hex(json_get_words(root, "key_template"), &profile->key_template))
		return error_set(error, "\"key_template\" is not hex");
	if (!folder_read_algorithm(json_object_get(root, "algorithm"), &profile->algorithm) ||
	    !can_sign(&profile->algorithm))
		return error_set(error, "\"algorithm\" is damaged");
	bool ok = read_count(root, "pin_reference", UINT8_MAX, &reference, error) &&
		  read_count(root, "minimum_pin_length", most_in_status,
			     &profile->minimum_pin_length, error) &&
		  read_count(root, "retry_counter", most_in_status, &profile->retry_counter, error);
	profile->pin_reference = (uint8_t)reference;
	return ok && read_memory(json_object_get(root, "memory"), chip, error);
}

static bool load(struct chip *chip, const json_t *chip_json, struct error *error)
{
	(void)chip_json;
	if (chip->data.ca_key_count != 1)
		return error_set(error, "%s: a signature card has one key in \"ca_keys\"",
				 chip->folder);
	json_t *root = json_open(chip->folder, CARD_FILE, CHIP_FORMAT, error);
	bool ok = root && (read_card(root, chip, error) ||
			   error_locate(error, "%s/%s", chip->folder, CARD_FILE));
	json_decref(root);
	return ok;
}

static void reset_state(void *state)
{
	struct esign_card *card = state;

	card->pin_verified = false;
}

static void free_state(void *state)
{
	struct esign_card *card = state;

	buffer_free(&card->profile.key_template);
	key_free(card->memory.key);
}

const struct application esign_application = {
	.aid = "A000000167455349474E",
	.needs = FEATURE_ESIGN,
	.opened_by = &general_authentication_procedure,
	.routes = esign_routes,
	.personalise = personalise,
	.save = save,
	.load = load,
	.state_size = sizeof(struct esign_card),
	.reset_state = reset_state,
	.free_state = free_state,
};

struct esign_card *esign_of(const struct chip *chip)
{
	return chip_application_state(chip, &esign_application);
}
