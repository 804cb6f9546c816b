#include "cached_chip.h"

#include <stdlib.h>

#include "chip/apps/esign.h"
#include "fuzz.h"

static const char *const statements[] = { "tests/fuzz/bac.xml", "ics/demo.xml", "ics/mappings.xml",
					  "ics/rsa.xml", "ics/esign.xml" };
static unsigned entropy_state;

static void fill(void *self, uint8_t *bytes, size_t count)
{
	for (size_t i = 0; i < count; i++)
		bytes[i] = (uint8_t)rand_r(self);
}

const struct entropy cached_chip_entropy = { .fill = fill, .self = &entropy_state };

static const struct catalogue *catalogue_for(const struct ics *ics)
{
	static struct catalogue catalogues[2];
	struct catalogue *catalogue = &catalogues[ics_has(ics, FEATURE_ESIGN)];
	struct error error;

	if (catalogue->count == 0)
		fuzz_must(catalogue_load(
				  catalogue,
				  &(struct catalogue_source){ .application = ics->application },
				  &error),
			  &error);
	return catalogue;
}

static void load(const char *name, struct cached_chip *cached)
{
	char *path = path_of_resource(name);
	struct error error;

	fuzz_must(ics_load(path, &cached->ics, &error), &error);
	free(path);
	cached->catalogue = catalogue_for(&cached->ics);
	if (!cached->ics.ta.certificates)
		return;
	fuzz_must(certset_load(cached->ics.ta.certificates, NULL, &cached->set, &error), &error);
	cached->certificates = &cached->set;
}

static bool is_as_issued(const struct cached_chip *cached)
{
	const struct trust_store *now = &cached->chip->trust;

	return date_compare(now->today, cached->as_issued.today) == 0 &&
	       view_equal(key_name_view(&now->points[TERMINAL_INSPECTION][0].name),
			  key_name_view(&cached->as_issued.points[TERMINAL_INSPECTION][0].name));
}

static void issue(struct cached_chip *cached)
{
	struct error error;

	chip_free(cached->chip);
	cached->chip = chip_personalise(&cached->ics, cached->certificates, &error);
	if (!cached->chip)
		fatal(error.text);
	cached->chip->entropy = &cached_chip_entropy;
	cached->as_issued = cached->chip->trust;
	cached->issued_passwords = cached->chip->passwords;
}

struct cached_chip *cached_chip_take(size_t choice)
{
	static struct cached_chip chips[COUNT_OF(statements)];
	struct cached_chip *cached = &chips[choice % COUNT_OF(statements)];
	struct buffer atr = { 0 };
	struct error error;

	if (!cached->chip)
		load(statements[choice % COUNT_OF(statements)], cached);
	if (!cached->chip || !is_as_issued(cached))
		issue(cached);
	struct esign_card *card = esign_of(cached->chip);
	if (card) {
		key_free(card->memory.key);
		card->memory = (struct esign_memory){ 0 };
	}
	cached->chip->passwords = cached->issued_passwords;
	chip_transport(cached->chip).ops->power_cycle(cached->chip, &atr, &error);
	buffer_free(&atr);
	entropy_state = 1;
	return cached;
}
