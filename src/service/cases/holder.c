#include "service/cases/holder.h"

#include "base/memory.h"
#include "formats/cvc/cvc_request.h"

enum {
	SEQUENCE_NUMBERS = 100000
};

static bool has_cvca_of(const struct cvc_pool *pool, struct view name)
{
	for (size_t i = 0; i < pool->count; i++) {
		if (pool->parties[i]->chat.role == ROLE_CVCA &&
		    cvc_names_share_country(pool->parties[i]->cvc.field[CVC_AUTHORITY], name))
			return true;
	}
	return false;
}

/* Empty unless the pool's certificates are of one country, besides that of `foreign`. */
static struct view only_country(const struct cvc_pool *pool, struct view foreign)
{
	struct view found = NO_BYTES;

	for (size_t i = 0; i < pool->count; i++) {
		struct view name = pool->parties[i]->cvc.field[CVC_AUTHORITY];

		if (cvc_names_share_country(name, foreign))
			continue;
		if (found.size > 0 && !cvc_names_share_country(name, found))
			return NO_BYTES;
		found = name;
	}
	return found;
}

/* The CA certificates include those of foreign CVCAs, and do not say which is the service's own. */
static struct label home_country(const struct service_setup *setup, const struct cvc_pool *pool)
{
	const struct cvc_party *dv = cvc_pool_newest(pool, ROLE_FOREIGN_DV, ROLE_DOMESTIC_DV);
	const struct view hints[] = {
		only_country(pool, NO_BYTES),
		cvc_party_name(&setup->cvca),
		setup->signer.cvc.field[CVC_AUTHORITY],
		dv ? cvc_party_name(dv) : NO_BYTES,
		setup->holder ? view_of_text(setup->holder) : NO_BYTES,
		only_country(pool, cvc_party_name(&setup->foreign_cvca)),
	};

	for (size_t i = 0; i < COUNT_OF(hints); i++) {
		if (has_cvca_of(pool, hints[i]))
			return label_format("%.*s", CVC_COUNTRY_SIZE, (const char *)hints[i].at);
	}
	return (struct label){ "" };
}

/* Leaves the national ones, or none if it is not known which those are. */
static bool verify_authorities(struct service_run *run, struct error *error)
{
	const struct message *outcome = &run->outcome;
	struct cvc_pool *pool = &run->authorities;

	if (cvc_pool_add(pool, outcome->certificates, outcome->certificate_count, true, error) !=
	    POOL_SOUND)
		return false;
	struct label country = home_country(run->setup, pool);
	cvc_pool_keep_country(pool, view_of_text(country.text));
	const struct cvc_party *cvca = cvc_pool_newest(pool, ROLE_CVCA, ROLE_CVCA);
	return !cvca || date_compare(cvca->expiry, run->setup->today) >= 0 ||
	       error_set(error, "the newest expired on %s", date_label(cvca->expiry).text);
}

bool holder_fetch_authorities(struct service_run *run)
{
	struct message request = service_request(run, GET_CA_CERTIFICATES);
	const char *const action = "verify the certificates";
	struct error error = { "such certificates" };

	if (!service_ask(run, "ask for the CA certificates", &request, CODE(OK_CERT_AVAILABLE)))
		return false;
	cvc_pool_free(&run->authorities);
	bool ok = verify_authorities(run, &error);
	if (!ok)
		cvc_pool_free(&run->authorities);
	else if (run->authorities.count == 0)
		return service_give_up(run, action,
				       "they are of several countries; it needs a certificate of "
				       "the service's own CVCA (--cvca CERT)");
	return service_check(run, action, ok, "a valid one of the CVCA, and signatures that verify",
			     error.text);
}

bool holder_prepare_authorities(struct service_run *run)
{
	run->preparing = true;
	bool ok = run->authorities.count > 0 || holder_fetch_authorities(run);
	run->preparing = false;
	return ok;
}

const struct cvc_party *holder_signer(const struct service_run *run)
{
	if (run->newest.key)
		return &run->newest;
	return run->setup->signer.key ? &run->setup->signer : NULL;
}

bool holder_prepare_signer(struct service_run *run)
{
	const struct request_plan plan = { 0 };

	if (!holder_prepare_authorities(run))
		return false;
	run->preparing = true;
	bool ok = holder_signer(run) ||
		  holder_request(run, "get a first certificate", &plan, CODE(OK_CERT_AVAILABLE));
	run->preparing = false;
	return ok;
}

/* A DV need not hand out its own certificate. The CVCA's then gives the domain parameters. */
static const struct cvc_party *authority_for(const struct service_run *run,
					     const struct request_plan *plan)
{
	const struct cvc_party *dv =
		cvc_pool_newest(&run->authorities, ROLE_FOREIGN_DV, ROLE_DOMESTIC_DV);

	if (plan->foreign_cvca)
		return plan->foreign_cvca;
	if (run->setup->role == SERVICE_DV && dv)
		return dv;
	return cvc_pool_newest(&run->authorities, ROLE_CVCA, ROLE_CVCA);
}

static struct label made_up_holder(const struct service_run *run)
{
	return label_format("%.2sT%.6s",
			    (const char *)cvc_party_name(run->authorities.parties[0]).at,
			    message_new_id().text);
}

/* The numbers start anywhere, so that a second run under the same name is unlikely to clash. */
static struct label next_name(struct service_run *run, const struct request_plan *plan,
			      const struct cvc_party *signer)
{
	if (!run->holder.text[0]) {
		run->holder = run->setup->holder ? label_format("%s", run->setup->holder)
						 : made_up_holder(run);
		system_entropy.fill(system_entropy.self, (uint8_t *)&run->sequence,
				    sizeof(run->sequence));
		run->sequence %= SEQUENCE_NUMBERS - 100;
	}
	struct label holder = plan->other_holder ? made_up_holder(run) : run->holder;
	struct view prefix = signer && !plan->other_holder ? cvc_name_holder(cvc_party_name(signer))
							   : view_of_text(holder.text);
	return label_format("%.*s%05u", (int)prefix.size, (const char *)prefix.at, ++run->sequence);
}

/* Another curve of at least the same strength, with which an RSA PKI is tried too. */
static struct key *generate_key(const struct cvc_party *authority, bool other_domain,
				struct scheme *scheme)
{
	*scheme = authority->scheme;
	if (!other_domain)
		return cvc_key_generate_like(authority->key);
	const struct algorithm other = {
		.curve = named_group_by_name(key_bits(authority->key) == 384 ? "brainpoolP512r1"
									     : "brainpoolP384r1")
	};
	if (scheme->kind != SIGNATURE_ECDSA)
		*scheme = (struct scheme){ SIGNATURE_ECDSA, HASH_SHA256 };
	return algorithm_generate_key(&other);
}

struct application {
	struct buffer name, file;
	struct key *key;
	const struct cvc_party *authority, *signer;
};

static bool compose(struct service_run *run, const struct request_plan *plan,
		    struct application *made, struct error *error)
{
	struct scheme scheme;

	made->authority = authority_for(run, plan);
	made->signer = plan->signer ? plan->signer : holder_signer(run);
	if (plan->name.size > 0)
		buffer_put(&made->name, plan->name);
	else
		buffer_put(&made->name, view_of_text(next_name(run, plan, made->signer).text));
	made->key = generate_key(made->authority, plan->other_domain, &scheme);
	bool names_it = run->setup->role == SERVICE_CVCA || made->authority->chat.role != ROLE_CVCA;
	if (!cvc_request_make(buffer_view(&made->name),
			      names_it ? cvc_party_name(made->authority) : NO_BYTES, made->key,
			      scheme, &made->file, error))
		return false;
	made->file.at[made->file.size - 1] ^= plan->damages_inner;
	if (made->signer && !cvc_request_authenticate(&made->file, made->signer, error))
		return false;
	made->file.at[made->file.size - 1] ^= plan->damages_outer;
	if (plan->is_cut_short)
		buffer_truncate(&made->file, made->file.size / 2);
	return true;
}

/* A CA may insist that its last certificate signs the next request, so the key must not be lost. */
static void keep(struct service_run *run, const struct cvc_party *issued, struct application *made)
{
	const char *folder = run->setup->folder;
	struct buffer key = { 0 };
	struct error error;

	key_encode_private(made->key, &key);
	if (folder &&
	    !(file_write(folder, "newest.pkcs8", buffer_view(&key), WRITE_DURABLE, &error) &&
	      file_write(folder, "newest.cvcert", buffer_view(&issued->file), WRITE_DURABLE,
			 &error)))
		pass_conclude(run->pass, VERDICT_INCONCLUSIVE, "%s", error.text);
	if (cvc_party_load(buffer_view(&issued->file), made->authority, &run->newest, &error)) {
		cvc_party_take_key(&run->newest, made->key, &error);
		made->key = NULL;
	}
	buffer_free(&key);
}

static const char *flaw_of(const struct service_run *run, const struct cvc_party *issued,
			   const struct application *made)
{
	bool is_terminal = issued && issued->chat.role == ROLE_TERMINAL;

	if (!issued)
		return "none for the requested name";
	if (!key_same_public(issued->key, made->key))
		return "one for another key";
	if (issued->chat.role == ROLE_CVCA || is_terminal != (run->setup->role == SERVICE_DV))
		return "one for another role";
	if (date_compare(issued->expiry, run->setup->today) < 0 ||
	    date_compare(issued->expiry, issued->effective) < 0)
		return "one that has expired";
	/* The service may be a day ahead of us. */
	if (date_compare(issued->effective, date_add_days(run->setup->today, 1)) > 0)
		return "one that is not valid yet";
	return NULL;
}

static bool check_certificate(struct service_run *run, const struct request_plan *plan,
			      struct application *made)
{
	const struct cvc_pool *known = &run->authorities;
	const struct message *outcome = &run->outcome;
	struct error error = { "they verify" };
	struct cvc_pool pool = { 0 };

	for (size_t i = 0; i < (plan->foreign_cvca ? 1 : known->count); i++)
		cvc_pool_trust(&pool,
			       buffer_view(plan->foreign_cvca ? &plan->foreign_cvca->file
							      : &known->parties[i]->file),
			       &error);
	size_t trusted = pool.count;
	enum pool_status status = cvc_pool_add(&pool, outcome->certificates,
					       outcome->certificate_count, false, &error);
	bool ok = status == POOL_INCOMPLETE
			  ? service_give_up(run, "verify the certificates", error.text)
			  : service_check(run, "verify the certificates", status == POOL_SOUND,
					  "they verify", error.text);
	const struct cvc_party *issued =
		pool.count > trusted ? cvc_pool_find(&pool, buffer_view(&made->name)) : NULL;
	const char *flaw = flaw_of(run, issued, made);
	ok = ok &&
	     service_check(run, "read the new certificate", !flaw,
			   "a valid one for the requested name and key", flaw ? flaw : "that");
	if (ok && issued)
		run->last_issuer = label_text(issued->cvc.field[CVC_AUTHORITY]);
	if (ok && issued && !plan->foreign_cvca)
		keep(run, issued, made);
	cvc_pool_free(&pool);
	return ok;
}

bool holder_request(struct service_run *run, const char *action, const struct request_plan *plan,
		    uint32_t wanted)
{
	struct message request = service_request(
		run, plan->foreign_cvca ? REQUEST_FOREIGN_CERTIFICATE : REQUEST_CERTIFICATE);
	struct application made = { 0 };
	struct error error;
	bool ok = compose(run, plan, &made, &error) || service_give_up(run, action, error.text);

	message_set(&request, CERT_REQ, buffer_view(&made.file));
	if (plan->foreign_cvca)
		message_set(&request, FOREIGN_CAR, cvc_party_name(plan->foreign_cvca));
	/* Whether a CA takes an initial request, with no outer signature, is its own policy. */
	run->excused = made.signer ? 0 : CODE(FAILURE_OUTER_SIGNATURE);
	ok = ok && service_ask(run, action, &request, wanted) &&
	     (wanted != CODE(OK_CERT_AVAILABLE) || check_certificate(run, plan, &made));
	run->excused = 0;
	message_free(&request);
	key_free(made.key);
	buffer_free(&made.file);
	buffer_free(&made.name);
	return ok;
}
