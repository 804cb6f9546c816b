#include "cli/certs/origin.h"

#include <stdlib.h>

#include "runner/ledger/trust_ledger.h"
#include "runner/sample/set_match.h"

static void take_from_set(const struct certset *set, const struct set_certificate *certificate,
			  struct origin *origin)
{
	const struct set_key *key = &set->keys[certificate->recipe->key];

	if (!origin->certificate)
		origin->certificate =
			path_join(set->folder, certset_file(certificate->recipe).text);
	if (!origin->key && !error_is_set(&key->problem))
		origin->key = path_join(set->folder, certset_key_file(key->recipe).text);
}

/* The trust point of this name, or if that is NULL the last link certificate. */
static bool search_set(const char *folder, const struct ics *ics, const char *name,
		       struct origin *origin, struct error *error)
{
	const struct set_certificate *found = NULL;
	struct certset set = { 0 };
	bool ok = folder ? certset_load(folder, NULL, &set, error)
			 : set_load_for_ics(NULL, ics, &set, error);

	for (size_t i = 0; ok && i < set.recipes.count; i++) {
		const struct set_certificate *each = &set.certificates[i];
		bool is_point = each == set.root || (each->recipe->holder && each->parsed &&
						     recipe_role(each->recipe) == ROLE_CVCA);

		if (is_point &&
		    (!name || text_equal(name, label_text(certset_holder(&set, each)).text)))
			found = each;
	}
	if (found)
		take_from_set(&set, found, origin);
	else if (ok && !origin->certificate)
		ok = error_set(error,
			       "neither the ledger nor %s has the sample's trust point %s; name it "
			       "with --cvca and --key",
			       set.folder, name);
	certset_free(&set);
	return ok;
}

static bool search_ledger(const struct arguments *arguments, const struct ics *ics,
			  const struct ledger *ledger, struct origin *origin, struct error *error)
{
	if (trust_ledger_is_in_doubt(ledger))
		return error_set(
			error,
			"%s: a run was cut off while it sent a link certificate; go on with "
			"'emrtdtest run --resume', or start any run, to learn what became of it",
			ledger->folder);
	origin->has_date = trust_ledger_date(ledger, &origin->today);
	origin->certificate = trust_ledger_link_file(ledger, "certificate");
	if (!origin->key)
		origin->key = trust_ledger_link_file(ledger, "key");
	text_print_line(stdout, "%s: the trust point is %s, and the date %s", ledger->folder,
			trust_ledger_primary(ledger),
			origin->has_date ? date_label(origin->today).text : "unknown");
	return (origin->certificate && origin->key) ||
	       search_set(option_value(arguments, &option_certs), ics, trust_ledger_primary(ledger),
			  origin, error);
}

bool origin_find(const struct arguments *arguments, const struct ics *ics, struct origin *origin,
		 struct error *error)
{
	const char *wanted = option_value(arguments, &option_ledger);
	const char *chip = option_value(arguments, &option_chip);
	char *ledger_dir = ledger_dir_choose(wanted, chip);
	struct ledger ledger = { 0 };
	bool ok = !ledger_dir || ledger_find(&ledger, ledger_dir, ics->sample_id, error);

	if (ok && trust_ledger_primary(&ledger)) {
		ok = search_ledger(arguments, ics, &ledger, origin, error);
	} else if (ok && (wanted || chip)) {
		ok = error_set(
			error,
			"%s has no ledger of the sample %s; a run with --irreversible starts one",
			ledger_dir, ics->sample_id);
	} else if (ok) {
		ok = search_set(option_value(arguments, &option_certs), ics, NULL, origin, error);
		if (ok)
			cli_warn("the sample %s has no ledger here, so it is taken to have "
				 "accepted %s",
				 ics->sample_id, origin->certificate);
	}
	ledger_close(&ledger);
	free(ledger_dir);
	return ok;
}

void origin_free(struct origin *origin)
{
	free(origin->certificate);
	free(origin->key);
}
