/* The holder in whose name the cases ask for certificates. */
#ifndef SERVICE_CASES_HOLDER_H
#define SERVICE_CASES_HOLDER_H

#include "service/cases/steps.h"

/* What is left zero is done the right way. */
struct request_plan {
	const struct cvc_party *foreign_cvca; /* makes it a RequestForeignCertificate */
	const struct cvc_party *signer; /* instead of our newest certificate; and its holder */
	struct view name;
	bool other_holder;
	bool other_domain;
	bool damages_inner, damages_outer, is_cut_short;
};

/* Two steps: GetCACertificates, and verifying its answer. The national ones go to `authorities`. */
bool holder_fetch_authorities(struct service_run *run);

/* These three return false if the case cannot go on. */
bool holder_prepare_authorities(struct service_run *run);

/* Also makes sure of a certificate to sign with, which holder_signer() then gives. */
bool holder_prepare_signer(struct service_run *run);
const struct cvc_party *holder_signer(const struct service_run *run);

/* One step; and two more, for the certificate, if `wanted` is OK_CERT_AVAILABLE. */
bool holder_request(struct service_run *run, const char *action, const struct request_plan *plan,
		    uint32_t wanted);

#endif
