#include "service/test_pki/status.h"

#include <stdlib.h>

#include "base/memory.h"
#include "service/messages/output.h"
#include "service/messages/soap.h"

#define GRANTS(kind)                                                                               \
	"(SELECT group_concat(value, ' ') FROM grants WHERE client = name AND kind = '" kind "')"

static const struct section {
	const char *name;
	const char *columns;
	const char *sql;
} sections[] = {
	{ "certificates", "name role expiry key",
	  "SELECT name, role, expiry, iif(private_key ISNULL, 'elsewhere', 'here')"
	  " FROM certificates ORDER BY id" },
	{ "clients", "name messages keys callbacks sector",
	  "SELECT name, " GRANTS("message") ", " GRANTS("key") ", " GRANTS(
		  "callback") ", sector FROM clients ORDER BY name" },
	{ "peers", "name url", "SELECT name, url FROM peers ORDER BY name" },
	{ "sectors", "name id", "SELECT name, hex(id) FROM sectors ORDER BY name" },
	{ "black_lists", "version id",
	  "SELECT version, hex(id) FROM black_lists ORDER BY version" },
	{ "pending", "client url attempts", "SELECT client, url, attempts FROM jobs ORDER BY id" },
	{ "received", "number time client role",
	  "SELECT id, time, client, role FROM received ORDER BY id" },
};

json_t *status_json(struct store *store)
{
	json_t *status = json_pack("{si}", "format", 1);

	for (size_t i = 0; i < COUNT_OF(sections); i++) {
		struct rows rows = store_rows(store, sections[i].sql, NULL);
		json_t *list = json_array();

		while (rows_next(&rows)) {
			const char *columns = sections[i].columns;
			json_t *entry = json_object();
			struct label name;

			for (int column = 0; text_next_word(&columns, &name); column++)
				json_put(entry, name.text, json_text(rows_text(&rows, column)));
			json_append(list, entry);
		}
		json_put(status, sections[i].name, list);
	}
	return status;
}

bool status_save_received(struct store *store, const char *folder, struct error *error)
{
	struct rows rows = store_rows(store, "SELECT id, message FROM received", NULL);
	bool ok = folder_create(folder, error);

	while (ok && rows_next(&rows)) {
		struct message message;

		ok = soap_decode(rows_bytes(&rows, 1), &message, error) == SOAP_OK;
		char *path = text_format("%s/%s-%s", folder, rows_text(&rows, 0),
					 operation_info(message.operation)->name);
		ok = ok && folder_create(path, error) && message_save(path, &message, error) &&
		     file_write(path, "message.xml", rows_bytes(&rows, 1), WRITE_ATOMIC, error);
		free(path);
		message_free(&message);
	}
	rows_end(&rows);
	return ok;
}
