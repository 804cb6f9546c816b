#include "cli/run/subject.h"

#include "chip/faults/fault.h"
#include "link/deadline.h"
#include "link/pcsc.h"
#include "link/tcp.h"

const struct cli_option option_ledger = {
	.name = "ledger", .value = "DIR", .help = "where the samples' ledgers are, or this sample's"
};
const struct cli_option option_reset_pause = {
	.name = "reset-pause",
	.value = "MS",
	.help = "leave the card without power this long at each reset"
};
const struct cli_option option_answer_time = {
	.name = "answer-time",
	.value = "SECONDS",
	.help = "how long the card may take over one command; 120 by default"
};

static bool read_answer_time(const struct arguments *arguments, unsigned *seconds,
			     struct error *error)
{
	const unsigned longest = 86400;
	const char *text = option_value(arguments, &option_answer_time);

	*seconds = DEFAULT_ANSWER_SECONDS;
	return !text || (text_parse_number(text, longest, seconds) && *seconds > 0) ||
	       error_set(error, "--answer-time %s: give 1 to %u seconds", text, longest);
}

bool subject_read_pause(const struct arguments *arguments, struct subject_choice *choice,
			struct error *error)
{
	const unsigned longest = 10000;
	const char *text = option_value(arguments, &option_reset_pause);

	if (text && !text_parse_number(text, longest, &choice->pause_ms))
		return error_set(error, "--reset-pause %s: give 0 to %u milliseconds", text,
				 longest);
	return read_answer_time(arguments, &choice->answer_seconds, error);
}

bool subject_check(const struct subject_choice *choice, struct error *error)
{
	struct tcp_address address;

	if ((choice->reader != NULL) + (choice->chip != NULL) + choice->simulates != 1)
		return error_set(
			error,
			"give exactly one of --reader NAME|INDEX, --chip DIR and --simulate");
	if (choice->reader && tcp_is_named(choice->reader) &&
	    !tcp_parse(choice->reader, &address, error))
		return false;
	return !choice->reader || !choice->fault ||
	       error_set(error, "--fault is for a simulated chip; behind a reader, give it to "
				"'emrtdtest chip serve'");
}

void subject_default(struct subject_choice *choice)
{
	if (!choice->reader && !choice->chip && !choice->simulates && !choice->fault)
		choice->reader = "";
}

bool subject_may_recall(const char *reader, struct error *error)
{
	struct tcp_address address;

	if (!reader || !tcp_is_named(reader))
		return true;
	if (!tcp_parse(reader, &address, error))
		return false;
	return tcp_is_loopback(&address) ||
	       error_set(error,
			 "the run used an emulator on another machine; to connect to it "
			 "again, give --reader %s",
			 reader);
}

bool subject_choose(const struct arguments *arguments, struct subject_choice *choice,
		    struct error *error)
{
	*choice = (struct subject_choice){
		.reader = option_value(arguments, &option_reader),
		.chip = option_value(arguments, &option_chip),
		.simulates = option_value(arguments, &option_simulate) != NULL,
	};
	if (!cli_fault(arguments, &choice->fault, error))
		return false;
	subject_default(choice);
	if (!choice->simulates && (choice->reader != NULL) == (choice->chip != NULL))
		return error_set(error, "give exactly one of --reader NAME|INDEX and --chip DIR");
	if (choice->simulates && !option_value(arguments, &option_ics))
		return error_set(error, "--simulate makes its chip from an ICS; give --ics FILE");
	return subject_read_pause(arguments, choice, error) && subject_check(choice, error);
}

const char *subject_fault_name(const struct subject_choice *choice)
{
	return choice->fault ? choice->fault->name : NULL;
}

static enum exit_status connect_emulator(const struct subject_choice *choice,
					 struct transport *transport, struct error *error)
{
	if (!tcp_open(choice->reader, choice->pause_ms, transport, error))
		return EXIT_INCONCLUSIVE;
	*transport = deadline_transport(*transport, choice->answer_seconds);
	return EXIT_CLEAN;
}

static enum exit_status connect_reader(const struct subject_choice *choice,
				       struct transport *transport, struct error *error)
{
	static const enum exit_status statuses[] = {
		[PCSC_CONNECTED] = EXIT_CLEAN,
		[PCSC_NO_SUCH_READER] = EXIT_WRONG_CALL,
		[PCSC_FAILED] = EXIT_INCONCLUSIVE,
	};

	enum pcsc_status status = pcsc_connect(choice->reader, choice->pause_ms,
					       choice->answer_seconds, transport, error);

	if (status == PCSC_CONNECTED || *choice->reader)
		return statuses[status];
	error_set(error, "give exactly one of --reader and --chip, or put one card on a reader: %s",
		  error->text);
	return EXIT_WRONG_CALL;
}

enum exit_status subject_connect(const struct subject_choice *choice, const struct ics *ics,
				 const struct certset *set, struct transport *transport,
				 struct error *error)
{
	if (choice->reader && tcp_is_named(choice->reader))
		return connect_emulator(choice, transport, error);
	if (choice->reader)
		return connect_reader(choice, transport, error);
	struct chip *chip =
		choice->chip ? chip_open(choice->chip, error) : chip_personalise(ics, set, error);
	if (!chip)
		return EXIT_WRONG_CALL;
	chip_set_fault(chip, choice->fault);
	*transport = chip_transport(chip);
	return EXIT_CLEAN;
}
