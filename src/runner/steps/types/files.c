/* SELECT and READ BINARY. */
#include "formats/iso7816/status.h"
#include "runner/apps/application.h"
#include "runner/interpreter/pass.h"
#include "terminal/commands.h"

enum addressing {
	CURRENT_FILE,
	BY_FID,
	BY_SFI,
	AN_APPLICATION,
	THE_MASTER_FILE
};

/* The file is among the step's inputs. */
struct file_access {
	enum addressing addressing;
	const struct application *application;
	bool odd;
	bool may_be_guarded;
	size_t offset;
	size_t le;
};

static bool read_file_name(const xmlNode *element, const char *name, struct step *step,
			   struct error *error)
{
	if (lds_file_from_name(name, &step->inputs.file))
		return true;
	xml_error(error, element, "there is no file \"%s\"; allowed are", name);
	for (enum lds_file file = 0; file < FILE_COUNT; file++)
		error_set(error, "%s%s %s", error->text, file ? "," : "",
			  lds_file_info(file)->name);
	return false;
}

static bool parse_select(const xmlNode *element, struct step *step, struct error *error)
{
	struct file_access *access = step_add_arguments(step, sizeof(*access));
	const char *name = xml_attribute(element, "file");

	access->may_be_guarded = xml_flag(element, "may-be-guarded");
	access->application = application_in_step(name);
	if (access->application)
		access->addressing = AN_APPLICATION;
	else
		access->addressing = text_equal(name, "master-file") ? THE_MASTER_FILE : BY_FID;
	return access->addressing != BY_FID || read_file_name(element, name, step, error);
}

static bool build_select(struct pass_context *pass, const struct step *step,
			 struct command *command)
{
	const struct file_access *access = step->arguments;
	struct buffer aid = { 0 };

	if (access->addressing == AN_APPLICATION) {
		text_parse_hex(access->application->aid, &aid);
		command->apdu = command_select_by_name(buffer_view(&aid), &command->storage);
		command->action =
			label_format("SELECT of the %s application", access->application->name);
	} else if (access->addressing == THE_MASTER_FILE) {
		command->apdu = command_select_master_file();
		command->action = label_format("SELECT of the master file");
	} else {
		command->apdu = command_select_file(
			sample_address(pass->sample, step->inputs.file).fid, &command->storage);
		command->action =
			label_format("SELECT of %s", lds_file_info(step->inputs.file)->name);
	}
	buffer_free(&aid);
	return true;
}

static bool parse_read_binary(const xmlNode *element, struct step *step, struct error *error)
{
	struct file_access *access = step_add_arguments(step, sizeof(*access));
	const char *sfi = xml_attribute(element, "sfi");
	const char *fid = xml_attribute(element, "fid");

	access->may_be_guarded = xml_flag(element, "may-be-guarded");
	access->odd = xml_flag(element, "odd");
	access->offset = xml_number(element, "offset", 0);
	access->le = xml_number(element, "le", 0);
	if (fid && (sfi || !access->odd))
		return xml_error(error, element, "fid needs odd=\"true\", and no sfi");
	if (!access->odd && access->offset > (sfi ? UINT8_MAX : INT16_MAX))
		return xml_error(error, element, "this offset needs odd=\"true\"");
	if (!sfi && !fid)
		return true;
	access->addressing = sfi ? BY_SFI : BY_FID;
	step->inputs.needs_sfi = sfi != NULL;
	return read_file_name(element, sfi ? sfi : fid, step, error);
}

static bool build_read_binary(struct pass_context *pass, const struct step *step,
			      struct command *command)
{
	const struct file_access *access = step->arguments;
	struct file_address address = sample_address(pass->sample, step->inputs.file);
	const char *name = access->odd ? "odd READ BINARY" : "READ BINARY";
	uint16_t file = access->addressing == BY_SFI ? address.sfi : address.fid;

	command->action =
		label_format("%s of %s by %s", name, lds_file_info(step->inputs.file)->name,
			     access->addressing == BY_SFI ? "SFI" : "FID");
	if (access->addressing == CURRENT_FILE) {
		file = 0;
		command->action = label_format("%s at offset %zu", name, access->offset);
	}
	size_t p1 = file ? READ_BY_SFI | (size_t)file << 8 : 0;
	if (access->odd)
		command->apdu =
			command_read_odd(file, access->offset, access->le, &command->storage);
	else
		command->apdu = (struct apdu){ .ins = INS_READ_BINARY,
					       .p1p2 = (uint16_t)(p1 | access->offset),
					       .le = access->le };
	return true;
}

/* Any chip refuses a file that it does not have. */
static void note_absent_file(struct pass_context *pass, const struct step *step,
			     struct step_outcome *outcome)
{
	const struct file_access *access = step->arguments;
	const struct ics *ics = pass->sample->ics;
	enum lds_file file = step->inputs.file;
	bool names_file = access->addressing == BY_SFI || access->addressing == BY_FID;
	bool is_absent = (file == FILE_DG3 && !ics_has(ics, FEATURE_DG3)) ||
			 (file == FILE_DG4 && !ics_has(ics, FEATURE_DG4));

	if (outcome->verdict == VERDICT_PASS && names_file && is_absent)
		outcome->remark =
			label_format("step %u is no evidence, since the ICS declares no %s",
				     step->number, lds_file_info(file)->name);
}

/* Doc 9303-11, 7 lets an issuer guard a file with a mechanism of its own. */
static void note_unknown_guard(const struct pass_context *pass, const struct step *step,
			       struct step_outcome *outcome)
{
	const struct file_access *access = step->arguments;

	if (outcome->verdict != VERDICT_FAIL || !access->may_be_guarded ||
	    pass->terminal->response.status != SW_ACCESS_DENIED ||
	    pass->terminal->response.protection != PROTECTION_VALID ||
	    ics_has(pass->sample->ics, FEATURE_TA))
		return;
	outcome->verdict = VERDICT_INCONCLUSIVE;
	outcome->observed = label_format(
		"%s; the file may be guarded by a mechanism that the ICS does not declare",
		outcome->observed.text);
}

/* Doc 9303-10, 3.6.6 demands the odd instruction only for the far end of a large file. */
static void note_refused_odd_read(const struct pass_context *pass, const struct step *step,
				  struct step_outcome *outcome)
{
	const struct file_access *access = step->arguments;

	if (outcome->verdict == VERDICT_PASS && access->odd && step->expectation.any_refusal &&
	    step_allows_success(step) && pass->terminal->response.data.size == 0)
		outcome->remark = label_format("step %u is refused, so it shows nothing about "
					       "answers to the odd instruction",
					       step->number);
}

static void receive(struct pass_context *pass, const struct step *step,
		    struct step_outcome *outcome)
{
	note_absent_file(pass, step, outcome);
	note_unknown_guard(pass, step, outcome);
	note_refused_odd_read(pass, step, outcome);
}

static bool parse_skip(const xmlNode *element, struct step *step, struct error *error)
{
	return read_file_name(element, xml_attribute(element, "file"), step, error);
}

/* It spares a control the commands that would show once more that a file exists. */
static void skip_if_read(struct pass_context *pass, const struct step *step)
{
	const struct sample *sample = pass->sample;
	enum lds_file file = step->inputs.file;

	pass->skips_rest = sample->reading[file].succeeded && sample->files[file].size > 0;
	pass_record(
		pass, pass->skips_rest ? VERDICT_PASS : VERDICT_NOT_RUN,
		label_format("look for %s among the files of this run", lds_file_info(file)->name)
			.text,
		"nothing", pass->skips_rest ? "it has been read" : "it has not been read yet");
}

const struct step_type files_steps[] = {
	{ .name = "select",
	  .attributes = STEP_ATTRIBUTES({ "file", .type = "xs:token", .is_required = true },
					{ "may-be-guarded", .type = "xs:boolean" }),
	  .effect = CHIP_EFFECT_SESSION,
	  .parse = parse_select,
	  .build = build_select,
	  .receive = receive },
	{ .name = "read-binary",
	  .attributes = STEP_ATTRIBUTES(
		  { "sfi", .type = "xs:token" }, { "fid", .type = "xs:token" },
		  { "odd", .type = "xs:boolean" }, { "offset", .type = "xs:unsignedShort" },
		  { "le", .type = "xs:unsignedShort", .is_required = true },
		  { "may-be-guarded", .type = "xs:boolean" }),
	  .effect = CHIP_EFFECT_SESSION,
	  .parse = parse_read_binary,
	  .build = build_read_binary,
	  .receive = receive },
	{ .name = "skip-if-read",
	  .attributes = STEP_ATTRIBUTES({ "file", .type = "xs:token", .is_required = true }),
	  .effect = CHIP_EFFECT_NONE,
	  .parse = parse_skip,
	  .run = skip_if_read },
	{ 0 },
};
