#include "service/server/call.h"

#include <stdlib.h>

#include "base/system/stream.h"

static enum return_code (*const handlers[OPERATION_COUNT])(struct server_call *call) = {
	[GET_MASTER_LIST] = handle_get_list,
	[SEND_MASTER_LIST] = handle_send,
	[GET_DEFECT_LIST] = handle_get_list,
	[SEND_DEFECT_LIST] = handle_send,
	[REQUEST_CERTIFICATE] = handle_request,
	[REQUEST_FOREIGN_CERTIFICATE] = handle_foreign_request,
	[GET_CA_CERTIFICATES] = handle_get_ca_certificates,
	[SEND_CERTIFICATES] = handle_send,
	[GET_CERTIFICATE_CHAIN] = handle_get_chain,
	[GET_TA_SIGNATURE] = handle_get_signature,
	[GET_SECTOR_PUBLIC_KEY] = handle_get_sector_key,
	[GET_BLACK_LIST] = handle_get_black_list,
	[SEND_BLACK_LIST] = handle_send,
};

struct date call_date(const struct server_call *call)
{
	struct date fixed = call->server->settings.date;

	return fixed.year ? fixed : date_today();
}

bool call_has_fault(const struct server_call *call, enum server_fault fault)
{
	return call->server->settings.fault == fault;
}

enum return_code call_fail(struct server_call *call, enum return_code code, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	char *cause = text_vformat(format, arguments);
	va_end(arguments);
	error_set(&call->note, "%s", cause);
	free(cause);
	return code;
}

enum return_code call_commit(struct server_call *call, enum return_code code)
{
	return store_end(call->server->store, true, &call->note) ? code : FAILURE_INTERNAL_ERROR;
}

void call_process(struct server_call *call)
{
	const struct message *request = &call->request;
	enum return_code code = FAILURE_SYNTAX;

	call->result = message_result(request);
	if (call_has_fault(call, IGNORES_CONDITIONS) || message_check(request, &call->note))
		code = handlers[request->operation](call);
	if (!code_is_ok(code))
		message_free(&call->result);
	message_set_code(&call->result, code);
	server_fault_spoil(call->server->settings.fault, &call->result);
}

void call_log(const struct server_call *call, const char *what, const char *outcome)
{
	FILE *log = call->server->settings.log;
	bool noted = error_is_set(&call->note);

	if (!log)
		return;
	stream_lock(log);
	text_print_line(log, "%s %s %s/%s: %s%s%s", clock_timestamp().text, call->client.text,
			service_role_name(call->role), what, outcome, noted ? ": " : "",
			call->note.text);
	fflush(log);
	stream_unlock(log);
}

void call_free(struct server_call *call)
{
	message_free(&call->request);
	message_free(&call->result);
}
