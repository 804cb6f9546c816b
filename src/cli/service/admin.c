/* The commands that look after a test PKI, whether or not it is being served. */
#include <stdlib.h>

#include "base/memory.h"
#include "certset/party_file.h"
#include "cli/cli.h"
#include "cli/service/options.h"
#include "formats/x509/certificate_file.h"
#include "service/test_pki/admin.h"
#include "service/test_pki/black_lists.h"
#include "service/test_pki/hierarchy.h"
#include "service/test_pki/pki_folder.h"
#include "service/test_pki/status.h"

static const struct cli_option option_allow = {
	.name = "allow",
	.value = "ROLE/MESSAGE",
	.help = "a message that it may send, or a pattern such as 'dv/Get*'",
	.repeatable = true
};
static const struct cli_option option_keys = {
	.name = "key",
	.value = "GLOB",
	.help = "holder references that it may request or sign with",
	.repeatable = true
};
static const struct cli_option option_urls = { .name = "callback",
					       .value = "URL",
					       .help = "a URL that it may be called back at",
					       .repeatable = true };
static const struct cli_option option_sector = {
	.name = "sector", .value = "NAME", .help = "its terminal sector, which is made if it is new"
};
static const struct cli_option option_certificate = {
	.name = "certificate",
	.value = "CERT",
	.help = "its TLS certificate (default: new credentials in DIR/clients/NAME)"
};
static const struct cli_option option_authorities = {
	.name = "ca", .value = "CERT", .help = "who certifies its TLS server (default: this PKI)"
};
static const struct cli_option option_remove = { .name = "remove", .help = "take it off again" };
static const struct cli_option option_url = { .name = "url",
					      .value = "URL",
					      .help = "where to forward requests for that CVCA" };
static const struct cli_option option_withdraw = { .name = "withdraw",
						   .value = "master|defect",
						   .help = "hand out no such list any more" };

typedef bool change(const struct arguments *arguments, struct store *store, struct error *error);

static enum exit_status in_transaction(const struct arguments *arguments, change *apply,
				       const char *done)
{
	struct error error;
	struct store *store = store_open(arguments->operands[0], &error);

	if (!store)
		return cli_fail(EXIT_WRONG_CALL, &error);
	store_begin(store, STORE_WRITE);
	bool ok = store_end(store, apply(arguments, store, &error), &error);
	store_close(store);
	if (ok && done)
		text_print_line(stdout, "%s: %s", arguments->operands[0], done);
	return ok ? EXIT_CLEAN : cli_fail(EXIT_WRONG_CALL, &error);
}

static bool read_pem(const struct arguments *arguments, const struct cli_option *option,
		     struct buffer *pem, struct error *error)
{
	const char *path = option_value(arguments, option);

	return !path || credentials_read_authorities(path, pem, error);
}

static bool change_client(const struct arguments *arguments, struct store *store,
			  struct error *error)
{
	const struct cli_option *const grants[GRANT_COUNT] = { &option_allow, &option_keys,
							       &option_urls };
	struct registration registration = { .name = arguments->operands[1],
					     .sector = option_value(arguments, &option_sector) };
	struct buffer authorities = { 0 };
	struct buffer pem = { 0 };
	struct buffer der = { 0 };

	if (!registry_has(store, registration.name) && !option_value(arguments, &option_allow))
		return error_set(error, "a new client needs --allow, such as --allow 'dv/*'");
	for (enum grant grant = 0; grant < GRANT_COUNT; grant++) {
		registration.grants[grant].values = option_values(arguments, grants[grant]).items;
		registration.grants[grant].count = option_values(arguments, grants[grant]).count;
	}
	bool ok = read_pem(arguments, &option_authorities, &authorities, error) &&
		  read_pem(arguments, &option_certificate, &pem, error) &&
		  (pem.size == 0 || certificate_to_der(buffer_view(&pem), &der) ||
		   error_set(error, "the certificate cannot be read"));
	registration.certificate = buffer_view(&der);
	registration.callback_authorities = buffer_view(&authorities);
	ok = ok && pki_folder_register(arguments->operands[0], store, &registration,
				       option_value(arguments, &option_host), error);
	buffer_free(&der);
	buffer_free(&pem);
	buffer_free(&authorities);
	return ok;
}

static bool remove_client(const struct arguments *arguments, struct store *store,
			  struct error *error)
{
	return registry_remove(store, arguments->operands[1], error);
}

static enum exit_status cli_service_register(const struct arguments *arguments)
{
	if (option_value(arguments, &option_remove))
		return in_transaction(arguments, remove_client, "the client is removed");
	return in_transaction(arguments, change_client, "the client is registered");
}

static bool check_peer(const struct arguments *arguments, const struct cvc_party *cvca,
		       struct error *error)
{
	const char *location = option_value(arguments, &option_url);
	struct url url = { 0 };

	if (cvca->chat.role != ROLE_CVCA)
		return error_set(error, "%s: not the certificate of a CVCA",
				 arguments->operands[1]);
	return (!location || url_parse(location, &url, error)) &&
	       (!url.secure || option_value(arguments, &option_authorities) ||
		error_set(error, "https needs --ca, such as the other PKI's tls/server/ca.pem"));
}

static bool change_peer(const struct arguments *arguments, struct store *store, struct error *error)
{
	struct buffer authorities = { 0 };
	struct cvc_party cvca = { 0 };
	bool ok = party_file_read(arguments->operands[1], NULL, &cvca, error) &&
		  check_peer(arguments, &cvca, error) &&
		  read_pem(arguments, &option_authorities, &authorities, error);

	if (ok && option_value(arguments, &option_remove))
		admin_remove_peer(store, &cvca);
	else if (ok)
		admin_put_peer(store, &cvca, option_value(arguments, &option_url),
			       buffer_view(&authorities));
	cvc_party_free(&cvca);
	buffer_free(&authorities);
	return ok;
}

static enum exit_status cli_service_peer(const struct arguments *arguments)
{
	if (option_value(arguments, &option_remove))
		return in_transaction(arguments, change_peer, "the foreign CVCA is removed");
	return in_transaction(arguments, change_peer, "the foreign CVCA is known");
}

static bool roll_over(const struct arguments *arguments, struct store *store, struct error *error)
{
	struct date today = date_today();

	return cli_date(arguments, &today, error) &&
	       hierarchy_roll_over(store, arguments->operands[0], today, error);
}

static enum exit_status cli_service_rollover(const struct arguments *arguments)
{
	return in_transaction(arguments, roll_over,
			      "the CVCA has a new key; see cvca.cvcert and link.cvcert");
}

static bool publish(const struct arguments *arguments, struct store *store, struct error *error)
{
	const char *withdrawn = option_value(arguments, &option_withdraw);
	bool is_master = text_equal(withdrawn, "master");
	bool names_list = is_master || text_equal(withdrawn, "defect");
	bool ok = true;

	if (withdrawn ? !names_list : arguments->operand_count < 2)
		return error_set(error, "name a list's file, or --withdraw master or defect");
	if (withdrawn)
		pki_folder_publish(store, is_master ? MASTER_LIST : DEFECT_LIST, NO_BYTES);
	for (size_t i = 1; ok && i < arguments->operand_count; i++)
		ok = admin_publish_file(store, arguments->operands[i], error);
	return ok;
}

static enum exit_status cli_service_publish(const struct arguments *arguments)
{
	return in_transaction(arguments, publish, "the lists are changed");
}

static bool revoke_keys(const struct arguments *arguments, struct store *store, struct error *error)
{
	size_t count = arguments->operand_count - 1;
	struct buffer *keys = memory_alloc(count, sizeof(*keys));
	bool ok = true;

	for (size_t i = 0; ok && i < count; i++)
		ok = text_parse_hex(arguments->operands[i + 1], &keys[i]) ||
		     error_set(error, "%s: a public key is a point in hex",
			       arguments->operands[i + 1]);
	ok = ok && black_lists_change(store, keys, count, !option_value(arguments, &option_remove),
				      error);
	for (size_t i = 0; i < count; i++)
		buffer_free(&keys[i]);
	free(keys);
	return ok;
}

static enum exit_status cli_service_revoke(const struct arguments *arguments)
{
	return in_transaction(arguments, revoke_keys, "the black list has a new version");
}

static void print_entry(json_t *entry)
{
	struct error line = { " " };

	for (void *at = json_object_iter(entry); at; at = json_object_iter_next(entry, at)) {
		const char *value = json_string_value(json_object_iter_value(at));

		if (value[0])
			error_set(&line, "%s %s=%s", line.text, json_object_iter_key(at), value);
	}
	text_print_line(stdout, "%s", line.text);
}

static bool show_status(const struct arguments *arguments, struct store *store, struct error *error)
{
	const char *out = option_value(arguments, &option_out);
	bool as_json = option_value(arguments, &option_json);
	json_t *status = status_json(store);

	if (as_json)
		json_print(status, stdout);
	for (void *at = json_object_iter(status); at && !as_json;
	     at = json_object_iter_next(status, at)) {
		const json_t *list = json_object_iter_value(at);

		if (json_array_size(list) > 0)
			printf("%s\n", json_object_iter_key(at));
		for (size_t i = 0; i < json_array_size(list); i++)
			print_entry(json_array_get(list, i));
	}
	json_decref(status);
	return !out || status_save_received(store, out, error);
}

static enum exit_status cli_service_status(const struct arguments *arguments)
{
	return in_transaction(arguments, show_status, NULL);
}

const struct subcommand service_admin_commands[] = {
	{ .name = "service register",
	  .synopsis = " DIR NAME [--allow ROLE/MESSAGE]... [--key GLOB]... [--callback URL]...",
	  .summary = "Add or change a client of a test PKI",
	  .options =
		  OPTIONS(&option_allow, &option_keys, &option_urls, &option_sector,
			  &option_certificate, &option_host, &option_authorities, &option_remove),
	  .least_operands = 2,
	  .most_operands = 2,
	  .run = cli_service_register },
	{ .name = "service peer",
	  .synopsis = " DIR CVCA-CERT [--url URL [--ca CERT]]",
	  .summary = "Make a foreign CVCA known to a test PKI",
	  .options = OPTIONS(&option_url, &option_authorities, &option_remove),
	  .least_operands = 2,
	  .most_operands = 2,
	  .run = cli_service_peer },
	{ .name = "service rollover",
	  .synopsis = " DIR",
	  .summary = "Give a test PKI's CVCA a new key and a link certificate",
	  .options = OPTIONS(&option_date),
	  .least_operands = 1,
	  .most_operands = 1,
	  .run = cli_service_rollover },
	{ .name = "service publish",
	  .synopsis = " DIR [FILE]... [--withdraw master|defect]",
	  .summary = "Replace the master list or defect list of a test PKI",
	  .options = OPTIONS(&option_withdraw),
	  .least_operands = 1,
	  .most_operands = 3,
	  .run = cli_service_publish },
	{ .name = "service revoke",
	  .synopsis = " DIR PUBLIC-KEY... [--remove]",
	  .summary = "Put documents on the black list of a test PKI",
	  .options = OPTIONS(&option_remove),
	  .least_operands = 2,
	  .most_operands = SIZE_MAX,
	  .run = cli_service_revoke },
	{ .name = "service status",
	  .synopsis = " DIR [--json] [--out DIR]",
	  .summary = "Show what a test PKI holds, and save what it was sent",
	  .options = OPTIONS(&option_json, &option_out),
	  .least_operands = 1,
	  .most_operands = 1,
	  .run = cli_service_status },
	{ 0 },
};
