/* What the service cases share: the state of a run, and the steps that they are made of. */
#ifndef SERVICE_CASES_PROBE_H
#define CONDITIONS_READING "What a sender must give or leave out, its receiver must insist on."

/* The last arguments are the purpose, and perhaps a `.reading`. */
#define SERVICE_CASES_PROBE_H

#include "formats/cvc/cvc_pool.h"
#include "rules/lists/lists.h"
#include "service/cases/exam.h"

#define CODE(code) (1U << (code))

/* A sound reference that no CA has: ZZ is no country. */
#define UNKNOWN_KEY "ZZNOBODY99999"

struct probe {
	const struct exam *exam;
	struct case_result *result;
	struct pass_result *pass;
	bool preparing;     /* a failure now makes the case inconclusive, and no step is numbered */
	bool by_callback;   /* the case is about the callback */
	bool fault_will_do; /* a SOAP Fault is as good as failure_syntax */
	uint32_t excused;   /* more codes that decide nothing */
	struct message outcome; /* of the last probe_ask(): the result, or its callback */

	/* What one case learns for the next. */
	struct cvc_pool authorities;
	struct cvc_party newest; /* the last certificate that was issued to us, with its key */
	struct label holder;
	unsigned sequence;
	struct buffer black_list; /* the content of the complete one */
};

enum exam_input {
	INPUT_NONE,
	INPUT_CALLBACK,
	INPUT_CVCA,
	INPUT_FOREIGN_CVCA,
	INPUT_EXPIRED,
	INPUT_DELTA_BASE,
};

struct service_case {
	struct case_info info; /* its profiles are the roles that it applies to */
	void (*run)(struct probe *probe);
	enum exam_input needs;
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
void probe_begin_pass(struct probe *probe, const char *name);

/* A step. Returns `held`. */
bool probe_check(struct probe *probe, const char *action, bool held, const char *expected,
		 const char *observed);

/* Ends a pass as inconclusive. Returns false. */
bool probe_give_up(struct probe *probe, const char *action, const char *reason);

/* Files what is sent from now on under the next step. */
void probe_trace_step(struct probe *probe);

struct message probe_request(const struct probe *probe, enum operation operation);

/* Sends the request as it is, and frees it. The answer is in `outcome`. No step is recorded. */
enum call_status probe_send(struct probe *probe, struct message *request, struct error *error);

/*
 * A step: sends the request, frees it, and expects one of the codes in `wanted`. A service that
 * cannot answer at once is offered a callback. A refusal for other reasons decides nothing.
 */
bool probe_ask(struct probe *probe, const char *action, struct message *request, uint32_t wanted);

void probe_put_random(struct message *request, enum parameter parameter, size_t size);

#endif
