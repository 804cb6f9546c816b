/* A signature card's own file in a chip folder, and the way by which its memory changes. */
#include <stdlib.h>

#include "base/json.h"
#include "base/memory.h"
#include "chip/apps/esign.h"
#include "chip/perso/folder.h"

void card_free(struct card *card)
{
	buffer_free(&card->profile.key_template);
	key_free(card->memory.key);
	memory_wipe(card, sizeof(*card));
}

static json_t *describe_memory(const struct card_memory *memory)
{
	struct buffer key = { 0 };

	if (memory->has_key)
		key_encode_private(memory->key, &key);
	json_t *object = json_pack("{si si ss si so}", "eid_pin_tries", (int)memory->eid_pin_tries,
				   "puk_uses_left", (int)memory->puk_uses_left, "esign_pin",
				   memory->has_pin ? memory->pin.text : "", "esign_pin_tries",
				   (int)memory->pin_tries, "key", json_hex(buffer_view(&key)));
	buffer_free(&key);
	return object;
}

bool card_save(const struct card *card, const struct card_memory *memory, const char *folder,
	       struct error *error)
{
	const struct esign_profile *profile = &card->profile;
	json_t *root = json_object();

	json_put_count(root, "format", CHIP_FORMAT);
	json_put(root, "eid_pin", json_text(card->eid_pin.text));
	json_put(root, "puk", json_text(card->puk.text));
	json_put_count(root, "pin_reference", profile->pin_reference);
	json_put_count(root, "minimum_pin_length", profile->minimum_pin_length);
	json_put_count(root, "retry_counter", profile->retry_counter);
	json_put(root, "key_template", json_hex(buffer_view(&profile->key_template)));
	json_put(root, "digest_info", json_boolean(profile->takes_digest_info));
	json_put(root, "algorithm", folder_describe_algorithm(&profile->algorithm));
	json_put(root, "memory", describe_memory(memory));
	bool ok = json_save(folder, CARD_FILE, root, WRITE_DURABLE, error);
	json_decref(root);
	return ok;
}

enum status card_commit(struct chip *chip, struct card_memory *next, enum status status)
{
	struct card_memory *memory = &chip->card.memory;
	struct error error;
	bool ok = !chip->folder || card_save(&chip->card, next, chip->folder, &error);

	if (next->key != memory->key)
		key_free(ok ? memory->key : next->key);
	if (ok)
		*memory = *next;
	else /* the terminal sees only a memory failure */
		text_print_line(stderr, "emrtdtest: simulated chip: %s", error.text);
	memory_wipe(next, sizeof(*next));
	return ok ? status : SW_MEMORY_FAILURE;
}

static bool read_count(const json_t *object, const char *name, size_t most, unsigned *count,
		       struct error *error)
{
	const json_t *value = json_object_get(object, name);

	*count = (unsigned)json_integer_value(value);
	return (json_is_integer(value) && (size_t)json_integer_value(value) <= most) ||
	       error_set(error, "\"%s\" is not a number from 0 to %zu", name, most);
}

static bool read_memory(const json_t *object, struct card *card, struct error *error)
{
	struct card_memory *memory = &card->memory;
	struct buffer key = { 0 };

	memory->pin = label_format("%s", json_get_words(object, "esign_pin"));
	memory->has_pin = *memory->pin.text != '\0';
	memory->has_key = *json_get_words(object, "key") != '\0';
	if (memory->has_key && text_parse_hex(json_get_words(object, "key"), &key))
		memory->key = key_decode_private(buffer_view(&key), error);
	buffer_free(&key);
	return (memory->has_key == (memory->key != NULL) ||
		error_set(error, "\"key\" is no private key in hex")) &&
	       read_count(object, "eid_pin_tries", EID_PIN_TRIES, &memory->eid_pin_tries, error) &&
	       read_count(object, "puk_uses_left", UINT16_MAX, &memory->puk_uses_left, error) &&
	       read_count(object, "esign_pin_tries", card->profile.retry_counter,
			  &memory->pin_tries, error);
}

static bool read_card(json_t *root, struct card *card, struct error *error)
{
	const size_t most_in_status = 15;
	struct esign_profile *profile = &card->profile;
	unsigned reference = 0;

	card->eid_pin = label_format("%s", json_get_words(root, "eid_pin"));
	card->puk = label_format("%s", json_get_words(root, "puk"));
	profile->takes_digest_info = json_is_true(json_object_get(root, "digest_info"));
	if (!text_parse_hex(json_get_words(root, "key_template"), &profile->key_template))
		return error_set(error, "\"key_template\" is not hex");
	if (!folder_read_algorithm(json_object_get(root, "algorithm"), &profile->algorithm) ||
	    (profile->algorithm.curve
		     ? profile->algorithm.curve->family == FAMILY_MODP
		     : profile->algorithm.bits < 1024 || profile->algorithm.bits > 4096))
		return error_set(error, "\"algorithm\" is damaged");
	bool ok = read_count(root, "pin_reference", UINT8_MAX, &reference, error) &&
		  read_count(root, "minimum_pin_length", most_in_status,
			     &profile->minimum_pin_length, error) &&
		  read_count(root, "retry_counter", most_in_status, &profile->retry_counter, error);
	profile->pin_reference = (uint8_t)reference;
	return ok && read_memory(json_object_get(root, "memory"), card, error);
}

bool card_load(struct card *card, const char *folder, struct error *error)
{
	json_t *root = json_open(folder, CARD_FILE, CHIP_FORMAT, error);
	bool ok = root &&
		  (read_card(root, card, error) || error_locate(error, "%s/%s", folder, CARD_FILE));

	json_decref(root);
	return ok;
}
