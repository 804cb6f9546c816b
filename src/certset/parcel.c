#include "certset/parcel.h"

#include <stdlib.h>
#include <string.h>

#include "base/encoding.h"
#include "base/file.h"
#include "base/memory.h"
#include "base/system/file_system.h"
#include "base/tlv.h"

enum {
	FILE_LIMIT = 1 << 20,
	ENTRY_LIMIT = 10000,
	OBJECT_LIMIT = 1000,
	DEPTH_LIMIT = 32,
};

/* The reading of one file. */
struct reading {
	struct parcel *parcel;
	const char *source;
	size_t found;
	struct error problem; /* of a part that could not be used */
};

void parcel_pass_over(struct parcel *parcel, const char *source, const char *reason)
{
	parcel->passed_over = memory_grow(parcel->passed_over, parcel->passed_over_count,
					  sizeof(*parcel->passed_over));
	parcel->passed_over[parcel->passed_over_count++] =
		(struct passed_over){ text_copy(source), text_copy(reason) };
}

static bool is_overfull(const struct parcel *parcel)
{
	return parcel->count > OBJECT_LIMIT || parcel->store.count > OBJECT_LIMIT;
}

bool parcel_add_certificate(struct parcel *parcel, const char *source, struct view bytes)
{
	struct error ignored;
	struct cvc cvc;

	if (bytes.size > CVC_SIZE_LIMIT || !cvc_parse(bytes, &cvc, &ignored))
		return false;
	for (size_t i = 0; i < parcel->count; i++) {
		if (view_equal(parcel->certificates[i].cvc.content, cvc.content))
			return true;
	}
	parcel->certificates =
		memory_grow(parcel->certificates, parcel->count, sizeof(*parcel->certificates));
	struct parcel_certificate *added = &parcel->certificates[parcel->count++];
	added->source = text_copy(source);
	buffer_put(&added->file, bytes);
	return cvc_parse(buffer_view(&added->file), &added->cvc, &ignored);
}

static void read_keys(struct reading *reading, struct view encoded)
{
	struct parcel *parcel = reading->parcel;
	const size_t before = parcel->store.count;

	key_store_add(&parcel->store, encoded, reading->source, &reading->problem);
	for (size_t i = before; i < parcel->store.count; i++) {
		parcel->key_sources = memory_grow(parcel->key_sources, i, sizeof(char *));
		parcel->key_sources[i] = text_copy(reading->source);
		reading->found++;
	}
}

static bool is_padding(struct view bytes)
{
	size_t i = 0;

	while (i < bytes.size && (bytes.at[i] == 0xFF || strchr("\r\n", bytes.at[i])))
		i++;
	return i == bytes.size;
}

/* The outer length of a malformed certificate is right if another object follows, or nothing. */
static struct view take_certificate(struct view *from)
{
	struct view rest = *from;
	struct tlv object;

	if (!tlv_next(&rest, &object) || object.tag != TAG_CV_CERTIFICATE ||
	    !(is_padding(rest) || rest.at[0] == TAG_SEQUENCE ||
	      rest.at[0] == TAG_CV_CERTIFICATE >> 8))
		return cvc_take_from_chain(from);
	*from = rest;
	return object.whole;
}

static void read_binary(struct reading *reading, struct view rest)
{
	const size_t before = reading->found;
	struct tlv object;

	while (!is_padding(rest) && !is_overfull(reading->parcel)) {
		if (rest.at[0] == TAG_SEQUENCE) {
			/* Some programs write PKCS #12 with indefinite lengths. */
			if (!tlv_next(&rest, &object)) {
				read_keys(reading, rest);
				return;
			}
			read_keys(reading, object.whole);
		} else if (parcel_add_certificate(reading->parcel, reading->source,
						  take_certificate(&rest))) {
			reading->found++;
		} else if (reading->found > before) {
			error_set(&reading->problem, "its end is neither a certificate nor a key");
		}
		if (reading->found == before)
			return;
	}
}

static void read_pem(struct reading *reading, struct view text)
{
	struct buffer bytes = { 0 };
	struct pem_block block;

	while (!is_overfull(reading->parcel) && encoding_next_pem(&text, &block)) {
		buffer_truncate(&bytes, 0);
		if (block.base64.at && encoding_decode_base64(block.base64, &bytes)) {
			read_binary(reading, buffer_view(&bytes));
		} else if (encoding_find(block.base64, "ENCRYPTED").at) {
			/* The older form names its cipher in header lines, which OpenSSL reads. */
			buffer_set(&bytes, view_of_text(PEM_BEGIN));
			buffer_put(&bytes, (struct view){ block.label.at,
							  (size_t)(text.at - block.label.at) });
			buffer_put_byte(&bytes, ' ');
			buffer_put(&bytes, block.label);
			buffer_put(&bytes, view_of_text("-----\n"));
			read_keys(reading, buffer_view(&bytes));
		} else {
			error_set(&reading->problem, "a PEM block in it is damaged");
		}
	}
	buffer_free(&bytes);
}

/* Base64 cannot be joined as hex can, so each part ends with its padding or with a line. */
static void read_parts(struct reading *reading, struct view text)
{
	struct buffer bytes = { 0 };
	size_t start = 0;

	for (size_t end = 0; end < text.size && !is_overfull(reading->parcel); end++) {
		struct tlv object;

		if (text.at[end] != '\n' && end + 1 < text.size)
			continue;
		buffer_truncate(&bytes, 0);
		bool is_data =
			end - start < 4 * (size_t)CVC_SIZE_LIMIT &&
			encoding_decode_bare(view_slice(text, start, end + 1 - start), &bytes) &&
			bytes.size > 0;
		enum tlv_status status = is_data ? tlv_peek(buffer_view(&bytes), &object) : TLV_END;
		if (status == TLV_CUT_SHORT &&
		    (object.tag == TAG_CV_CERTIFICATE || object.tag == TAG_SEQUENCE))
			continue;
		if (status == TLV_OK)
			read_binary(reading, buffer_view(&bytes));
		start = end + 1;
	}
	buffer_free(&bytes);
}

static void read_content(struct reading *reading, struct buffer *file)
{
	struct buffer text = { 0 };

	encoding_to_utf8(buffer_view(file), &text);
	if (encoding_find(buffer_view(&text), PEM_BEGIN).at)
		read_pem(reading, buffer_view(&text));
	else if (encoding_unwrap(file))
		read_binary(reading, buffer_view(file));
	else
		read_parts(reading, buffer_view(&text));
	buffer_free(&text);
}

static void read_file(struct parcel *parcel, const char *path, const char *source)
{
	struct reading reading = { .parcel = parcel, .source = source };
	struct buffer file = { 0 };

	if (!file_read(path, FILE_LIMIT, &file, &reading.problem))
		buffer_truncate(&file, 0);
	if (view_starts_with(buffer_view(&file), BYTES('P', 'K', 3, 4)))
		error_set(
			&reading.problem,
			"a ZIP archive or an office document; unpack it if it holds certificates");
	else if (file.size > 0)
		read_content(&reading, &file);
	if (error_is_set(&reading.problem))
		parcel_pass_over(parcel, source, reading.problem.text);
	else if (reading.found == 0)
		parcel_pass_over(parcel, source, "no CV certificate and no RSA or EC private key");
	buffer_free(&file);
}

static bool read_folder(struct parcel *parcel, const char *path, size_t top, unsigned depth,
			struct error *error);

/* `top` is the length of what comes before a source in `path`. */
/* NOLINTNEXTLINE(misc-no-recursion): DEPTH_LIMIT bounds it */
static bool read_entry(struct parcel *parcel, const char *path, size_t top, unsigned depth,
		       struct error *error)
{
	const struct path_info info = path_info_of_link(path);
	const char *source = path + top;

	if (info.kind == PATH_FOLDER && depth < DEPTH_LIMIT)
		return read_folder(parcel, path, top, depth + 1, error);
	if (info.kind == PATH_FOLDER)
		parcel_pass_over(parcel, source,
				 label_format("below more than %d folders", DEPTH_LIMIT).text);
	else if (info.kind == PATH_LINK)
		parcel_pass_over(parcel, source, "a symbolic link, which is not followed");
	else if (info.kind != PATH_FILE)
		parcel_pass_over(parcel, source, "not a regular file");
	else if (info.size > FILE_LIMIT)
		parcel_pass_over(parcel, source, "larger than 1 MiB");
	else
		read_file(parcel, path, source);
	return !is_overfull(parcel) || error_set(error,
						 "%s: with this file there are more than %d "
						 "certificates or keys; name the folder of one set",
						 path, OBJECT_LIMIT);
}

/* NOLINTNEXTLINE(misc-no-recursion): DEPTH_LIMIT bounds it */
static bool read_folder(struct parcel *parcel, const char *path, size_t top, unsigned depth,
			struct error *error)
{
	struct folder_list list;
	bool ok = true;

	if (!folder_list_with_hidden(path, &list, error)) {
		if (depth > 0)
			parcel_pass_over(parcel, path + top, error->text);
		return depth > 0;
	}
	parcel->entry_count += list.count;
	if (parcel->entry_count > ENTRY_LIMIT)
		ok = error_set(error,
			       "%s: with this folder there are more than %d files; name the folder "
			       "of one set",
			       path, ENTRY_LIMIT);
	for (size_t i = 0; ok && i < list.count; i++) {
		char *entry = text_format("%s/%s", path, list.names[i]);

		ok = read_entry(parcel, entry, top, depth, error);
		free(entry);
	}
	folder_list_free(&list);
	return ok;
}

bool parcel_read(const char *folder, struct parcel *parcel, struct error *error)
{
	*parcel = (struct parcel){ 0 };
	if (path_info(folder).kind == PATH_FILE)
		return error_set(
			error,
			"%s is a file; name the vendor's folder, after unpacking any archive",
			folder);
	return key_store_open(&parcel->store, error) &&
	       read_folder(parcel, folder, strlen(folder) + 1, 0, error);
}

void parcel_free(struct parcel *parcel)
{
	for (size_t i = 0; i < parcel->count; i++) {
		free(parcel->certificates[i].source);
		buffer_free(&parcel->certificates[i].file);
	}
	for (size_t i = 0; i < parcel->store.count; i++)
		free(parcel->key_sources[i]);
	for (size_t i = 0; i < parcel->passed_over_count; i++) {
		free(parcel->passed_over[i].source);
		free(parcel->passed_over[i].reason);
	}
	free(parcel->certificates);
	free(parcel->key_sources);
	free(parcel->passed_over);
	key_store_close(&parcel->store);
	*parcel = (struct parcel){ 0 };
}
