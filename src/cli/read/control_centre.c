#include "cli/read/control_centre.h"

const struct cli_option option_tcc = {
	.name = "tcc",
	.value = "URL",
	.help = "do Terminal Authentication through this control centre"
};
const struct cli_option option_tcc_tls = {
	.name = "tls", .value = "DIR", .help = "cert.pem, key.pem and ca.pem for the control centre"
};

#ifdef HAVE_SERVICES

#include "runner/read/control_centre.h"
#include "service/centre_client.h"
#include "service/http/address.h"
#include "service/http/credentials.h"

bool read_centre_open(const struct arguments *arguments, struct control_centre *centre,
		      struct error *error)
{
	const char *location = option_value(arguments, &option_tcc);
	const char *folder = option_value(arguments, &option_tcc_tls);
	struct credentials tls = { 0 };
	struct url url;

	if (!location)
		return !folder || error_set(error, "--tls goes with --tcc");
	if (!url_parse(location, &url, error))
		return false;
	if (url.secure && !folder)
		return error_set(error, "--tcc by https needs --tls DIR");
	bool ok = !folder || credentials_read(folder, &tls, error);
	if (ok)
		*centre = (struct control_centre){ .ask = centre_client_ask,
						   .self = centre_client_new(location, &tls) };
	credentials_free(&tls);
	return ok;
}

void read_centre_close(struct control_centre *centre)
{
	centre_client_free(centre->self);
}

#else

bool read_centre_open(const struct arguments *arguments, struct control_centre *centre,
		      struct error *error)
{
	(void)centre;
	return !option_value(arguments, &option_tcc) ||
	       error_set(error, "--tcc needs a build with services");
}

void read_centre_close(struct control_centre *centre)
{
	(void)centre;
}

#endif
