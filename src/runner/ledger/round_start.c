#include "runner/ledger/round_start.h"

#include <stdlib.h>

#include "runner/ledger/trust_ledger.h"
#include "runner/sample/set_match.h"

static void take_from_set(const struct certset *set, const struct set_certificate *certificate,
			  struct round_start *start)
{
	const struct set_key *key = &set->keys[certificate->recipe->key];

	if (!start->certificate)
		start->certificate = path_join(set->folder, certset_file(certificate->recipe).text);
	if (!start->key && !error_is_set(&key->problem))
		start->key = path_join(set->folder, certset_key_file(key->recipe).text);
}

/* The trust point of this name, or if that is NULL the last link certificate. */
static bool search_set(const char *folder, const struct ics *ics, const char *name,
		       struct round_start *start, struct error *error)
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
		take_from_set(&set, found, start);
	else if (ok && !start->certificate)
		ok = error_set(error,
			       "neither the ledger nor %s has the sample's trust point %s; name it "
			       "with --cvca and --key",
			       set.folder, name);
	certset_free(&set);
	return ok;
}

static bool search_ledger(const struct round_folders *folders, const struct ics *ics,
			  const struct ledger *ledger, struct round_start *start,
			  struct error *error)
{
	if (trust_ledger_is_in_doubt(ledger))
		return error_set(
			error,
			"%s: the answer to a link certificate is not known. If the run was cut "
			"off, go on with 'emrtdtest run --resume'. Otherwise start any run, such "
			"as with --only LDS_F_1: its checks ask the chip",
			ledger->folder);
	start->has_date = trust_ledger_date(ledger, &start->today);
	start->certificate = trust_ledger_link_file(ledger, "certificate");
	if (!start->key)
		start->key = trust_ledger_link_file(ledger, "key");
	error_set(&start->note, "%s: the trust point is %s, and the date %s", ledger->folder,
		  trust_ledger_primary(ledger),
		  start->has_date ? date_label(start->today).text : "unknown");
	return (start->certificate && start->key) ||
	       search_set(folders->set, ics, trust_ledger_primary(ledger), start, error);
}

bool round_start_find(const struct round_folders *folders, const struct ics *ics,
		      struct round_start *start, struct error *error)
{
	char *ledger_dir = ledger_dir_choose(folders->ledger, folders->chip);
	struct ledger ledger = { 0 };
	bool ok = !ledger_dir || ledger_find(&ledger, ledger_dir, ics->sample_id, error);

	if (ok && trust_ledger_primary(&ledger)) {
		ok = search_ledger(folders, ics, &ledger, start, error);
	} else if (ok && (folders->ledger || folders->chip)) {
		ok = error_set(
			error,
			"%s has no ledger of the sample %s; a run with --irreversible starts one",
			ledger_dir, ics->sample_id);
	} else if (ok) {
		ok = search_set(folders->set, ics, NULL, start, error);
		if (ok)
			error_set(&start->warning,
				  "the sample %s has no ledger here, so it is taken to have "
				  "accepted %s",
				  ics->sample_id, start->certificate);
	}
	ledger_close(&ledger);
	free(ledger_dir);
	return ok;
}

void round_start_free(struct round_start *start)
{
	free(start->certificate);
	free(start->key);
}
