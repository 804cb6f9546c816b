#include "cli/commands.h"

#include "base/memory.h"
#include "cli/cli.h"

enum {
	MOST_TABLES = 6
};

static const struct group {
	const char *title;
	const struct subcommand *tables[MOST_TABLES + 1];
} groups[] = {
	{ "Test a sample", { run_commands, list_commands, readers_commands, lds_commands } },
	{ "Prepare the statement and the certificates",
	  { probe_commands, certs_commands, request_commands } },
	{ "Look into a sample or a failure", { read_commands, show_commands, shell_commands } },
	{ "Report and audit", { report_commands, verify_commands, audit_commands } },
	{ "Work without a sample", { chip_commands } },
#ifdef HAVE_COUNTRIES
	{ "Test certificates and lists", { pki_commands, lists_commands } },
#else
	{ "Make lists", { lists_commands } },
#endif
#ifdef HAVE_SEALS
	{ "Test visible digital seals", { seal_commands } },
#endif
#ifdef HAVE_SERVICES
	{ "Test a service of TR-03129", { service_test_commands, service_call_commands } },
	{ "Run a test PKI for its clients", { service_commands, service_admin_commands } },
#endif
};

const struct absent_part absent_parts[] = {
#ifndef HAVE_COUNTRIES
	{ "pki", "the command 'pki'", "iso-codes" },
#endif
#ifndef HAVE_SEALS
	{ "seal", "the 'seal' commands", "iso-codes, libdmtx, zxing-cpp, libpng and C++" },
#endif
#ifndef HAVE_SERVICES
	{ "service", "the 'service' commands", "libcurl, libmicrohttpd and SQLite" },
#endif
#ifndef HAVE_PORTRAITS
	{ "show", "the conversion of portraits in JPEG 2000", "OpenJPEG and libpng" },
#endif
#ifndef HAVE_EDITING
	{ "shell", "history and completion in 'shell'", "libedit" },
#endif
	{ 0 },
};

struct place {
	const char *group;
	const struct subcommand *command;
};

static struct place place_at(size_t index)
{
	for (size_t i = 0; i < COUNT_OF(groups); i++) {
		for (const struct subcommand *const *table = groups[i].tables; *table; table++) {
			for (const struct subcommand *each = *table; each->name; each++) {
				if (index-- == 0)
					return (struct place){ groups[i].title, each };
			}
		}
	}
	return (struct place){ 0 };
}

const struct subcommand *command_at(size_t index)
{
	return place_at(index).command;
}

const char *command_group_at(size_t index)
{
	return place_at(index).group;
}
