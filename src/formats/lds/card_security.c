#include "formats/lds/card_security.h"

#include "formats/x509/cms.h"

bool card_security_open(struct view file, struct view csca, struct buffer *infos,
			struct error *error)
{
	const struct cms_kind kind = { "EF.CardSecurity", OID_CARD_SECURITY_OBJECT };

	return cms_open(file, kind, csca, infos, error);
}
