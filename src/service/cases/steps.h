/* What the service cases share: the state of a run, and the steps that they are made of. */
#ifndef SERVICE_CASES_STEPS_H
#define SERVICE_CASES_STEPS_H

#include "formats/cvc/cvc_pool.h"
#include "rules/lists/lists.h"
#include "service/cases/cases.h"
#include "service/receiver.h"

#define CODE(code) (1U << (code))

/* A sound reference that no CA has: ZZ is no country. */
#define UNKNOWN_KEY "ZZNOBODY99999"

struct service_run {
	const struct service_setup *setup;
	struct case_result *result;
	struct pass_result *pass;
	bool preparing;     /* a failure now makes the case inconclusive, and no step is numbered */
	bool by_callback;   /* the case is about the callback */
	bool fault_will_do; /* a SOAP Fault is as good as failure_syntax */
	uint32_t excused;   /* more codes that decide nothing */
	struct message outcome; /* of the last service_ask(): the result, or its callback */

	/* What one case learns for the next. */
	struct cvc_pool authorities;
	struct cvc_party newest;  /* the last certificate that was issued to us, with its key */
	struct label last_issuer; /* of any certificate that was issued to us, also a foreign one */
	struct label holder;
	unsigned sequence;
	struct buffer black_list; /* the content of the complete one */
};

enum setup_input {
	INPUT_NONE,
	INPUT_CALLBACK,
	INPUT_CVCA,
	INPUT_FOREIGN_CVCA,
	INPUT_EXPIRED,
	INPUT_DELTA_BASE,
};

struct service_case {
	struct case_info info; /* its profiles are the roles that it applies to */
	void (*run)(struct service_run *run);
	enum setup_input needs;
};

#define CONDITIONS_READING "What a sender must give or leave out, its receiver must insist on."

/* The last arguments are the purpose, and perhaps a `.reading`. */
#define SERVICE_CASE(name, roles, step_count, ...)                                                 \
	{                                                                                          \
		.id = "TR03129_" name, .standard = TR03129_STANDARD, .version = "1.0",             \
		.steps = (step_count), .profile_names = (roles), .purpose = __VA_ARGS__            \
	}

/* Each ends with a case that has no id. */
extern const struct service_case message_cases[], list_cases[], certificate_cases[],
	control_centre_cases[];

/* A case has one pass, unless it begins its own. */
void service_begin_pass(struct service_run *run, const char *name);

/* A step. Returns `held`. */
bool service_check(struct service_run *run, const char *action, bool held, const char *expected,
		   const char *observed);

/* Ends a pass as inconclusive. Returns false. */
bool service_give_up(struct service_run *run, const char *action, const char *reason);

/* Files what is sent from now on under the next step. */
void service_trace_step(struct service_run *run);

struct message service_request(const struct service_run *run, enum operation operation);

/* Sends the request as it is, and frees it. The answer is in `outcome`. No step is recorded. */
enum call_status service_send(struct service_run *run, struct message *request,
			      struct error *error);

/*
 * A step: sends the request, frees it, and expects one of the codes in `wanted`. A service that
 * cannot answer at once is offered a callback. A refusal for other reasons decides nothing.
 */
bool service_ask(struct service_run *run, const char *action, struct message *request,
		 uint32_t wanted);

void service_put_random(struct message *request, enum parameter parameter, size_t size);

#endif
