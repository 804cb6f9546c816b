#include "service/cases/cases.h"

#include <string.h>

#include "base/memory.h"
#include "results/case_patterns.h"
#include "service/cases/steps.h"

static const struct service_case *case_at(size_t index)
{
	const struct service_case *const units[] = { message_cases, list_cases, certificate_cases,
						     control_centre_cases };

	for (size_t i = 0; i < COUNT_OF(units); i++) {
		for (const struct service_case *each = units[i]; each->info.id; each++) {
			if (index-- == 0)
				return each;
		}
	}
	return NULL;
}

const struct case_info *service_case_at(size_t index)
{
	return case_at(index) ? &case_at(index)->info : NULL;
}

struct choice {
	struct case_patterns only, skip;
};

/* The caller frees `choice` in either case. */
static bool read_choice(const struct service_setup *setup, struct choice *choice,
			struct error *error)
{
	struct text_list ids = { 0 };

	for (size_t i = 0; case_at(i); i++)
		text_list_add(&ids, case_at(i)->info.id);
	bool ok = case_patterns_read(&choice->only, "--only", setup->only, ids, error) &&
		  case_patterns_read(&choice->skip, "--skip", setup->skip, ids, error);
	text_list_free(&ids);
	return ok;
}

static void free_choice(struct choice *choice)
{
	case_patterns_free(&choice->only);
	case_patterns_free(&choice->skip);
}

bool service_cases_check_selection(const struct service_setup *setup, struct error *error)
{
	struct choice choice = { 0 };
	bool ok = read_choice(setup, &choice, error);

	free_choice(&choice);
	return ok;
}

static bool is_selected(const struct service_setup *setup, const struct choice *choice,
			const char *id)
{
	return (setup->only.count == 0 || case_patterns_match(&choice->only, id)) &&
	       !case_patterns_match(&choice->skip, id);
}

/* What is missing, with the option that gives it; or NULL. */
static const char *missing_input(const struct service_setup *setup, enum setup_input input)
{
	switch (input) {
	case INPUT_CALLBACK:
		return setup->receiver ? NULL : "a URL to be called back at (--callback URL)";
	case INPUT_CVCA:
		return setup->cvca.key ? NULL : "a certificate of the service's CVCA (--cvca CERT)";
	case INPUT_FOREIGN_CVCA:
		if (setup->foreign_cvca.key)
			return NULL;
		return "a foreign CVCA's certificate (--foreign CERT)";
	case INPUT_EXPIRED:
		if (setup->expired.key)
			return NULL;
		return "an expired certificate (--expired CERT --expired-key KEY)";
	case INPUT_DELTA_BASE:
		return setup->delta_base.size ? NULL : "an earlier black list (--delta-base HEX)";
	default:
		return NULL;
	}
}

static void run_case(struct service_run *run, const struct service_case *each,
		     const struct choice *choice, const struct results *results)
{
	const struct service_setup *setup = run->setup;
	const char *missing = missing_input(setup, each->needs);
	struct case_result *result = run->result;

	if (!strstr(each->info.profile_names, service_role_name(setup->role))) {
		case_conclude(result, VERDICT_NOT_APPLICABLE, "it is for the roles: %s",
			      each->info.profile_names);
	} else if (!is_selected(setup, choice, each->info.id)) {
		case_conclude(result, VERDICT_NOT_RUN, "left out by --only or --skip");
	} else if (missing) {
		case_conclude(result, VERDICT_INCONCLUSIVE,
			      "it needs %s; give that, or leave the case out with --skip", missing);
	} else if (error_is_set(&results->stopped)) {
		case_conclude(result, VERDICT_INCONCLUSIVE, "%s", results->stopped.text);
	} else {
		run->pass = NULL;
		run->preparing = run->fault_will_do = false;
		run->by_callback = each->needs == INPUT_CALLBACK;
		each->run(run);
		case_gather_passes(result);
	}
}

/* So that a service which is not there costs one timeout, and not one for each case. */
static void check_reach(const struct service_setup *setup, struct error *stopped)
{
	struct message request = message_request(setup->role == SERVICE_TCC ? GET_CERTIFICATE_CHAIN
									    : GET_CA_CERTIFICATES,
						 setup->role);
	struct message result;
	struct error error;

	message_set_text(&request, KEY_CAR, UNKNOWN_KEY);
	if (client_call(setup->client, &request, &result, &error) <= CALL_CUT_OFF)
		error_set(stopped, "the service cannot be reached: %s", error.text);
	message_free(&result);
	message_free(&request);
}

void service_cases_run(const struct service_setup *setup, struct results *results)
{
	struct service_run run = { .setup = setup };
	struct choice choice = { 0 };
	double start = clock_seconds();

	results->started = clock_timestamp();
	if (read_choice(setup, &choice, &results->stopped))
		check_reach(setup, &results->stopped);
	for (size_t i = 0; case_at(i); i++) {
		run.result = results_add_case(results, &case_at(i)->info);
		run_case(&run, case_at(i), &choice, results);
	}
	free_choice(&choice);
	trace_move(setup->client->trace, (struct trace_place){ 0 });
	results->complete = true;
	results->seconds = clock_seconds() - start;
	message_free(&run.outcome);
	cvc_pool_free(&run.authorities);
	cvc_party_free(&run.newest);
	buffer_free(&run.black_list);
}

void service_setup_free(struct service_setup *setup)
{
	cvc_party_free(&setup->cvca);
	cvc_party_free(&setup->foreign_cvca);
	cvc_party_free(&setup->signer);
	cvc_party_free(&setup->expired);
	buffer_free(&setup->delta_base);
	buffer_free(&setup->csca);
}
