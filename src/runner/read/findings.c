#include "runner/read/findings.h"

#include <stdlib.h>

#include "formats/lds/encoding_flaw.h"
#include "rules/defects.h"
#include "runner/interpreter/interpreter.h"

struct topic {
	const char *name;
	const char *purpose;
};

static const struct topic access_control = {
	"access", "The chip protects its files, and each protocol that it offers works."
};
static const struct topic presence = { "files", "Each file that the chip names can be read." };
static const struct topic encoding = { "encoding",
				       "Each file is encoded as its standard demands." };
static const struct topic signatures = {
	"signature", "EF.SOD and its signer's certificate verify without leniency."
};
static const struct topic trust = { "CSCAs", "The given CSCAs can be read without leniency." };

PRINTF_LIKE(3)
static void add(struct case_result *result, const struct topic *topic, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	char *text = text_vformat(format, arguments);
	va_end(arguments);
	case_add_control(result, topic->name, topic->purpose, CONTROL_FINDING, text);
	free(text);
}

void findings_on_access(struct sample *sample, const struct inventory *inventory,
			struct case_result *result)
{
	report_remark(&sample->terminal, result);
	if (inventory->is_unprotected)
		add(result, &access_control,
		    "the chip has no access control, so its files are open to anyone, without the "
		    "MRZ; the eighth edition of Doc 9303-11 deprecates that (4.1)");
	if (inventory->pace.outcome == CAPABILITY_FAILS)
		add(result, &access_control, "EF.CardAccess offers PACE, but it failed, and %s: %s",
		    inventory->is_unprotected ? "the files were read in plain"
					      : "BAC was used instead",
		    inventory->pace.cause.text);
	else if (inventory->files[FILE_CARD_ACCESS].size > 0 && !ics_has(sample->ics, FEATURE_PACE))
		add(result, &access_control,
		    "the chip has EF.CardAccess, but that offers no PACE that can be used (Doc "
		    "9303-11, 9.2.1)");
}

static void find_missing(const struct sample *sample, const struct inventory *inventory,
			 enum lds_file file, struct case_result *result)
{
	const struct lds_file_info *info = lds_file_info(file);
	const struct attempt *reading = &sample->reading[file];
	bool needs_rights = file == FILE_DG3 || file == FILE_DG4;

	if (reading->succeeded || !error_is_set(&reading->problem) ||
	    (needs_rights && !reading->is_absent))
		return;
	if (info->data_group && inventory_lists(inventory, file))
		add(result, &presence,
		    "EF.COM lists %s, which the chip %s: %s (Doc 9303-10, 4.6.1)", info->name,
		    reading->is_absent ? "lacks" : "does not give", reading->problem.text);
	else if (file == FILE_COM || file == FILE_DG1 || file == FILE_DG2)
		add(result, &presence, "every document must have %s, but %s (Doc 9303-10, 4.5)",
		    info->name, reading->problem.text);
}

/* The id of the case that has found it names the finding. Passive Authentication has the CSCAs. */
static void find_defects(const struct sample *sample, struct case_result *result)
{
	struct buffer files[FILE_COUNT] = { 0 };
	struct defect_list defects = { 0 };

	for (enum lds_file file = 0; file < FILE_COUNT; file++) {
		if (sample->reading[file].succeeded)
			files[file] = sample->files[file];
	}
	document_find_defects(files, sample->ics->mrz.text, NO_BYTES, &defects);
	for (size_t i = 0; i < defects.count; i++) {
		const struct defect *each = &defects.each[i];

		case_add_control(result, each->info->id, each->info->purpose, CONTROL_FINDING,
				 each->text);
	}
	defect_list_free(&defects);
}

void findings_on_files(const struct sample *sample, const struct inventory *inventory,
		       struct case_result *result)
{
	struct label flaw;

	for (enum lds_file file = 0; file < FILE_COUNT; file++) {
		find_missing(sample, inventory, file, result);
		if (sample->reading[file].succeeded &&
		    encoding_flaw_find(file, buffer_view(&sample->files[file]), &flaw))
			add(result, &encoding, "%s", flaw.text);
	}
	find_defects(sample, result);
}

void findings_on_signatures(const struct departures *departures, struct case_result *result)
{
	for (size_t i = 0; i < departures->count; i++)
		add(result, &signatures, "%s", departures->each[i]);
}

void findings_on_cscas(const struct departures *departures, struct case_result *result)
{
	for (size_t i = 0; i < departures->count; i++)
		add(result, &trust, "%s", departures->each[i]);
}

void findings_on_refusal(const struct sample *sample, enum lds_file file,
			 struct case_result *result)
{
	const struct attempt *reading = &sample->reading[file];

	if (error_is_set(&reading->problem) && !reading->is_absent)
		add(result, &presence,
		    "%s was refused after a successful Terminal Authentication, which is right "
		    "only "
		    "if the chain grants no access to it: %s",
		    lds_file_info(file)->name, reading->problem.text);
}
