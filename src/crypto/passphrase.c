#include "crypto/passphrase.h"

#include <openssl/evp.h>
#include <stdlib.h>

#include "base/encoding.h"
#include "base/file.h"
#include "base/memory.h"
#include "base/system/stream.h"
#include "base/text.h"

enum {
	TYPED_LIMIT = 1024,
	FILE_LIMIT = 4096
};

void passphrases_add(struct passphrases *list, const char *text)
{
	list->each = memory_grow(list->each, list->count, sizeof(*list->each));
	struct buffer *added = &list->each[list->count++];
	buffer_put(added, view_of_text(text));
	buffer_put_byte(added, 0);
}

/* Whichever editor wrote it. Only the first line may be empty. */
static bool add_lines(struct passphrases *list, const char *path, struct error *error)
{
	struct buffer file = { 0 };
	struct buffer text = { 0 };
	bool ok = file_read(path, FILE_LIMIT, &file, error);

	encoding_to_utf8(buffer_view(&file), &text);
	buffer_put_byte(&text, 0);
	for (char *rest = (char *)text.at; ok && rest;) {
		const char *line = text_cut(&rest, "\r\n");

		if (*line || line == (const char *)text.at)
			passphrases_add(list, line);
	}
	buffer_free(&text);
	buffer_free(&file);
	return ok || error_locate(error, "EMRTD_PASSPHRASE_FILE");
}

bool passphrases_from_environment(struct passphrases *list, struct error *error)
{
	const char *path = getenv("EMRTD_PASSPHRASE_FILE");
	const char *text = getenv("EMRTD_PASSPHRASE");

	if (path && *path)
		return add_lines(list, path, error);
	if (text)
		passphrases_add(list, text);
	return true;
}

bool passphrases_ask(struct passphrases *list, const char *prompt)
{
	char typed[TYPED_LIMIT] = "";
	bool ok = stream_can_ask_user() &&
		  EVP_read_pw_string(typed, sizeof(typed) - 1, prompt, 0) == 0 && *typed;

	if (ok)
		passphrases_add(list, typed);
	memory_wipe(typed, sizeof(typed));
	return ok;
}

const char *passphrases_at(const struct passphrases *list, size_t index)
{
	return (const char *)list->each[index].at;
}

void passphrases_free(struct passphrases *list)
{
	for (size_t i = 0; i < list->count; i++)
		buffer_free(&list->each[i]);
	free(list->each);
	*list = (struct passphrases){ 0 };
}
