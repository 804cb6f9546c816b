#include "service/cases/steps.h"

#include "crypto/entropy.h"

/* What a service may say for reasons of its own, whatever it is asked. */
#define EXCUSES                                                                                    \
	(CODE(FAILURE_SYNCHRONOUS) | CODE(FAILURE_LIST_NOT_AVAILABLE) |                            \
	 CODE(FAILURE_REQUEST_NOT_ACCEPTED) | CODE(FAILURE_NOT_FORWARDED) |                        \
	 CODE(FAILURE_NOT_ACCEPTED_FOREIGN))

void service_begin_pass(struct service_run *run, const char *name)
{
	run->pass = case_add_pass(run->result, name);
}

static struct pass_result *current_pass(struct service_run *run)
{
	if (!run->pass)
		service_begin_pass(run, service_role_name(run->setup->role));
	return run->pass;
}

static unsigned next_step(struct service_run *run)
{
	return run->preparing ? 0 : (unsigned)current_pass(run)->step_count + 1;
}

bool service_check(struct service_run *run, const char *action, bool held, const char *expected,
		   const char *observed)
{
	if (!run->preparing)
		pass_add_step(current_pass(run), next_step(run), held ? VERDICT_PASS : VERDICT_FAIL,
			      action, expected, observed);
	else if (!held)
		pass_conclude(current_pass(run), VERDICT_INCONCLUSIVE,
			      "in preparation (%s): expected %s; got %s", action, expected,
			      observed);
	return held;
}

bool service_give_up(struct service_run *run, const char *action, const char *reason)
{
	if (run->preparing)
		pass_conclude(current_pass(run), VERDICT_INCONCLUSIVE, "in preparation (%s): %s",
			      action, reason);
	else
		pass_add_step(current_pass(run), next_step(run), VERDICT_INCONCLUSIVE, action,
			      "an answer that decides the case", reason);
	return false;
}

struct message service_request(const struct service_run *run, enum operation operation)
{
	return message_request(operation, run->setup->role);
}

void service_trace_step(struct service_run *run)
{
	const struct trace_place place = { run->result->info->id, current_pass(run)->name,
					   next_step(run) };

	trace_move(run->setup->client->trace, place);
}

static enum call_status call(struct service_run *run, const struct message *request,
			     struct error *error)
{
	service_trace_step(run);
	message_free(&run->outcome);
	return client_call(run->setup->client, request, &run->outcome, error);
}

enum call_status service_send(struct service_run *run, struct message *request, struct error *error)
{
	enum call_status status = call(run, request, error);

	message_free(request);
	return status;
}

/* A callback that fails to come may be the network's fault, but one that is wrong is not. */
static enum call_status call_with_callback(struct service_run *run, struct message *request,
					   struct error *error)
{
	const struct service_setup *setup = run->setup;

	receiver_offer(setup->receiver, request);
	enum call_status status = call(run, request, error);
	if (status != CALL_ANSWERED || !code_promises_callback(message_code(&run->outcome)))
		return status;
	message_free(&run->outcome);
	return receiver_await(setup->receiver, setup->seconds, setup->client->trace, &run->outcome,
			      error);
}

static struct error codes_text(uint32_t codes)
{
	struct error text = { "" };

	for (enum return_code code = CODE_NONE; code < CODE_COUNT; code++) {
		if (code_is_in(code, codes))
			error_set(&text, "%s%s%s", text.text, text.text[0] ? " or " : "",
				  code_name(code));
	}
	return text;
}

static bool judge_code(struct service_run *run, const char *action, uint32_t wanted)
{
	enum return_code code = message_code(&run->outcome);

	if (code_is_in(code, (EXCUSES | run->excused) & ~wanted))
		return service_give_up(
			run, action,
			label_format("the service said %s%s", code_name(code),
				     code == FAILURE_SYNCHRONOUS ? "; give --callback" : "")
				.text);
	if (code_is_in(code, wanted) && run->by_callback && !run->preparing &&
	    run->outcome.is_result) {
		pass_conclude(
			current_pass(run), VERDICT_NOT_APPLICABLE,
			"the service answered at once, as it may; is the URL registered with it?");
		return false;
	}
	return service_check(run, action, code_is_in(code, wanted), codes_text(wanted).text,
			     code_name(code));
}

bool service_ask(struct service_run *run, const char *action, struct message *request,
		 uint32_t wanted)
{
	struct error error;
	bool may_offer = run->setup->receiver && message_check(request, &error);
	bool offers = run->by_callback && !run->preparing;
	enum call_status status = offers ? CALL_UNANSWERED : call(run, request, &error);

	if (offers || (may_offer && status == CALL_ANSWERED &&
		       message_code(&run->outcome) == FAILURE_SYNCHRONOUS))
		status = call_with_callback(run, request, &error);
	message_free(request);
	if (status == CALL_ANSWERED)
		return judge_code(run, action, wanted);
	if (status <= CALL_DENIED)
		return service_give_up(run, action, error.text);
	service_check(run, action, status == CALL_REFUSED && run->fault_will_do,
		      label_format("%s%s", codes_text(wanted).text,
				   run->fault_will_do ? " or a SOAP Fault" : "")
			      .text,
		      error.text);
	return false;
}

void service_put_random(struct message *request, enum parameter parameter, size_t size)
{
	struct buffer value = { 0 };

	entropy_put(&system_entropy, size, &value);
	message_set(request, parameter, buffer_view(&value));
	buffer_free(&value);
}
