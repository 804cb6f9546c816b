/* From a statement to a chip with fresh keys. */
#include "chip/perso/personalise.h"

#include "chip/apps/applications.h"
#include "chip/os/application.h"
#include "chip/os/state.h"
#include "formats/cvc/cvc_key.h"

static bool install_root(const struct certset *set, size_t index, struct trust_store *trust,
			 struct error *error)
{
	const struct set_certificate *root =
		index == ROOT_RECIPE ? set->root : &set->certificates[index];
	const struct trust_anchor *anchor = certset_anchor(set, root->recipe);
	struct cvc_key parts = cvc_key_parse(root->cvc.field[CVC_KEY]);
	struct known_key *point = trust_store_empty_slot(trust, root->recipe->type);
	struct cvc_chat chat = { 0 };

	if (!point)
		return error_set(error, "the certificate set has more than %d roots for %s",
				 TRUST_POINTS_PER_TYPE, terminal_type_name(root->recipe->type));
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
bool perso_install_trust(struct chip *chip, const struct certset *set, struct error *error)
{
	struct trust_store *trust = &chip->trust;

	trust->today = set->anchor.effective;
	for (size_t i = 0; i < set->recipes.root_count; i++) {
		if (!install_root(set, i, trust, error))
			return false;
	}
	return true;
}

bool perso_take_behaviour(struct chip *chip, const struct ics *ics, struct error *error)
{
	struct personalisation *data = &chip->data;

	data->features = ics->features;
	data->extended_length = ics->extended_length;
	data->command_chaining = ics->command_chaining;
	return quirks_parse(xml_attribute(ics->simulation, "quirks"), &data->quirks, error) ||
	       xml_error(error, ics->simulation, "%s", error->text);
}

void perso_add_link_algorithms(struct chip *chip, const struct ics *ics)
{
	chip->data.algorithms[chip->data.algorithm_count++] = ics->ta.algorithm;
	for (size_t i = 0; i < ics->ta.target_count; i++)
		chip->data.algorithms[chip->data.algorithm_count++] = ics->ta.targets[i];
}

static bool personalise(const struct ics *ics, struct chip *chip, struct error *error)
{
	if (!perso_take_behaviour(chip, ics, error))
		return false;
	chip_install_applications(chip);
	if (chip_has(chip, FEATURE_EFDIR))
		chip_write_directory(chip);
	for (size_t i = 0; i < chip->application_count; i++) {
		const struct application *application = chip->applications[i].row;

		if (application->personalise && !application->personalise(chip, ics, error))
			return false;
	}
	return true;
}

struct chip *chip_personalise(const struct ics *ics, const struct certset *set, struct error *error)
{
	struct chip *chip = chip_new();

	if ((!set || perso_install_trust(chip, set, error)) && personalise(ics, chip, error))
		return chip;
	chip_free(chip);
	return NULL;
}
