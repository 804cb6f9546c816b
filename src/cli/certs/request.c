/* certs request: ask an authority for a CV certificate. */
#include <stdlib.h>

#include "certset/certset.h"
#include "certset/party_file.h"
#include "certset/request_folder.h"
#include "cli/cli.h"
#include "formats/cvc/cvc_request.h"

static const struct cli_option option_holder = {
	.name = "holder",
	.value = "CHR",
	.help = "the new key's name: country, mnemonic and five digits, as in UTLABDV00001"
};
static const struct cli_option option_authority = {
	.name = "authority",
	.value = "CERT",
	.help = "the CV certificate of the CVCA or DV to ask, which sets the algorithm"
};
static const struct cli_option option_key = {
	.name = "key", .value = "KEY", .help = "the private key to certify (default: a new one)"
};
static const struct cli_option option_signer = {
	.name = "signer",
	.value = "CERT",
	.help = "authenticate the request with this earlier certificate"
};
static const struct cli_option option_signer_key = { .name = "signer-key",
						     .value = "KEY",
						     .help = "the private key of --signer" };
static const struct cli_option option_folder = {
	.name = "out", .value = "DIR", .help = "a new folder for request.cvreq and key.pkcs8"
};

static bool read_signer(const struct arguments *arguments, struct cvc_party *signer,
			struct error *error)
{
	const char *certificate = option_value(arguments, &option_signer);
	const char *key = option_value(arguments, &option_signer_key);

	if (!certificate != !key)
		return error_set(error, "--signer and --signer-key go together");
	return !certificate || party_file_read(certificate, key, signer, error);
}

static struct key *key_to_certify(const char *path, const struct cvc_party *authority,
				  struct error *error)
{
	return path ? certset_read_key(path, error) : cvc_key_generate_like(authority->key);
}

static enum exit_status cli_certs_request(const struct arguments *arguments)
{
	const char *holder = option_value(arguments, &option_holder);
	const char *key_path = option_value(arguments, &option_key);
	const char *folder = option_value(arguments, &option_folder);
	struct cvc_party authority = { 0 };
	struct cvc_party signer = { 0 };
	struct key *key = NULL;
	struct error error;

	if (!cvc_name_is_sound(view_of_text(holder)))
		error_set(&error,
			  "--holder %s: a holder reference is a country code in capitals, up to "
			  "nine characters, and a sequence number of five",
			  holder);
	else if (party_file_read(option_value(arguments, &option_authority), NULL, &authority,
				 &error) &&
		 read_signer(arguments, &signer, &error))
		key = key_to_certify(key_path, &authority, &error);
	const struct request_order order = { holder, &authority, signer.key ? &signer : NULL, key };
	bool ok = key && request_folder_write(&order, folder, &error);
	if (ok)
		text_print_line(stdout, "%s/" REQUEST_FILE ": an %s request for %s", folder,
				signer.key ? "authenticated" : "initial", holder);
	if (ok && !cvc_keys_share_domain(key, authority.key))
		cli_warn("the key's domain parameters are not those of the authority, which should "
			 "refuse the request");
	key_free(key);
	cvc_party_free(&signer);
	cvc_party_free(&authority);
	return ok ? EXIT_CLEAN : cli_fail(EXIT_WRONG_CALL, &error);
}

const struct subcommand request_commands[] = {
	{ .name = "certs request",
	  .synopsis = " --holder CHR --authority CERT [--signer CERT --signer-key KEY] --out DIR",
	  .summary = "Make an initial or an authenticated request for a CV certificate",
	  .options = OPTIONS(&option_holder, &option_authority, &option_key, &option_signer,
			     &option_signer_key, &option_folder),
	  .required = OPTIONS(&option_holder, &option_authority, &option_folder),
	  .run = cli_certs_request },
	{ 0 },
};
