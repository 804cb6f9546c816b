/* EF.CardSecurity: SecurityInfos under a signature (TR-03110-3, A.1.2.5). */
#ifndef FORMATS_LDS_CARD_SECURITY_H
#define FORMATS_LDS_CARD_SECURITY_H

#include "base/bytes.h"
#include "base/error.h"

/* Sets `infos` to what it signs, after the checks of cms_check(). `csca` may be empty. */
bool card_security_open(struct view file, struct view csca, struct buffer *infos,
			struct error *error);

#endif
