/* service call. */
#include <string.h>

#include "base/encoding.h"
#include "cli/service/service_options.h"
#include "service/messages/output.h"
#include "service/test_pki/store.h"

static const struct cli_option option_unchecked = {
	.name = "unchecked", .help = "send the message even if the guideline forbids it"
};
static const struct cli_option option_expect = {
	.name = "expect-in",
	.value = "DIR",
	.help = "let this test PKI's server take the callback at responseURL"
};

static bool read_operation(const char *name, enum operation *operation, struct error *error)
{
	if (operation_from_name(name, operation))
		return true;
	error_set(error, "there is no message %s; there are", name);
	for (enum operation each = 0; each < OPERATION_COUNT; each++)
		error_set(error, "%s %s", error->text, operation_info(each)->name);
	return false;
}

/* Such a value cannot be mistaken for hex or base64, as a challenge could. */
static bool is_asn1(enum parameter parameter)
{
	return parameter == CERT_REQ || parameter == CERTIFICATE_SEQ || parameter == MASTER_LIST ||
	       parameter == DEFECT_LIST || parameter == DELTA_ADDED || parameter == DELTA_REMOVED;
}

static bool read_value(enum parameter parameter, const char *text, struct buffer *value,
		       struct error *error)
{
	const struct parameter_info *info = parameter_info(parameter);

	if (info->binary && text[0] == '@') {
		if (!file_read(text + 1, MESSAGE_SIZE_LIMIT, value, error))
			return false;
		if (is_asn1(parameter))
			encoding_unwrap(value); /* other text is sent for the service to refuse */
		return true;
	}
	if (info->binary && parameter != KEY_CAR && parameter != KEY_CHR)
		return text_parse_hex(text, value) ||
		       error_set(error, "%s takes hex, or @FILE", info->name);
	buffer_put(value, view_of_text(text));
	return true;
}

static bool set_parameter(struct message *request, const char *operand, struct error *error)
{
	const enum parameter *each = message_parameters(request);
	struct label name = label_format("%.*s", (int)strcspn(operand, "="), operand);
	const char *equals = strchr(operand, '=');
	struct buffer value = { 0 };

	while (*each && !text_equal(name.text, parameter_info(*each)->name))
		each++;
	if (!*each || !equals) {
		error_set(error, "\"%s\" is not NAME=VALUE with one of", operand);
		for (each = message_parameters(request); *each; each++)
			error_set(error, "%s %s", error->text, parameter_info(*each)->name);
		return false;
	}
	bool ok = read_value(*each, equals + 1, &value, error);
	if (*each == CERTIFICATE_SEQ)
		message_add_certificate(request, buffer_view(&value));
	else
		message_set(request, *each, buffer_view(&value));
	if (*each == DELTA_BASE)
		message_set_text(request, DELTA_INDICATOR, DELTA_LIST);
	if (*each == RESPONSE_URL)
		message_set_text(request, CALLBACK_INDICATOR, CALLBACK_POSSIBLE);
	if (*each == RESPONSE_URL && !message_has(request, MESSAGE_ID))
		message_set_text(request, MESSAGE_ID, message_new_id().text);
	buffer_free(&value);
	return ok;
}

static bool note_expectation(const char *folder, const struct message *request, struct error *error)
{
	enum operation callback = operation_info(request->operation)->callback;

	if (!message_has(request, RESPONSE_URL))
		return error_set(error, "--expect-in needs a responseURL");
	struct store *store = store_open(folder, error);
	if (!store)
		return false;
	store_begin(store, STORE_WRITE);
	store_run(store, "REPLACE INTO expected VALUES (?, ?)",
		  WITH(sql_text(message_text(request, MESSAGE_ID)),
		       sql_text(operation_info(callback)->name)));
	bool ok = store_end(store, true, error);
	store_close(store);
	return ok;
}

static bool compose(const struct arguments *arguments, const struct caller *caller,
		    struct message *request, struct error *error)
{
	const char *folder = option_value(arguments, &option_expect);
	enum operation operation = GET_MASTER_LIST;

	if (!read_operation(arguments->operands[1], &operation, error))
		return false;
	*request = message_request(operation, caller->role);
	for (size_t i = 2; i < arguments->operand_count; i++) {
		if (!set_parameter(request, arguments->operands[i], error))
			return false;
	}
	if (caller->receiver && !operation_takes(operation, CALLBACK_INDICATOR))
		return error_set(error, "%s is never answered by callback", arguments->operands[1]);
	if (caller->receiver)
		receiver_offer(caller->receiver, request);
	return (option_value(arguments, &option_unchecked) || message_check(request, error)) &&
	       (!folder || note_expectation(folder, request, error));
}

/* A service must not steer the client's certificate to another host. */
static bool save(const char *folder, const struct caller *caller, const struct message *outcome,
		 struct error *error)
{
	const char *location = message_text(outcome, COMPLETE_LIST_URL);
	struct buffer list = { 0 };
	struct url url;

	if (!location[0])
		return message_save(folder, outcome, error);
	if (!url_parse(location, &url, error) || !url_same_origin(&url, &caller->url)) {
		cli_warn("the list is on another server, and is not fetched");
		return true;
	}
	bool ok = client_download(&caller->client, location, &list, error) == CALL_ANSWERED &&
		  file_write(folder, "blackList.bin", buffer_view(&list), WRITE_DURABLE, error);
	buffer_free(&list);
	return ok;
}

static void print(const struct arguments *arguments, const struct message *result,
		  const struct message *outcome)
{
	if (!option_value(arguments, &option_json)) {
		message_print(stdout, result);
		if (outcome != result)
			message_print(stdout, outcome);
		return;
	}
	json_t *json = message_json(outcome);
	json_put_count(json, "format", 1);
	if (outcome != result)
		json_put(json, "acknowledged", json_text(message_code_text(result)));
	json_print(json, stdout);
	json_decref(json);
}

static enum exit_status exchange(const struct arguments *arguments, const struct caller *caller,
				 const struct message *request)
{
	const char *out = option_value(arguments, &option_out);
	struct message callback = { 0 };
	struct message result;
	const struct message *outcome = &result;
	enum exit_status exit_status = EXIT_CLEAN;
	struct error error;
	enum call_status status = client_call(&caller->client, request, &result, &error);

	if (status == CALL_ANSWERED && caller->receiver &&
	    code_promises_callback(message_code(&result))) {
		status = receiver_await(caller->receiver, caller->seconds, caller->client.trace,
					&callback, &error);
		outcome = &callback;
	}
	if (status == CALL_ANSWERED)
		print(arguments, &result, outcome);
	if (status != CALL_ANSWERED)
		exit_status = cli_fail(
			status <= CALL_CUT_OFF ? EXIT_INCONCLUSIVE : EXIT_CASE_FAILED, &error);
	else if (out && !save(out, caller, outcome, &error))
		exit_status = cli_fail(EXIT_INCONCLUSIVE, &error);
	else if (!code_is_ok(message_code(outcome)))
		exit_status = EXIT_CASE_FAILED;
	message_free(&callback);
	message_free(&result);
	return exit_status;
}

static enum exit_status cli_service_call(const struct arguments *arguments)
{
	struct message request = { 0 };
	struct caller caller;
	struct error error;
	bool ok = caller_open(arguments, arguments->operands[0], &caller, &error) &&
		  compose(arguments, &caller, &request, &error) &&
		  caller_start_trace(arguments, &caller, &error);
	enum exit_status status =
		ok ? exchange(arguments, &caller, &request) : cli_fail(EXIT_WRONG_CALL, &error);

	message_free(&request);
	caller_close(&caller);
	return status;
}

const struct subcommand service_call_commands[] = {
	{ .name = "service call",
	  .synopsis = " URL MESSAGE [NAME=TEXT|HEX|@FILE]... [--tls DIR] [--callback URL]",
	  .summary = "Send one message of TR-03129, with its parameters by name",
	  .options = OPTIONS(CALLER_OPTIONS, &option_expect, &option_unchecked, &option_out,
			     &option_json),
	  .least_operands = 2,
	  .most_operands = SIZE_MAX,
	  .run = cli_service_call },
	{ 0 },
};
