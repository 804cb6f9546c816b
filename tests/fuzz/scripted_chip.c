#include "scripted_chip.h"

#include "fuzz.h"

static void edit(enum alteration alteration, struct view bytes, struct buffer *data,
		 uint16_t *status)
{
	struct buffer old = *data;
	struct view kept = buffer_view(&old);
	struct view given = NO_BYTES;

	*data = (struct buffer){ 0 };
	if (alteration == ALTER_PLAIN || alteration == ALTER_STATUS) {
		apdu_split_response(bytes, &given, status);
		buffer_put(data, alteration == ALTER_PLAIN ? given : kept);
	} else {
		size_t offset = fuzz_take_number(&bytes, 1);

		buffer_put(data, view_head(kept, offset));
		if (alteration != ALTER_CUT) {
			buffer_put(data, bytes);
			buffer_put(data, view_after(kept, alteration == ALTER_INSERT
								  ? offset
								  : offset + bytes.size));
		}
	}
	buffer_truncate(data, SM_DATA_MAX);
	buffer_free(&old);
}

/* `channel` is the chip's from before the command. */
static void rewrite(struct sm_channel channel, struct view command, enum alteration alteration,
		    struct view bytes, struct buffer *response)
{
	struct buffer data = { 0 };
	struct view field = NO_BYTES;
	struct apdu wrapped = { 0 };
	struct apdu plain;
	uint16_t status = 0;
	bool is_protected = channel.open && apdu_decode(command, &wrapped) &&
			    sm_unwrap_command(&channel, &wrapped, &plain, &data) == SM_SOUND;
	struct sm_channel reading = channel;

	apdu_split_response(buffer_view(response), &field, &status);
	buffer_set(&data, field);
	if (is_protected)
		sm_unwrap_response(&reading, wrapped.ins, field, &data, &status);
	edit(alteration, bytes, &data, &status);
	if (is_protected)
		sm_wrap_response(&channel, wrapped.ins, buffer_view(&data), status, response);
	else
		buffer_set(response, buffer_view(&data));
	buffer_put_number(response, status, 2);
	buffer_free(&data);
}

static void replace_file(struct scripted_chip *scripted, struct view bytes)
{
	enum lds_file file = (enum lds_file)(fuzz_take_number(&bytes, 1) % FILE_COUNT);
	struct buffer *content = chip_lds_content(scripted->chip, file);

	if (!content)
		return;
	if (!scripted->is_replaced[file])
		buffer_set(&scripted->true_files[file], buffer_view(content));
	scripted->is_replaced[file] = true;
	buffer_set(content, bytes);
}

/* ALTER_COUNT if this response is left alone. */
static enum alteration next_alteration(struct scripted_chip *scripted, struct view *bytes)
{
	struct view rest = scripted->script;

	if (rest.size == 0 || scripted->left_alone++ < fuzz_take_number(&rest, 1))
		return ALTER_COUNT;
	size_t alteration = fuzz_take_number(&rest, 1);
	*bytes = fuzz_take_bytes(&rest);
	if (!(alteration & ALTER_FOR_EVER)) {
		scripted->script = rest;
		scripted->left_alone = 0;
	}
	return (enum alteration)(alteration % ALTER_COUNT);
}

static enum transport_result exchange(void *self, struct view command, struct buffer *response,
				      struct error *error)
{
	struct scripted_chip *scripted = self;
	struct sm_channel channel = scripted->chip->session.channel;
	struct view bytes = NO_BYTES;
	enum alteration alteration = next_alteration(scripted, &bytes);

	if (alteration == ALTER_FAIL) {
		error_set(error, "the reader failed");
		return bytes.size > 0 ? TRANSPORT_LOST : TRANSPORT_FAILED;
	}
	if (alteration == ALTER_FILE)
		replace_file(scripted, bytes);
	chip_process(scripted->chip, command, response);
	if (alteration == ALTER_WIRE)
		buffer_set(response, bytes);
	else if (alteration < ALTER_FILE)
		rewrite(channel, command, alteration, bytes, response);
	return TRANSPORT_OK;
}

static enum transport_result power_cycle(void *self, struct buffer *atr, struct error *error)
{
	struct scripted_chip *scripted = self;

	return chip_transport(scripted->chip).ops->power_cycle(scripted->chip, atr, error);
}

static void restore_files(void *self)
{
	struct scripted_chip *scripted = self;

	for (enum lds_file i = 0; i < FILE_COUNT; i++) {
		if (scripted->is_replaced[i])
			buffer_set(chip_lds_content(scripted->chip, i),
				   buffer_view(&scripted->true_files[i]));
		buffer_free(&scripted->true_files[i]);
	}
}

struct transport scripted_chip_transport(struct scripted_chip *scripted)
{
	static const struct transport_ops ops = { exchange, power_cycle, restore_files };

	return (struct transport){ &ops, scripted, "scripted chip" };
}
