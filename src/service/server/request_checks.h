/* The checks on a certificate request that a national and a foreign one have in common. */
#ifndef SERVICE_SERVER_REQUEST_CHECKS_H
#define SERVICE_SERVER_REQUEST_CHECKS_H

#include "service/server/call.h"

struct parsed_request {
	struct view file;
	struct cvc cvc;
	struct key *key; /* which the caller frees */
	struct scheme scheme;
};

/* Both run within a transaction, and return CODE_NONE if nothing is wrong. */

/* The syntax, the inner signature, and that the client may use the name. */
enum return_code request_check_inner(struct server_call *call, struct parsed_request *parsed);

/* The outer signature, which is to be by `signer`, and that certificate's expiry. */
enum return_code request_check_outer(struct server_call *call, const struct parsed_request *parsed,
				     const struct cvc_party *signer);

#endif
