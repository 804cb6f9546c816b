#include "runner/suite/edit_reader.h"

#include <stdlib.h>

#include "base/memory.h"
#include "runner/steps/step_type.h"

enum value_form {
	FORM_WORD,
	FORM_BYTE,
	FORM_BYTES,
	FORM_NUMBER, /* with a sign it is relative */
};

enum target {
	TARGET_COMMAND,
	TARGET_DATA, /* or an object's value */
	TARGET_OBJECT,
};

enum {
	AT_PLAIN = 1 << EDIT_AT_PLAIN,
	AT_SM = 1 << EDIT_AT_SM,
	AT_WIRE = 1 << EDIT_AT_WIRE,
	ANYWHERE = AT_PLAIN | AT_SM | AT_WIRE,
};

/* In the order in which those of one element are made: an object keeps its tag to the last. */
static const struct change {
	const char *attribute;
	const char *word; /* its value, for FORM_WORD */
	enum apdu_edit_kind kind;
	enum value_form form;
	enum target target;
	unsigned stages;
	const char *words; /* the value follows them */
} changes[] = {
	{ "cla", NULL, EDIT_CLA, FORM_BYTE, TARGET_COMMAND, ANYWHERE, "class" },
	{ "ins", NULL, EDIT_INS, FORM_BYTE, TARGET_COMMAND, ANYWHERE, "INS" },
	{ "p1", NULL, EDIT_P1, FORM_BYTE, TARGET_COMMAND, ANYWHERE, "P1" },
	{ "p2", NULL, EDIT_P2, FORM_BYTE, TARGET_COMMAND, ANYWHERE, "P2" },
	{ "le", NULL, EDIT_LE, FORM_NUMBER, TARGET_COMMAND, AT_PLAIN | AT_WIRE, "Le" },
	{ "lc", NULL, EDIT_LC, FORM_NUMBER, TARGET_COMMAND, AT_WIRE, "Lc" },
	{ "fields", "extended", EDIT_EXTENDED, FORM_WORD, TARGET_COMMAND, ANYWHERE,
	  "extended length" },
	{ "counter", NULL, EDIT_COUNTER, FORM_NUMBER, TARGET_COMMAND, AT_SM, "counter" },
	{ "padding", NULL, EDIT_PADDING, FORM_BYTE, TARGET_COMMAND, AT_SM,
	  "padding that starts with" },
	{ "value", NULL, EDIT_VALUE, FORM_BYTES, TARGET_DATA, ANYWHERE, "replaced" },
	{ "cut", NULL, EDIT_CUT, FORM_NUMBER, TARGET_DATA, ANYWHERE, "shorter by" },
	{ "prepend", NULL, EDIT_PREPEND, FORM_BYTES, TARGET_DATA, ANYWHERE, "with bytes in front" },
	{ "append", NULL, EDIT_APPEND, FORM_BYTES, TARGET_DATA, ANYWHERE, "with more bytes" },
	{ "change", "first-byte", EDIT_FIRST_BYTE, FORM_WORD, TARGET_DATA, ANYWHERE,
	  "with its first byte changed" },
	{ "change", "last-byte", EDIT_LAST_BYTE, FORM_WORD, TARGET_DATA, ANYWHERE,
	  "with its last byte changed" },
	{ "change", "duplicate", EDIT_DUPLICATE, FORM_WORD, TARGET_OBJECT, ANYWHERE, "twice" },
	{ "change", "remove", EDIT_REMOVE, FORM_WORD, TARGET_OBJECT, ANYWHERE, "left out" },
	{ "change", "unwrap", EDIT_UNWRAP, FORM_WORD, TARGET_OBJECT, ANYWHERE,
	  "replaced by its content" },
	{ "length", NULL, EDIT_LENGTH, FORM_NUMBER, TARGET_OBJECT, ANYWHERE, "with the length" },
	{ "tag", NULL, EDIT_TAG, FORM_BYTES, TARGET_OBJECT, ANYWHERE, "under the tag" },
};

static const char *const stage_names[EDIT_STAGE_COUNT] = { "plain", "sm", "wire" };

/* The schema has limited its depth. */
static void read_path(const char *path, struct apdu_edit *edit)
{
	while (path && edit->depth < EDIT_PATH_LIMIT) {
		char *end = NULL;

		edit->path[edit->depth++] = (uint32_t)strtoul(path, &end, 16);
		path = *end == '/' ? end + 1 : NULL;
	}
}

/* Data may be a password, so its bytes stay out of reports. */
static struct label describe(const struct change *change, const xmlNode *element,
			     enum edit_stage stage)
{
	static const char *const stages[EDIT_STAGE_COUNT] = { "", " under the MAC",
							      " on the wire" };
	const char *object = xml_attribute(element, "object");
	bool shows_value = change->form != FORM_WORD &&
			   (change->form != FORM_BYTES || change->kind == EDIT_TAG);
	struct label subject = { "" };

	if (change->target != TARGET_COMMAND)
		subject = object ? label_format("object %s ", object) : label_format("data ");
	return label_format(", %s%s%s%s%s", subject.text, change->words, shows_value ? " " : "",
			    shows_value ? xml_attribute(element, change->attribute) : "",
			    change->stages == AT_SM ? "" : stages[stage]);
}

static bool check_change(const struct change *change, const xmlNode *element,
			 const struct apdu_edit *edit, const struct step *step, struct error *error)
{
	if (!(change->stages & 1U << edit->stage))
		return xml_error(error, element, "%s cannot be changed at=\"%s\"; use at=\"%s\"",
				 change->attribute, stage_names[edit->stage],
				 stage_names[change->stages == AT_SM ? EDIT_AT_SM : EDIT_AT_WIRE]);
	if (change->target == TARGET_OBJECT && edit->depth == 0)
		return xml_error(error, element,
				 "name the object to change, such as object=\"7C/81\"");
	if (change->target == TARGET_COMMAND && edit->depth > 0)
		return xml_error(error, element,
				 "%s is no part of an object; give it an <edit> of its own",
				 change->attribute);
	/* Reports know a PIN by its instruction, and the ledger knows a change by it. */
	return change->kind != EDIT_INS ||
	       (!step->type->send && step->type->effect != CHIP_EFFECT_UNKNOWN) ||
	       xml_error(error, element,
			 "the instruction of <%s> cannot be changed; write it into the bytes of an "
			 "<apdu>",
			 step->type->name);
}

static void read_value(const struct change *change, const char *value, struct apdu_edit *edit)
{
	if (change->form == FORM_BYTES)
		text_parse_hex(value, &edit->bytes);
	else if (change->form != FORM_WORD)
		edit->number = (int)strtol(value, NULL, change->form == FORM_BYTE ? 16 : 10);
	edit->is_relative = *value == '+' || *value == '-';
}

static bool read_edit(const xmlNode *element, struct step *step, struct error *error)
{
	struct apdu_edit place = { .stage = (enum edit_stage)xml_choice(element, "at", stage_names,
									EDIT_STAGE_COUNT) };
	size_t before = step->edits.count;
	size_t of_object = 0;

	if (place.stage == EDIT_AT_SM && step->plain)
		return xml_error(error, element,
				 "a command with send=\"plain\" has nothing at=\"sm\"");
	step->is_edited = true;
	read_path(xml_attribute(element, "object"), &place);
	for (const struct change *change = changes; change < changes + COUNT_OF(changes);
	     change++) {
		const char *value = xml_attribute(element, change->attribute);
		struct apdu_edit edit = place;

		if (!value || (change->word && !text_equal(value, change->word)))
			continue;
		if (!check_change(change, element, &edit, step, error))
			return false;
		of_object += change->target == TARGET_OBJECT;
		if (of_object > 1)
			return xml_error(
				error, element,
				"change the object's %s in an <edit> of its own, before this one",
				change->attribute);
		edit.kind = change->kind;
		read_value(change, value, &edit);
		step_add_edit(step, edit, describe(change, element, edit.stage).text);
	}
	return step->edits.count > before || xml_error(error, element, "this edit changes nothing");
}

bool edits_read(const xmlNode *command, struct step *step, struct error *error)
{
	int cla = (int)xml_hex_number(command, "class", 0);

	if (xml_attribute(command, "class"))
		step_add_edit(step, (struct apdu_edit){ .kind = EDIT_CLA, .number = cla },
			      label_format(", class %02X", (unsigned)cla).text);
	for (const xmlNode *node = xml_child(command, "edit"); node;
	     node = xml_next(node, "edit")) {
		if (!read_edit(node, step, error))
			return false;
	}
	return true;
}
