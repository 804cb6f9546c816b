#include "formats/iso7816/edit.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/tlv.h"

/* A command that is being edited. Its data is in `data`, and not in `apdu`. */
struct draft_command {
	struct apdu apdu;
	struct buffer data;
};

void edit_list_add(struct edit_list *list, struct apdu_edit edit)
{
	list->each = memory_grow(list->each, list->count, sizeof(edit));
	list->each[list->count++] = edit;
}

void edit_list_free(struct edit_list *list)
{
	for (size_t i = 0; i < list->count; i++)
		buffer_free(&list->each[i].bytes);
	free(list->each);
	*list = (struct edit_list){ 0 };
}

/* The last of its kind, or NULL. */
static const struct apdu_edit *find_edit(const struct edit_list *edits, enum apdu_edit_kind kind)
{
	for (size_t i = edits->count; i > 0; i--) {
		if (edits->each[i - 1].kind == kind)
			return &edits->each[i - 1];
	}
	return NULL;
}

static bool edit_length(const struct apdu_edit *edit, size_t *length, struct error *error)
{
	long edited = edit->number + (edit->is_relative ? (long)*length : 0);

	if (edited < 0 || edited > EXTENDED_LC_MAX)
		return error_set(error, "the length %ld cannot be sent", edited);
	*length = (size_t)edited;
	return true;
}

static bool edit_value(const struct apdu_edit *edit, struct buffer *value, struct error *error)
{
	size_t needed = edit->kind == EDIT_CUT ? (size_t)edit->number : 1;

	if (edit->kind == EDIT_VALUE)
		buffer_set(value, buffer_view(&edit->bytes));
	else if (edit->kind == EDIT_PREPEND)
		buffer_insert(value, 0, buffer_view(&edit->bytes));
	else if (edit->kind == EDIT_APPEND)
		buffer_put(value, buffer_view(&edit->bytes));
	else if (value->size < needed)
		return error_set(error, "there are only %zu bytes to change", value->size);
	else if (edit->kind == EDIT_CUT)
		buffer_truncate(value, value->size - needed);
	else
		value->at[edit->kind == EDIT_FIRST_BYTE ? 0 : value->size - 1]++;
	return true;
}

/* Appends what takes the place of the object. */
static bool edit_object(const struct apdu_edit *edit, struct tlv object, struct buffer *out,
			struct error *error)
{
	struct buffer value = { 0 };
	size_t length = object.value.size;
	bool ok = true;

	switch (edit->kind) {
	case EDIT_REMOVE:
		break;
	case EDIT_UNWRAP:
		buffer_put(out, object.value);
		break;
	case EDIT_DUPLICATE:
		buffer_put(out, object.whole);
		buffer_put(out, object.whole);
		break;
	case EDIT_TAG:
		buffer_put(out, buffer_view(&edit->bytes));
		buffer_put(out, view_after(object.whole, tlv_tag_size(object.tag)));
		break;
	case EDIT_LENGTH:
		ok = edit_length(edit, &length, error);
		tlv_put_header(out, object.tag, length);
		buffer_put(out, object.value);
		break;
	default:
		buffer_put(&value, object.value);
		ok = edit_value(edit, &value, error);
		tlv_put(out, object.tag, buffer_view(&value));
	}
	buffer_free(&value);
	return ok;
}

/* An object on an edit's path, between its neighbours. */
struct located {
	struct view before;
	struct tlv object;
	struct view after;
};

static bool locate(struct view list, uint32_t tag, struct located *found)
{
	found->after = list;
	while (tlv_next(&found->after, &found->object)) {
		if (found->object.tag == tag) {
			found->before = view_head(list, list.size - found->after.size -
								found->object.whole.size);
			return true;
		}
	}
	return false;
}

/* The objects around the edited one get the lengths that are right for it. */
static bool edit_path(const struct apdu_edit *edit, struct buffer *data, struct error *error)
{
	struct located path[EDIT_PATH_LIMIT];
	struct view list = buffer_view(data);
	struct buffer edited = { 0 };

	for (size_t i = 0; i < edit->depth; i++) {
		if (!locate(list, edit->path[i], &path[i]))
			return error_set(error, "the command has no object %02X", edit->path[i]);
		list = path[i].object.value;
	}
	bool ok = edit_object(edit, path[edit->depth - 1].object, &edited, error);
	for (size_t i = edit->depth; i > 0; i--) {
		if (i < edit->depth)
			tlv_wrap(&edited, 0, edit->path[i - 1]);
		buffer_insert(&edited, 0, path[i - 1].before);
		buffer_put(&edited, path[i - 1].after);
	}
	buffer_free(data);
	*data = edited;
	return ok;
}

static bool apply(const struct apdu_edit *edit, struct draft_command *draft, struct error *error)
{
	struct apdu *apdu = &draft->apdu;
	uint8_t byte = (uint8_t)edit->number;

	switch (edit->kind) {
	case EDIT_CLA:
		apdu->cla = byte;
		return true;
	case EDIT_INS:
		apdu->ins = byte;
		return true;
	case EDIT_P1:
		apdu->p1p2 = (uint16_t)(byte << 8 | (apdu->p1p2 & 0xFF));
		return true;
	case EDIT_P2:
		apdu->p1p2 = (uint16_t)((apdu->p1p2 & 0xFF00) | byte);
		return true;
	case EDIT_LE:
		apdu->le = (size_t)edit->number;
		return true;
	case EDIT_EXTENDED:
		apdu->extended = true;
		return true;
	case EDIT_LC:
	case EDIT_COUNTER:
	case EDIT_PADDING:
		return true; /* they take effect where those are written */
	default:
		return edit->depth > 0 ? edit_path(edit, &draft->data, error)
				       : edit_value(edit, &draft->data, error);
	}
}

static bool apply_stage(const struct edit_list *edits, enum edit_stage stage,
			struct draft_command *draft, struct error *error)
{
	/* Secure messaging adds to the data after the first stage. */
	static const size_t limits[EDIT_STAGE_COUNT] = { SM_DATA_MAX, EXTENDED_LC_MAX,
							 EXTENDED_LC_MAX };

	for (size_t i = 0; i < edits->count; i++) {
		if (edits->each[i].stage == stage && !apply(&edits->each[i], draft, error))
			return error_locate(error, "an edit cannot be made");
	}
	draft->apdu.data = buffer_view(&draft->data);
	return draft->data.size <= limits[stage] ||
	       error_set(error, "the command has more than %zu bytes of data", limits[stage]);
}

/* On a copy of the channel, whose counter may be put out of step. */
static bool protect(const struct sm_channel *session, const struct edit_list *edits,
		    struct draft_command *draft, struct error *error)
{
	const struct apdu_edit *counter = find_edit(edits, EDIT_COUNTER);
	const struct apdu_edit *padding = find_edit(edits, EDIT_PADDING);
	struct buffer objects = { 0 };

	if (padding && draft->data.size == 0)
		return error_set(error, "an edit cannot be made: the command has no data to pad");
	struct sm_channel channel = *session;
	sm_move_counter(&channel, 1 + (counter ? counter->number : 0));
	draft->apdu = sm_encrypt_command(&channel, &draft->apdu,
					 padding ? (uint8_t)padding->number : SM_PADDING, &objects);
	buffer_free(&draft->data);
	draft->data = objects;
	bool ok = apply_stage(edits, EDIT_AT_SM, draft, error);
	if (ok)
		sm_authenticate_command(&channel, &draft->apdu, &draft->data);
	sm_close(&channel);
	return ok;
}

static bool encode(const struct edit_list *edits, struct apdu apdu, struct edited_command *command,
		   struct error *error)
{
	const struct apdu_edit *edit = find_edit(edits, EDIT_LC);
	size_t lc = apdu.data.size;

	if (edit && !edit_length(edit, &lc, error))
		return error_locate(error, "an edit cannot be made");
	apdu.extended |= lc > SHORT_LC_MAX;
	command->cla = apdu.cla;
	command->ins = apdu.ins;
	command->is_extended = apdu_is_extended(&apdu);
	if (edit)
		apdu_encode_with_lc(&apdu, lc, &command->wire);
	else
		apdu_encode(&apdu, &command->wire);
	return true;
}

static bool check_unprotected(const struct edit_list *edits, struct error *error)
{
	for (size_t i = 0; i < edits->count; i++) {
		if (edits->each[i].stage == EDIT_AT_SM)
			return error_set(error,
					 "an edit is at \"sm\", but the command is not protected");
	}
	return true;
}

bool edit_command(const struct apdu *apdu, const struct edit_list *edits,
		  struct sm_channel *channel, struct edited_command *command, struct error *error)
{
	struct draft_command draft = { .apdu = *apdu };

	buffer_put(&draft.data, apdu->data);
	bool ok = apply_stage(edits, EDIT_AT_PLAIN, &draft, error);
	if (ok && channel)
		apdu_encode(&draft.apdu, &command->plain);
	ok = ok &&
	     (channel ? protect(channel, edits, &draft, error) : check_unprotected(edits, error)) &&
	     apply_stage(edits, EDIT_AT_WIRE, &draft, error) &&
	     encode(edits, draft.apdu, command, error);
	if (ok && channel)
		sm_move_counter(channel, 1);
	buffer_free(&draft.data);
	return ok;
}

void edited_command_free(struct edited_command *command)
{
	buffer_free(&command->plain);
	buffer_free(&command->wire);
}
