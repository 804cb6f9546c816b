/* service call: send one message, and show its result. */
#include "cli/cli.h"
#include "cli/service/options.h"
#include "service/messages/input.h"
#include "service/messages/output.h"
#include "service/test_pki/admin.h"

static const struct cli_option option_unchecked = {
	.name = "unchecked", .help = "send the message even if the guideline forbids it"
};
static const struct cli_option option_expect = {
	.name = "expect-in",
	.value = "DIR",
	.help = "let this test PKI's server take the callback at responseURL"
};

static bool compose(const struct arguments *arguments, const struct caller *caller,
		    struct message *request, struct error *error)
{
	const char *folder = option_value(arguments, &option_expect);
	enum operation operation = GET_MASTER_LIST;

	if (!operation_parse(arguments->operands[1], &operation, error))
		return false;
	*request = message_request(operation, caller->role);
	if (!message_parse_parameters(request, arguments->operands + 2,
				      arguments->operand_count - 2, caller->receiver != NULL,
				      error))
		return false;
	if (caller->receiver && !operation_takes(operation, CALLBACK_INDICATOR))
		return error_set(error, "%s is never answered by callback", arguments->operands[1]);
	if (caller->receiver)
		receiver_offer(caller->receiver, request);
	if (!option_value(arguments, &option_unchecked) && !message_check(request, error))
		return false;
	if (folder && !message_has(request, RESPONSE_URL))
		return error_set(error, "--expect-in needs a responseURL");
	return !folder || admin_expect_callback(folder, request, error);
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
