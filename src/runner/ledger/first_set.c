#include "runner/ledger/first_set.h"

#include "ics/ics.h"
#include "runner/apps/application.h"

struct set_order first_set_order(const struct ics *ics, size_t target)
{
	const struct ics_terminal_authentication *ta = &ics->ta;

	return (struct set_order){
		.book = application_driver_of(ics)->book,
		.algorithm = ta->algorithm,
		.target = ta->target_count ? &ta->targets[target] : NULL,
		.link_domain_parameters = ta->link_domain_parameters,
		.unsupported_chat_oid = buffer_view(&ta->unsupported_chat_oid),
		.trust_point = ta->has_trust_point ? &ta->trust_point : NULL,
		.root_certificate = ta->trust_point_file,
	};
}
