#include "specimen.h"

#include <stdlib.h>

#include "fuzz.h"

static const char *const statements[] = { "tests/fuzz/bac.xml", "ics/demo.xml", "ics/mappings.xml",
					  "ics/rsa.xml", "ics/esign.xml" };
static unsigned entropy_state;

static void fill(void *self, uint8_t *bytes, size_t count)
{
	for (size_t i = 0; i < count; i++)
		bytes[i] = (uint8_t)rand_r(self);
}

const struct entropy specimen_entropy = { .fill = fill, .self = &entropy_state };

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

static void load(const char *name, struct specimen *specimen)
{
	char *path = path_of_resource(name);
	struct error error;

	fuzz_must(ics_load(path, &specimen->ics, &error), &error);
	free(path);
	specimen->catalogue = catalogue_for(&specimen->ics);
	if (!specimen->ics.ta.certificates)
		return;
	fuzz_must(certset_load(specimen->ics.ta.certificates, NULL, &specimen->set, &error),
		  &error);
	specimen->certificates = &specimen->set;
}

static bool is_as_issued(const struct specimen *specimen)
{
	const struct trust_store *now = &specimen->chip->trust;

	return date_compare(now->today, specimen->as_issued.today) == 0 &&
	       view_equal(key_name_view(&now->points[0].name),
			  key_name_view(&specimen->as_issued.points[0].name));
}

static void issue(struct specimen *specimen)
{
	struct error error;

	chip_free(specimen->chip);
	specimen->chip = chip_personalise(&specimen->ics, specimen->certificates, &error);
	if (!specimen->chip)
		fatal(error.text);
	specimen->chip->entropy = &specimen_entropy;
	specimen->as_issued = specimen->chip->trust;
	specimen->issued_memory = specimen->chip->card.memory;
}

struct specimen *specimen_take(size_t choice)
{
	static struct specimen specimens[COUNT_OF(statements)];
	struct specimen *specimen = &specimens[choice % COUNT_OF(statements)];
	struct buffer atr = { 0 };
	struct error error;

	if (!specimen->chip)
		load(statements[choice % COUNT_OF(statements)], specimen);
	if (!specimen->chip || !is_as_issued(specimen))
		issue(specimen);
	key_free(specimen->chip->card.memory.key);
	specimen->chip->card.memory = specimen->issued_memory;
	chip_transport(specimen->chip).ops->power_cycle(specimen->chip, &atr, &error);
	buffer_free(&atr);
	entropy_state = 1;
	return specimen;
}
