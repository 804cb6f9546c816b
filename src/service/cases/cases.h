/* Runs our own cases for the requirements of TR-03129 against someone's service. */
#ifndef SERVICE_CASES_CASES_H
#define SERVICE_CASES_CASES_H

#include "base/text_list.h"
#include "formats/cvc/cvc_party.h"
#include "service/messages/protocol.h"

struct case_info;
struct client;
struct credentials;
struct receiver;
struct results;

/* All from `receiver` on is optional: a case that needs what is missing is inconclusive. */
struct service_setup {
	enum service_role role;
	const struct client *client;
	const struct credentials *tls;
	unsigned seconds;
	struct date today;
	struct text_list only, skip; /* patterns; none in `only` means all */

	struct receiver *receiver;
	struct cvc_party cvca, foreign_cvca;
	struct cvc_party signer, expired; /* with their private keys */
	const char *holder;               /* a country and a mnemonic */
	struct buffer delta_base;
	struct buffer csca;
	const char *download_from; /* a URL of the other server that may hold black lists */
	const char *folder;        /* gets the keys that the service certifies */
};

/* False if a pattern matches no case. */
bool service_cases_check_selection(const struct service_setup *setup, struct error *error);

void service_cases_run(const struct service_setup *setup, struct results *results);
void service_setup_free(struct service_setup *setup);

/* NULL beyond the last. */
const struct case_info *service_case_at(size_t index);

#endif
