/* What a command could leave in a chip for good, told by its bytes. */
#ifndef RUNNER_SHELL_COMMAND_RISK_H
#define RUNNER_SHELL_COMMAND_RISK_H

#include "certset/certset.h"
#include "formats/iso7816/edit.h"

enum risk_kind {
	RISK_NONE,
	RISK_CERTIFICATE, /* it moves the date, or is a link certificate */
	RISK_PASSWORD,    /* PACE with it can use up a try */
	RISK_SIGNATURE,
	RISK_PIN_TRY,
	RISK_PIN_CHANGE,
	RISK_UNBLOCKING,
	RISK_KEY_CHANGE,
	RISK_UNKNOWN,
};

struct risk {
	enum risk_kind kind;
	const char *words; /* such as "can use up a try of a PIN" */

	/* For RISK_CERTIFICATE: one of the set, or else the parts of one that is not. */
	const struct set_certificate *known;
	struct cvc cvc; /* points into `data` */
	bool is_link;

	uint8_t reference;  /* P2 */
	bool is_chained;    /* more data will follow */
	struct buffer data; /* with that of the earlier links of its chain */
};

/*
 * Of the command as the chip will get it. `earlier` is the data of a chain so far, and `set` may be
 * NULL. The caller frees `data`.
 */
struct risk risk_of_command(const struct apdu *apdu, const struct edit_list *edits,
			    struct view earlier, const struct certset *set);

struct risk risk_of_certificate(const struct certset *set,
				const struct set_certificate *certificate);

#endif
