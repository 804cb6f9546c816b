/* Runs a case once its preconditions hold, on whichever objects they are about. */
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/system/lazy.h"
#include "pki/cases/steps.h"

enum {
	FIRST_CRL = CERTIFICATE_RULES,
	FIRST_ML = FIRST_CRL + CRL_RULES,
	FIRST_DL = FIRST_ML + LIST_RULES,
	RULE_COUNT = FIRST_DL + LIST_RULES,
	EVERY_CERTIFICATE = BIT(PKI_COMM + 1) - BIT(PKI_ROOT),
};

enum role {
	ROLE_SELF,
	ROLE_ROOT,
	ROLE_LINK,
	ROLE_OLD,
	ROLE_SIGNER,
	ROLE_COUNT
};

static const struct {
	const char *prefix, *whose;
} roles[ROLE_COUNT] = {
	{ "", "" },
	{ "root:", " of the issuing root" },
	{ "link:", " of the link certificate" },
	{ "old:", " of the old root" },
	{ "signer:", " of the signer's certificate" },
};

struct need {
	enum role role;
	size_t choices[4];
	size_t count;
};

/* The words of the tables, resolved once. */
static struct resolved_rule {
	unsigned profiles;
	struct need needs[6];
	size_t count;
} resolved_rules[RULE_COUNT];

static const struct pki_rule *rule_at(size_t index)
{
	if (index < FIRST_CRL)
		return &certificate_rules[index];
	if (index < FIRST_ML)
		return &crl_rules[index - FIRST_CRL];
	if (index < FIRST_DL)
		return &master_list_rules[index - FIRST_ML];
	return &deviation_list_rules[index - FIRST_DL];
}

const struct case_info *pki_case_at(size_t index)
{
	return index < RULE_COUNT ? &rule_at(index)->info : NULL;
}

static size_t index_of(const char *id)
{
	for (size_t i = 0; i < RULE_COUNT; i++) {
		if (text_equal(rule_at(i)->info.id, id))
			return i;
	}
	fatal(label_format("there is no case %s", id).text);
}

static struct need need_of(char *word)
{
	struct need need = { .role = ROLE_COUNT - 1 };

	while (!view_starts_with(view_of_text(word), view_of_text(roles[need.role].prefix)))
		need.role--;
	char *rest = word + strlen(roles[need.role].prefix);
	while (rest && *rest)
		need.choices[need.count++] = index_of(text_cut(&rest, "|"));
	return need;
}

static void *resolve_rules(const void *unused)
{
	enum pki_profile profile = PKI_DETECT;
	struct label word;

	(void)unused;
	for (size_t i = 0; i < RULE_COUNT; i++) {
		for (const char *list = rule_at(i)->info.profile_names;
		     text_next_word(&list, &word);) {
			pki_profile_from_name(word.text, &profile);
			resolved_rules[i].profiles |=
				BIT(profile) | (profile == PKI_ROOT ? BIT(PKI_ROOT_NEW) : 0);
		}
		for (const char *list = rule_at(i)->needs; text_next_word(&list, &word);)
			resolved_rules[i].needs[resolved_rules[i].count++] = need_of(word.text);
	}
	return resolved_rules;
}

static struct pki_object *object_in_role(struct pki_object *object, enum role role)
{
	switch (role) {
	case ROLE_ROOT:
		return pki_root(object);
	case ROLE_LINK:
		return pki_link(object);
	case ROLE_OLD:
		return pki_link(object) ? pki_root(pki_link(object)) : NULL;
	case ROLE_SIGNER:
		return object->signer;
	default:
		return object;
	}
}

static char *why_missing(struct pki_object *object, enum role role)
{
	if (role == ROLE_SIGNER)
		return text_copy("the list carries no certificate that its sid names");
	if (role != ROLE_ROOT && !pki_link(object))
		return text_copy(
			"the link certificate for this key is missing; name it with --issuer");
	return pki_missing_root(role == ROLE_ROOT ? object : pki_link(object));
}

static const struct outcome *outcome_at(struct pki_object *object, size_t index);

/* The choice that passed; or else one that is in the way; or else one that does not apply. */
// NOLINTNEXTLINE(misc-no-recursion): prerequisites form no cycle
static size_t deciding_choice(struct pki_object *object, const struct need *need)
{
	size_t deciding = need->choices[0];

	for (size_t i = 0; i < need->count; i++) {
		enum verdict verdict = outcome_at(object, need->choices[i])->verdict;

		if (verdict == VERDICT_PASS)
			return need->choices[i];
		if (verdict > outcome_at(object, deciding)->verdict)
			deciding = need->choices[i];
	}
	return deciding;
}

/* What keeps a case from running. Not applying outweighs being blocked. */
struct unmet_need {
	struct outcome outcome;
	char *reason;
	bool is_own; /* a prerequisite on the object itself */
};

static void clear(struct unmet_need *unmet)
{
	free(unmet->outcome.cause);
	free(unmet->reason);
	*unmet = (struct unmet_need){ 0 };
}

/* Takes over `cause`. */
static void note_unmet(struct unmet_need *unmet, enum verdict verdict, char *cause)
{
	clear(unmet);
	unmet->outcome.verdict = verdict;
	unmet->outcome.cause = cause;
}

// NOLINTNEXTLINE(misc-no-recursion)
static void check_need(struct pki_object *object, const struct need *need, struct unmet_need *unmet)
{
	struct pki_object *other = object_in_role(object, need->role);
	bool clear_so_far = unmet->outcome.verdict == VERDICT_NOT_RUN;

	if (!other && clear_so_far)
		note_unmet(unmet, VERDICT_INCONCLUSIVE, why_missing(object, need->role));
	if (!other || need->count == 0)
		return;
	size_t index = deciding_choice(other, need);
	const struct outcome *found = outcome_at(other, index);
	const char *whose = roles[need->role].whose;
	if (found->verdict == VERDICT_NOT_APPLICABLE) {
		note_unmet(unmet, found->verdict,
			   text_format("%s%s does not apply", rule_at(index)->info.id, whose));
	} else if (found->verdict != VERDICT_PASS && clear_so_far) {
		note_unmet(unmet, VERDICT_INCONCLUSIVE,
			   other == object ? text_copy(found->cause)
					   : text_format("in %s, %s", other->name, found->cause));
		unmet->outcome.failed_object = found->failed_object;
		unmet->is_own = need->role == ROLE_SELF;
		unmet->reason = text_format("the prerequisite %s%s was not passed: %s",
					    rule_at(index)->info.id, whose, unmet->outcome.cause);
	}
}

// NOLINTNEXTLINE(misc-no-recursion)
static struct unmet_need find_unmet_need(const struct rule_run *run,
					 const struct resolved_rule *resolved)
{
	struct unmet_need unmet = { 0 };
	struct pki_object *object = run->object;

	/* Telling a certificate's profile costs a signature check, which most cases can spare. */
	if (resolved->profiles != EVERY_CERTIFICATE &&
	    !(resolved->profiles & BIT(pki_profile(object)))) {
		note_unmet(&unmet, VERDICT_NOT_APPLICABLE,
			   text_format("it is not for the profile %s",
				       pki_profile_name(object->profile)));
		return unmet;
	}
	for (size_t i = 0; i < resolved->count && unmet.outcome.verdict != VERDICT_NOT_APPLICABLE;
	     i++)
		check_need(object, &resolved->needs[i], &unmet);
	/* What a broken object seems to lack may only be unreadable. */
	const char *exemption = run->rule->exempt && !unmet.is_own ? run->rule->exempt(run) : NULL;
	if (exemption)
		note_unmet(&unmet, VERDICT_NOT_APPLICABLE, text_copy(exemption));
	return unmet;
}

static void take_steps(struct rule_run *run)
{
	static const char *const names[] = { "certificate", "CRL", "list" };

	run->pass = case_add_pass(run->result, names[run->object->kind]);
	run->rule->judge(run);
	while (run->pass->step_count < run->rule->info.steps)
		step_skip(run, "the same field", "an earlier step leaves nothing to check");
	case_gather_passes(run->result);
}

/* A padded integer, a malformed time or a spelled default fails before the case meant for it. */
static void diagnose(const struct rule_run *blocked)
{
	const struct pki_rule *rule = blocked->rule;

	if (ber_present(field_of(blocked)) && !(rule->exempt && rule->exempt(blocked)))
		find_by_steps(blocked, rule->judge, "diagnosis",
			      "Take the steps in spite of the prerequisite.");
}

// NOLINTNEXTLINE(misc-no-recursion)
static void run_case(struct pki_object *object, size_t index, struct case_result *result)
{
	struct rule_run run = { rule_at(index), object, result, NULL };
	struct unmet_need unmet = find_unmet_need(&run, &resolved_rules[index]);
	struct outcome outcome = unmet.outcome;

	if (outcome.verdict != VERDICT_NOT_RUN) {
		case_conclude(result, outcome.verdict, "%s",
			      unmet.reason ? unmet.reason : outcome.cause);
		if (unmet.is_own && run.rule->diagnoses)
			diagnose(&run);
	} else {
		take_steps(&run);
		outcome.verdict = result->verdict;
		outcome.failed_object = result->verdict == VERDICT_FAIL ? object : NULL;
		if (result->verdict != VERDICT_PASS)
			outcome.cause =
				text_format("%s %s at %s", result->info->id,
					    outcome.failed_object ? "failed" : "was inconclusive",
					    run.pass->reason);
	}
	free(unmet.reason);
	free(object->outcomes[index].cause);
	object->outcomes[index] = outcome;
}

static void prepare(struct pki_object *object)
{
	static struct lazy resolved;

	lazy_get(&resolved, resolve_rules, NULL);
	if (!object->outcomes)
		object->outcomes = memory_alloc(RULE_COUNT, sizeof(*object->outcomes));
}

// NOLINTNEXTLINE(misc-no-recursion)
static const struct outcome *outcome_at(struct pki_object *object, size_t index)
{
	prepare(object);
	if (object->outcomes[index].verdict == VERDICT_NOT_RUN) {
		struct case_result scratch = { .info = &rule_at(index)->info };

		run_case(object, index, &scratch);
		case_result_free(&scratch);
	}
	return &object->outcomes[index];
}

const struct outcome *pki_outcome(struct pki_object *object, const char *id)
{
	return outcome_at(object, index_of(id));
}

void pki_outcomes_free(struct pki_object *object)
{
	for (size_t i = 0; object->outcomes && i < RULE_COUNT; i++)
		free(object->outcomes[i].cause);
	free(object->outcomes);
	object->outcomes = NULL;
}

void pki_run_cases(struct pki_object *object, const char *subject, struct results *results)
{
	unsigned kind = object->kind == KIND_CERTIFICATE ? EVERY_CERTIFICATE : BIT(object->profile);

	prepare(object);
	for (size_t i = 0; i < RULE_COUNT; i++) {
		if (!(resolved_rules[i].profiles & kind))
			continue;
		struct case_result *result = results_add_case(results, &rule_at(i)->info);
		result->subject = subject;
		run_case(object, i, result);
	}
}
