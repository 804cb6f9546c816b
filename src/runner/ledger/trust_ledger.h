/* A passport's part of its ledger: the current date, the trust points, and the link keys. */
#ifndef RUNNER_LEDGER_TRUST_LEDGER_H
#define RUNNER_LEDGER_TRUST_LEDGER_H

#include "certset/certset.h"
#include "runner/ledger/ledger.h"

/* A certificate that is sent to a chip, and can change it. Everything is borrowed. */
struct presented_certificate {
	const char *stem; /* begins the names of its files in the ledger */
	struct view file;
	const struct cvc *cvc;
	bool is_link;
	const struct key *private_key; /* kept with a link certificate; may be NULL */
};

struct presented_certificate presented_from_set(const struct certset *set,
						const struct set_certificate *certificate);

/*
 * Brings the ledger into line with EF.CVCA, which also shows what became of a link certificate
 * whose answer was lost. Saves it unless there is nothing to remember. `set` may be NULL.
 */
bool trust_ledger_observe(struct ledger *ledger, const struct certset *set, struct view cvca,
			  struct error *error);

/* Announces what the certificate would do. A link certificate and its key are stored first. */
bool trust_ledger_announce(struct ledger *ledger, const struct presented_certificate *certificate,
			   const struct ledger_cause *cause, struct error *error);

/* The primary trust point's name, as label_text() gives it, or NULL. */
const char *trust_ledger_primary(const struct ledger *ledger);
bool trust_ledger_date(const struct ledger *ledger, struct date *date);

/* True while it is open whether the chip has taken a link certificate. */
bool trust_ledger_is_in_doubt(const struct ledger *ledger);

/* The path of the primary trust point's "certificate" or "key", or NULL. The caller frees it. */
char *trust_ledger_link_file(const struct ledger *ledger, const char *kind);

#endif
