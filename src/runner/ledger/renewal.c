#include "runner/ledger/renewal.h"

#include <stdlib.h>

#include "base/file.h"
#include "base/memory.h"
#include "certset/certset.h"
#include "certset/generate.h"
#include "ics/writing.h"

enum {
	LEAST_MONTHS = 2,
	SHORTEST_VALIDITY_DAYS = 13, /* of the certificates that the cases need to be valid */
};

struct next_round {
	struct trust_anchor anchor;
	struct algorithm algorithm;
	struct algorithm targets[ICS_LIST_MAX + 1];
	size_t target_count;
	bool link_domain_parameters;
};

static bool read_algorithm(const struct renewal *renewal, const struct cvc *cvc,
			   struct algorithm *algorithm, struct error *error)
{
	struct key *private_key = certset_read_key(renewal->key, error);
	struct cvc_key parts = cvc_key_parse(cvc->field[CVC_KEY]);
	struct scheme scheme;

	if (!private_key)
		return false;
	struct key *public_key = cvc_key_load(&parts, key_curve(private_key), &scheme, error);
	bool ok = public_key && key_same_public(public_key, private_key);
	if (ok)
		*algorithm = algorithm_of(private_key, scheme);
	key_free(public_key);
	key_free(private_key);
	return ok || error_set(error, "%s: its public key does not belong to %s",
			       renewal->certificate, renewal->key);
}

static bool read_trust_point(const struct renewal *renewal, struct next_round *next,
			     struct error *error)
{
	struct buffer file = { 0 };
	struct cvc cvc;
	bool ok = certset_read_certificate(renewal->certificate, &file, &cvc, error) &&
		  (trust_anchor_from_certificate(&cvc, &next->anchor, error) ||
		   error_locate(error, "%s", renewal->certificate)) &&
		  read_algorithm(renewal, &cvc, &next->algorithm, error);

	buffer_free(&file);
	return ok;
}

/* The test plan wants the sample's date to be the root's effective date, so that is moved up. */
static bool start_at(struct date today, struct trust_anchor *anchor, struct error *warning,
		     struct error *error)
{
	struct date latest = date_add_months(anchor->expiry, -LEAST_MONTHS);

	if (date_compare(today, date_add_days(latest, SHORTEST_VALIDITY_DAYS)) > 0)
		return error_set(
			error,
			"the sample's date is %s, which leaves the trust point %s less than "
			"the two months that the test plan needs; go on through unit M with "
			"the present set",
			date_label(today).text, trust_anchor_label(anchor).text);
	if (date_compare(today, latest) > 0) {
		error_set(
			warning,
			"the set starts on %s, before the sample's date of %s, to last two months. "
			"A certificate that expires on its first day is then refused for that "
			"alone",
			date_label(latest).text, date_label(today).text);
		today = latest;
	}
	if (date_compare(today, anchor->effective) > 0)
		anchor->effective = today;
	return trust_anchor_check(anchor, error);
}

static bool choose_targets(const struct renewal *renewal, struct next_round *next,
			   struct error *error)
{
	const struct ics_terminal_authentication *ta = &renewal->ics->ta;
	bool migrated = !algorithm_equal(&next->algorithm, &ta->algorithm);

	for (size_t i = 0; i < ta->target_count; i++) {
		if (!algorithm_equal(&ta->targets[i], &next->algorithm))
			next->targets[next->target_count++] = ta->targets[i];
	}
	if (migrated && next->target_count == ta->target_count)
		return xml_error(
			error, ta->element,
			"the sample's trust point uses %s, which is declared neither as the "
			"algorithm nor as a target",
			algorithm_label(&next->algorithm).text);
	if (migrated && renewal->migrates_back)
		next->targets[next->target_count++] = ta->algorithm;
	/* The link that brought a curve had to carry it, so the chip takes such links. */
	next->link_domain_parameters = ta->link_domain_parameters || !ta->algorithm.curve;
	return renewal->target == 0 || renewal->target < next->target_count ||
	       error_set(error, "--target %zu: %zu migration targets are left, counted from 1",
			 renewal->target + 1, next->target_count);
}

static void remove_children(xmlNode *parent)
{
	while (parent->children) {
		xmlNode *child = parent->children;

		xmlUnlinkNode(child);
		xmlFreeNode(child);
	}
}

static void describe_round(const struct next_round *next, xmlNode *element)
{
	remove_children(element);
	statement_set(element, "certificates", ".");
	if (next->algorithm.curve)
		statement_set_flag(element, "link-domain-parameters", next->link_domain_parameters);
	statement_set_algorithm(statement_add(element, "algorithm"), &next->algorithm);
	for (size_t i = 0; i < next->target_count; i++)
		statement_set_algorithm(statement_add(element, "migration-target"),
					&next->targets[i]);
	statement_set(statement_add(element, "trust-point"), "certificate", "CVCA_CERT_00.cvcert");
}

static bool write_statement(const struct ics *ics, const struct next_round *next,
			    const char *folder, struct error *error)
{
	xmlDoc *document = memory_require(xmlCopyDoc(ics->file.document, 1));
	struct buffer text = { 0 };

	for (xmlNode *node = xmlFirstElementChild(xmlDocGetRootElement(document)); node;
	     node = xmlNextElementSibling(node)) {
		if (text_equal(xml_name(node), "terminal-authentication"))
			describe_round(next, node);
		if (text_equal(xml_name(node), "passive-authentication"))
			statement_set(node, "csca", "csca.cer");
	}
	statement_finish(document, &text);
	bool ok = (ics->csca.size == 0 ||
		   file_write(folder, "csca.cer", buffer_view(&ics->csca), WRITE_DURABLE, error)) &&
		  file_write(folder, RENEWED_ICS, buffer_view(&text), WRITE_DURABLE, error);
	buffer_free(&text);
	return ok;
}

bool renewal_write(const struct renewal *renewal, const char *folder, struct error *warning,
		   struct error *error)
{
	struct next_round next = { 0 };

	if (!read_trust_point(renewal, &next, error) ||
	    (renewal->today && !start_at(*renewal->today, &next.anchor, warning, error)) ||
	    !choose_targets(renewal, &next, error))
		return false;
	const struct set_order order = {
		.algorithm = next.algorithm,
		.target = next.target_count ? &next.targets[renewal->target] : NULL,
		.link_domain_parameters = next.link_domain_parameters,
		.unsupported_chat_oid = buffer_view(&renewal->ics->ta.unsupported_chat_oid),
		.trust_point = &next.anchor,
		.root_key = renewal->key,
		.renames_links = true,
	};
	return certset_generate(&order, folder, error) &&
	       write_statement(renewal->ics, &next, folder, error);
}
