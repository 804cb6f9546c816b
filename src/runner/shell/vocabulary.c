#include "runner/shell/vocabulary.h"

#include <string.h>

#include "base/json.h"
#include "base/memory.h"
#include "base/suggestion.h"
#include "certset/certset.h"
#include "runner/apps/application.h"
#include "runner/shell/commands.h"

enum {
	HELP_WIDTH = 78
};

static const struct step_type *type_named(const char *name)
{
	const struct step_type *type = step_type_find(name, false);

	return type ? type : step_type_find(name, true);
}

static void say_command(struct transcript *transcript, const struct shell_command *command)
{
	transcript_say(transcript, TEXT_RESULT, "%-25s%s",
		       label_format("%s %s", command->name, command->operands).text, command->help);
}

static void say_overview(struct transcript *transcript)
{
	static const struct shell_command others[] = {
		{ "reset", "", "a power cycle", NULL },
		{ "00 B0 81 00 00", "", "an APDU in hex, protected once a session is open", NULL },
		{ "STEP", "NAME=VALUE...", "a step of the suites; or paste its XML element", NULL },
	};
	struct label line = { "Steps:" };

	for (const struct shell_command *each = own_commands; each->name; each++)
		say_command(transcript, each);
	for (size_t i = 0; i < COUNT_OF(others); i++)
		say_command(transcript, &others[i]);
	for (size_t i = 0; step_type_at(i); i++) {
		const char *name = step_type_at(i)->name;

		if (type_named(name) != step_type_at(i))
			continue;
		if (strlen(line.text) + strlen(name) >= HELP_WIDTH) {
			transcript_say(transcript, TEXT_RESULT, "%s", line.text);
			line = label_format("%*s", (int)strlen("Steps:"), "");
		}
		line = label_format("%s %s", line.text, name);
	}
	transcript_say(transcript, TEXT_RESULT, "%s", line.text);
}

/* The others, such as "Byte", say it themselves. */
static const char *type_words(const char *type)
{
	static const char *const words[][2] = { { "xs:token", "a word" },
						{ "xs:boolean", "true or false" },
						{ "xs:hexBinary", "bytes in hex" },
						{ "xs:unsignedByte", "a number up to 255" },
						{ "xs:unsignedShort", "a number up to 65535" } };

	for (size_t i = 0; i < COUNT_OF(words); i++) {
		if (text_equal(type, words[i][0]))
			return words[i][1];
	}
	return type;
}

static void say_type(struct transcript *transcript, const struct step_type *type)
{
	transcript_say(transcript, TEXT_RESULT, "%s%s", type->name,
		       type->effect >= CHIP_EFFECT_COUNTER ? " (may need --irreversible)" : "");
	for (const struct step_attribute *each = type->attributes; each && each->name; each++)
		transcript_say(transcript, TEXT_RESULT, "  %-16s%s%s%s", each->name,
			       each->choices ? "one of: " : "",
			       each->choices ? each->choices : type_words(each->type),
			       each->is_required ? " (required)" : "");
	if (type->build)
		transcript_say(
			transcript, TEXT_RESULT,
			"  Like any command, it takes expect=STATUS, and edits such as: edit at=sm "
			"counter=+1");
}

bool vocabulary_refuse(const char *word, struct error *error)
{
	struct suggestion suggestion = { .typed = word };

	for (const struct shell_command *each = own_commands; each->name; each++) {
		if (!type_named(each->name))
			suggestion_consider(&suggestion, each->name);
	}
	for (size_t i = 0; step_type_at(i); i++) {
		if (type_named(step_type_at(i)->name) == step_type_at(i))
			suggestion_consider(&suggestion, step_type_at(i)->name);
	}
	error_set(error, "there is no command or step \"%.40s\" here; 'help' lists them", word);
	return suggestion_append(&suggestion, error);
}

bool vocabulary_help(struct transcript *transcript, const char *topic, struct error *error)
{
	const struct shell_command *command = own_commands;

	while (command->name && !text_equal(command->name, topic))
		command++;
	if (!*topic)
		say_overview(transcript);
	if (command->name)
		say_command(transcript, command);
	if (type_named(topic))
		say_type(transcript, type_named(topic));
	return !*topic || command->name || type_named(topic) || vocabulary_refuse(topic, error);
}

static void add_choices(const char *choices, json_t *words)
{
	struct label word;

	while (text_next_word(&choices, &word))
		json_append(words, json_text(word.text));
}

static void add_names(json_t *words)
{
	for (const struct shell_command *each = own_commands; each->name; each++) {
		if (!type_named(each->name))
			json_append(words, json_text(each->name));
	}
	for (size_t i = 0; step_type_at(i); i++) {
		if (type_named(step_type_at(i)->name) == step_type_at(i))
			json_append(words, json_text(step_type_at(i)->name));
	}
}

static void add_files(json_t *words)
{
	for (enum lds_file file = 0; file < FILE_COUNT; file++)
		json_append(words, json_text(lds_file_info(file)->name));
}

/* The table does not say whether a word names a file, a certificate or a key, so all are offered.
 */
static void add_values(const struct certset *set, const struct step_attribute *attribute,
		       json_t *words)
{
	bool is_token = text_equal(attribute->type, "xs:token");

	if (attribute->choices)
		add_choices(attribute->choices, words);
	if (text_equal(attribute->type, "xs:boolean"))
		add_choices("true false", words);
	if (is_token)
		add_files(words);
	if (!set || !(is_token || text_equal(attribute->type, "Id")))
		return;
	for (size_t i = 0; i < set->recipes.count; i++)
		json_append(words, json_text(set->certificates[i].recipe->id));
	for (size_t i = 0; i < set->recipes.key_count; i++)
		json_append(words, json_text(set->keys[i].recipe->id));
}

static void add_attributes(const struct certset *set, const struct step_type *type,
			   const char *before, json_t *words)
{
	const char *last = strrchr(before, ' ') ? strrchr(before, ' ') + 1 : before;

	for (const struct step_attribute *each = type->attributes; each && each->name; each++) {
		const struct label start = label_format("%s=", each->name);

		if (!*last)
			json_append(words, json_text(start.text));
		else if (text_equal(last, start.text))
			add_values(set, each, words);
	}
	if (!*last && type->build)
		add_choices("expect= edit", words);
}

void vocabulary_complete(const struct shell *shell, const char *before, json_t *words)
{
	bool is_passport = shell->sample->driver->has_lds_files;
	const char *rest = before;
	struct label name = { "" };

	text_next_word(&rest, &name);
	if (text_equal(name.text, "plain") && !text_next_word(&rest, &name))
		name = (struct label){ "" };
	if (!*name.text || text_equal(name.text, "help"))
		add_names(words);
	else if (text_equal(name.text, "read"))
		add_files(words);
	else if (text_equal(name.text, "open"))
		add_choices(is_passport ? "BAC PACE" : "CAN PIN", words);
	else if (type_named(name.text))
		add_attributes(shell->sample->set, type_named(name.text), before, words);
}
