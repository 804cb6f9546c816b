/* Chapter 2: access, syntax and the common parameters; and the Send messages. */
#include <string.h>

#include "base/memory.h"
#include "service/cases/steps.h"
#include "service/http/address.h"
#include "service/messages/soap.h"

/* A message that changes nothing. */
static struct message harmless(const struct service_run *run, enum operation operation)
{
	struct message request = service_request(run, operation);

	message_set_text(&request, KEY_CAR, UNKNOWN_KEY);
	message_set_text(&request, SECTOR_ID, UNKNOWN_KEY);
	return request;
}

/* A refusal proves nothing unless a right message is served. Its answer stays in `outcome`. */
static bool find_served(struct service_run *run, const enum operation *operations, size_t count)
{
	enum call_status status = CALL_UNANSWERED;
	struct error error = { "" };

	run->preparing = true;
	for (size_t i = 0; i < count && status != CALL_ANSWERED; i++) {
		if (operation_is_served(operations[i], run->setup->role)) {
			struct message request = harmless(run, operations[i]);

			status = service_send(run, &request, &error);
		}
	}
	if (status != CALL_ANSWERED)
		service_give_up(run, "send a sound message", error.text);
	run->preparing = false;
	return status == CALL_ANSWERED;
}

static bool find_served_message(struct service_run *run)
{
	static const enum operation operations[] = { GET_CA_CERTIFICATES, GET_CERTIFICATE_CHAIN,
						     GET_MASTER_LIST, GET_SECTOR_PUBLIC_KEY };

	return find_served(run, operations, COUNT_OF(operations));
}

static void call_as(struct service_run *run, const char *action, const struct credentials *stranger)
{
	const struct service_setup *setup = run->setup;
	struct http_client_settings settings = http_client_settings(stranger, setup->seconds);
	struct client client = *setup->client;
	struct message result;
	struct error error;
	struct url url;

	if (url_parse(client.url, &url, &error) && !url.secure) {
		case_conclude(run->result, VERDICT_NOT_APPLICABLE, "the URL has no TLS");
		return;
	}
	if (!find_served_message(run))
		return;
	struct message request = harmless(run, run->outcome.operation);
	settings.authorities = buffer_view(&setup->tls->authorities);
	client.http = http_client_new(&settings);
	service_trace_step(run);
	enum call_status status = client_call(&client, &request, &result, &error);
	enum return_code code = message_code(&result);
	if (status == CALL_UNANSWERED || status == CALL_MALFORMED)
		service_give_up(run, action, error.text);
	else
		service_check(run, action,
			      status != CALL_ANSWERED ||
				      !(code_is_ok(code) || code == message_code(&run->outcome)),
			      "no service", status == CALL_ANSWERED ? code_name(code) : error.text);
	message_free(&result);
	message_free(&request);
	http_client_free(client.http);
}

static void call_without_certificate(struct service_run *run)
{
	const struct credentials none = { 0 };

	call_as(run, "call without a client certificate", &none);
}

static void call_as_unknown_client(struct service_run *run)
{
	const struct certificate_order order = { USE_TLS, "ZZ", "A stranger", NULL, NULL };
	struct credentials stranger;
	struct error error;

	if (credentials_make(&order, &stranger, &error))
		call_as(run, "call with a new self-signed certificate", &stranger);
	else
		service_give_up(run, "make a certificate", error.text);
	credentials_free(&stranger);
}

static void post_spoilt(struct service_run *run, const char *action,
			void (*spoil)(struct buffer *body, const char *name))
{
	struct buffer body = { 0 };
	struct message result;
	struct error error;

	if (!find_served_message(run))
		return;
	struct message request = harmless(run, run->outcome.operation);
	soap_encode(&request, &body);
	spoil(&body, operation_info(request.operation)->name);
	service_trace_step(run);
	enum call_status status =
		client_post(run->setup->client, action, buffer_view(&body), &result, &error);
	if (status <= CALL_CUT_OFF)
		service_give_up(run, action, error.text);
	else
		service_check(run, action,
			      status == CALL_ANSWERED ? message_code(&result) == FAILURE_SYNTAX
						      : status != CALL_MALFORMED,
			      "failure_syntax, a SOAP Fault or an HTTP error",
			      status == CALL_ANSWERED ? message_code_text(&result) : error.text);
	message_free(&result);
	message_free(&request);
	buffer_free(&body);
}

/* Within the operation's element, so that a parser which streams gets to see it. */
static void cut_short(struct buffer *body, const char *name)
{
	const size_t closing_tags = strlen("</soap:Body></soap:Envelope>") + strlen(name);

	buffer_truncate(body, body->size - closing_tags);
}

static void rename_operation(struct buffer *body, const char *name)
{
	size_t offset = 0;

	while (view_find(buffer_view(body), view_of_text(name), &offset))
		body->at[offset] = 'X';
}

static void post_malformed(struct service_run *run)
{
	post_spoilt(run, "post XML that is cut short", cut_short);
}

static void post_unknown(struct service_run *run)
{
	post_spoilt(run, "post an unknown operation", rename_operation);
}

static void for_each_query(struct service_run *run, const char *action,
			   void (*spoil)(struct message *request))
{
	static const enum operation queries[] = { GET_MASTER_LIST, GET_DEFECT_LIST,
						  GET_CA_CERTIFICATES, GET_BLACK_LIST };

	for (size_t i = 0; i < COUNT_OF(queries); i++) {
		service_begin_pass(run, operation_info(queries[i])->name);
		if (run->fault_will_do && !find_served(run, &queries[i], 1))
			continue;
		struct message request = service_request(run, queries[i]);
		spoil(&request);
		service_ask(run, action, &request, CODE(FAILURE_SYNTAX));
	}
}

static void misspell_indicator(struct message *request)
{
	message_set_text(request, CALLBACK_INDICATOR, "callback_perhaps");
}

static void offer_nothing(struct message *request)
{
	message_set_text(request, CALLBACK_INDICATOR, CALLBACK_POSSIBLE);
}

static void add_message_id(struct message *request)
{
	message_set_text(request, MESSAGE_ID, message_new_id().text);
}

static void send_unknown_indicator(struct service_run *run)
{
	run->fault_will_do = true; /* the schema forbids it, which a toolkit may check first */
	for_each_query(run, "send an unknown callbackIndicator", misspell_indicator);
}

static void send_empty_offer(struct service_run *run)
{
	for_each_query(run, "send callback_possible alone", offer_nothing);
}

static void send_needless_id(struct service_run *run)
{
	for_each_query(run, "send callback_not_possible with a messageID", add_message_id);
}

/* A service need not take callbacks at all. */
static void send_callbacks(struct service_run *run, bool with_id, enum return_code wanted)
{
	const char *action = with_id ? "report a failure under an unknown messageID"
				     : "announce a result and leave it out";

	for (enum operation operation = 0; operation < OPERATION_COUNT; operation++) {
		struct error error;

		if (!operation_info(operation)->statuses)
			continue;
		struct message request = service_request(run, operation);
		enum return_code available =
			operation == SEND_CERTIFICATES ? OK_CERT_AVAILABLE : OK_LIST_AVAILABLE;
		service_begin_pass(run, operation_info(operation)->name);
		message_set_code(&request, with_id ? FAILURE_INTERNAL_ERROR : available);
		if (with_id)
			add_message_id(&request);
		enum call_status status = service_send(run, &request, &error);
		if (status <= CALL_CUT_OFF)
			service_give_up(run, action, error.text);
		else if (status <= CALL_REFUSED)
			pass_conclude(run->pass, VERDICT_NOT_APPLICABLE,
				      "the service does not take it: %s", error.text);
		else
			service_check(run, action,
				      status == CALL_ANSWERED &&
					      message_code(&run->outcome) == wanted,
				      code_name(wanted),
				      status == CALL_ANSWERED ? message_code_text(&run->outcome)
							      : error.text);
	}
}

static void send_unasked_callback(struct service_run *run)
{
	send_callbacks(run, true, FAILURE_MESSAGE_ID_UNKNOWN);
}

static void send_empty_notification(struct service_run *run)
{
	send_callbacks(run, false, FAILURE_SYNTAX);
}

const struct service_case message_cases[] = {
	{ SERVICE_CASE("ACCESS_01", "cvca dv tcc", 1,
		       "A caller without a certificate is not served (2.1.3)."),
	  call_without_certificate, INPUT_NONE },
	{ SERVICE_CASE("ACCESS_02", "cvca dv tcc", 1,
		       "A caller with an unknown certificate is not served (2.1.3)."),
	  call_as_unknown_client, INPUT_NONE },
	{ SERVICE_CASE("SOAP_01", "cvca dv tcc", 1, "Malformed XML is refused (2.1.2)."),
	  post_malformed, INPUT_NONE },
	{ SERVICE_CASE("SOAP_02", "cvca dv tcc", 1, "An unknown operation is refused (2.1.2)."),
	  post_unknown, INPUT_NONE },
	{ SERVICE_CASE("PARAM_01", "cvca dv", 1, "callbackIndicator has two values only (2.1.1)."),
	  send_unknown_indicator, INPUT_NONE },
	{ SERVICE_CASE("PARAM_02", "cvca dv", 1,
		       "An offer of a callback needs messageID and responseURL (2.1.1).",
		       .reading = CONDITIONS_READING),
	  send_empty_offer, INPUT_NONE },
	{ SERVICE_CASE("PARAM_03", "cvca dv", 1,
		       "Without an offer of a callback there is no messageID (2.1.1).",
		       .reading = CONDITIONS_READING),
	  send_needless_id, INPUT_NONE },
	{ SERVICE_CASE("SEND_01", "dv tcc", 1,
		       "A callback for a message that was never sent is turned down (2.1.2)."),
	  send_unasked_callback, INPUT_NONE },
	{ SERVICE_CASE("SEND_02", "dv tcc", 1,
		       "A notification without its list or certificates is refused (3.1.1, 4.1.1).",
		       .reading = CONDITIONS_READING),
	  send_empty_notification, INPUT_NONE },
	{ .run = NULL },
};
