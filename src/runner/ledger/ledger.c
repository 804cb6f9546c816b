#include "runner/ledger/ledger.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/date.h"
#include "base/memory.h"

enum {
	HISTORY_LIMIT = 500,
	STEM_LIMIT = 64,
};

static char *default_ledger_dir(void)
{
	const char *state = getenv("XDG_STATE_HOME");
	const char *home = getenv("HOME");

	if (state && *state == '/')
		return path_join(state, PACKAGE_NAME "/ledgers");
	return home && *home ? path_join(home, ".local/state/" PACKAGE_NAME "/ledgers") : NULL;
}

char *ledger_dir_choose(const char *wanted, const char *chip)
{
	if (wanted)
		return text_copy(wanted);
	return chip ? path_join(chip, "ledgers") : default_ledger_dir();
}

struct label ledger_stem(const char *sample_id)
{
	struct label stem = label_format("%.*s", STEM_LIMIT, sample_id);

	for (char *at = stem.text; *at; at++) {
		if (!isalnum((unsigned char)*at) && (*at != '-' || at == stem.text))
			*at = '_';
	}
	return stem;
}

static bool has_text(const json_t *root, const char *field, const char *wanted)
{
	json_t *stored_form = json_text(wanted);
	bool same = json_equal(json_object_get(root, field), stored_form);

	json_decref(stored_form);
	return same;
}

static bool load(struct ledger *ledger, struct error *error)
{
	ledger->root = json_open(ledger->folder, LEDGER_FILE, LEDGER_FORMAT, error);
	ledger->is_stored = true;
	return ledger->root &&
	       (json_is_object(ledger_state(ledger)) ||
		error_set(error, "%s/%s: it has no \"state\"", ledger->folder, LEDGER_FILE));
}

bool ledger_open(struct ledger *ledger, const char *ledger_dir, const char *sample_id,
		 const char *chip, struct error *error)
{
	struct label name = label_format("%s.%s", ledger_stem(sample_id).text, chip);

	*ledger = (struct ledger){
		.folder = path_exists(ledger_dir, LEDGER_FILE) ? text_copy(ledger_dir)
							       : path_join(ledger_dir, name.text),
	};
	if (path_exists(ledger->folder, LEDGER_FILE))
		return load(ledger, error) &&
		       (has_text(ledger->root, "chip", chip) ||
			error_set(error, "%s is the ledger of another chip", ledger->folder));
	ledger->root = memory_require(json_pack("{si so ss s{}}", "format", LEDGER_FORMAT, "sample",
						json_text(sample_id), "chip", chip, "state"));
	return true;
}

static bool consider(struct ledger *ledger, const char *ledger_dir, const char *name,
		     const char *sample_id, struct error *error)
{
	struct label prefix = label_format("%s.", ledger_stem(sample_id).text);
	struct ledger found = { .folder = path_join(ledger_dir, name) };
	bool likely = view_starts_with(view_of_text(name), view_of_text(prefix.text)) &&
		      path_exists(found.folder, LEDGER_FILE);
	bool ok = !likely || load(&found, error);

	if (ok && likely && has_text(found.root, "sample", sample_id)) {
		if (!ledger->root) {
			*ledger = found;
			return true;
		}
		ok = error_set(
			error,
			"several chips have the sample id %s; name the ledger with --ledger, "
			"such as %s or %s",
			sample_id, ledger->folder, found.folder);
	}
	ledger_close(&found);
	return ok;
}

bool ledger_find(struct ledger *ledger, const char *ledger_dir, const char *sample_id,
		 struct error *error)
{
	struct folder_list list = { 0 };

	*ledger = (struct ledger){ 0 };
	if (path_exists(ledger_dir, LEDGER_FILE)) {
		ledger->folder = text_copy(ledger_dir);
		return load(ledger, error);
	}
	bool ok = !path_exists(ledger_dir, ".") || folder_list(ledger_dir, &list, error);
	for (size_t i = 0; ok && i < list.count; i++)
		ok = consider(ledger, ledger_dir, list.names[i], sample_id, error);
	folder_list_free(&list);
	return ok;
}

void ledger_close(struct ledger *ledger)
{
	folder_unlock(&ledger->lock);
	json_decref(ledger->root);
	free(ledger->folder);
	*ledger = (struct ledger){ 0 };
}

/* The new folder's own name must reach the disk too. */
static bool create_folder(const char *folder, struct error *error)
{
	if (!folder_create(folder, error))
		return false;
	char *parent = path_join(folder, "..");
	bool ok = folder_sync(parent) || error_set(error, "%s: %s", parent, strerror(errno));
	free(parent);
	return ok;
}

static bool claim(struct ledger *ledger, struct error *error)
{
	if (ledger->is_locked)
		return true;
	if (!path_exists(ledger->folder, ".") && !create_folder(ledger->folder, error))
		return false;
	enum lock_status status = folder_lock(&ledger->lock, ledger->folder, error);
	if (status == LOCK_NO_FOLDER)
		return false;
	ledger->is_locked = status != LOCK_BUSY;
	return ledger->is_locked ||
	       error_set(error, "%s: another run is using it; give each sample an id of its own",
			 ledger->folder);
}

bool ledger_save(struct ledger *ledger, struct error *error)
{
	bool ok = claim(ledger, error) &&
		  json_save(ledger->folder, LEDGER_FILE, ledger->root, WRITE_DURABLE, error);

	ledger->is_stored |= ok;
	return ok;
}

bool ledger_keep_file(struct ledger *ledger, const char *name, struct view content,
		      struct error *error)
{
	return claim(ledger, error) &&
	       file_write(ledger->folder, name, content, WRITE_DURABLE, error);
}

json_t *ledger_state(const struct ledger *ledger)
{
	return json_object_get(ledger->root, "state");
}

json_t *ledger_list(const struct ledger *ledger, const char *name)
{
	if (!json_is_array(json_object_get(ledger->root, name)))
		json_put(ledger->root, name, json_array());
	return json_object_get(ledger->root, name);
}

const json_t *ledger_pending(const struct ledger *ledger)
{
	return json_object_get(json_object_get(ledger->root, "pending"), "values");
}

const char *ledger_last_run(const struct ledger *ledger)
{
	const json_t *history = json_object_get(ledger->root, "history");
	const json_t *pending = json_object_get(ledger->root, "pending");

	return json_get_text(
		pending ? pending : json_array_get(history, json_array_size(history) - 1), "run");
}

void ledger_announce(struct ledger *ledger, const struct ledger_cause *cause, json_t *values)
{
	ledger_settle(ledger, LEDGER_UNKNOWN);
	json_put(ledger->root, "pending",
		 json_pack("{ss so so si so so}", "time", clock_timestamp().text, "run",
			   json_text(cause->run), "case", json_text(cause->case_id), "step",
			   (int)cause->step, "action", json_text(cause->action), "values", values));
}

static void add_to_history(struct ledger *ledger, json_t *change, enum ledger_outcome outcome)
{
	static const char *const names[] = {
		[LEDGER_TAKEN] = "taken",
		[LEDGER_REFUSED] = "refused",
		[LEDGER_UNKNOWN] = "unknown",
	};

	if (text_equal(json_get_text(change, "outcome"), names[outcome]))
		return;
	json_t *history = ledger_list(ledger, "history");
	json_put(change, "outcome", json_text(names[outcome]));
	json_append(history, json_deep_copy(change));
	if (json_array_size(history) > HISTORY_LIMIT)
		json_array_remove(history, 0);
}

void ledger_settle(struct ledger *ledger, enum ledger_outcome outcome)
{
	json_t *change = json_object_get(ledger->root, "pending");

	if (!json_is_object(change))
		return;
	if (outcome != LEDGER_REFUSED)
		json_object_update(ledger_state(ledger), json_object_get(change, "values"));
	add_to_history(ledger, change, outcome);
	json_object_del(ledger->root, "pending");
}

void ledger_leave_unknown(struct ledger *ledger)
{
	json_t *change = json_object_get(ledger->root, "pending");

	if (json_is_object(change))
		add_to_history(ledger, change, LEDGER_UNKNOWN);
}
