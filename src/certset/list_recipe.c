#include "certset/list_recipe.h"

#include <stdlib.h>
#include <string.h>

#include "base/encoding.h"
#include "base/json.h"
#include "formats/lists/black_list.h"
#include "formats/lists/defect_list.h"
#include "formats/x509/certificate_file.h"

enum {
	OBJECT_SIZE_LIMIT = 1 << 20,
	RECIPE_SIZE_LIMIT = 16 << 20
};

struct recipe_reader {
	const char *path;
	struct error *error;
	struct error *warning;
};

/* Refuses unknown names too, so that a slip of the pen leaves nothing out of a list. */
static bool unpack(const struct recipe_reader *reader, json_t *object, const char *format, ...)
{
	json_error_t cause;
	va_list arguments;

	va_start(arguments, format);
	int status = json_vunpack_ex(object, &cause, JSON_STRICT, format, arguments);
	va_end(arguments);
	if (status == 0)
		return true;
	const char *names = strstr(cause.text, "unpacked:");
	if (names)
		return error_set(reader->error, "unknown here%s", strchr(names, ':'));
	return error_set(reader->error, "%s", cause.text);
}

/* Appends nothing for NULL. */
static bool put_hex(const struct recipe_reader *reader, const char *name, const char *text,
		    struct buffer *out)
{
	size_t start = out->size;

	return !text || (text_parse_hex(text, out) && out->size > start) ||
	       error_set(reader->error, "%s: \"%.40s\" is not hex", name, text);
}

static bool is_array(const struct recipe_reader *reader, const char *name, const json_t *value)
{
	return !value || json_is_array(value) || error_set(reader->error, "%s is no array", name);
}

static bool read_beside(const struct recipe_reader *reader, const char *name, size_t limit,
			struct buffer *content)
{
	char *path = path_beside(reader->path, name);
	bool ok = file_read(path, limit, content, reader->error);

	free(path);
	return ok;
}

static bool read_object(const struct recipe_reader *reader, const char *name, struct buffer *object)
{
	struct buffer file = { 0 };
	bool ok = read_beside(reader, name, OBJECT_SIZE_LIMIT, &file);

	ok = ok && (file.size > 0 || error_set(reader->error, "%s: the file is empty", name));
	if (ok && !certificate_to_der(buffer_view(&file), object))
		buffer_put(object, buffer_view(&file));
	buffer_free(&file);
	return ok;
}

static bool put_numbers(const struct recipe_reader *reader, const json_t *numbers,
			struct buffer *out)
{
	for (size_t i = 0; i < json_array_size(numbers); i++) {
		json_int_t number = json_integer_value(json_array_get(numbers, i));

		tlv_put_number(out, number > 0 && number <= UINT8_MAX ? (uint32_t)number : 0);
	}
	tlv_wrap(out, 0, TAG_SET);
	return is_array(reader, "data_groups", numbers);
}

static bool put_type(const struct recipe_reader *reader, const char *name, struct buffer *oid)
{
	for (enum defect_type type = 0; type < DEFECT_UNKNOWN; type++) {
		if (text_equal(name, defect_info(type)->name)) {
			buffer_put(oid, defect_info(type)->oid);
			return true;
		}
	}
	if (oid_parse(name, oid))
		return true;
	error_set(reader->error, "the type \"%.40s\" is no OID, and none of", name);
	for (enum defect_type type = 0; type < DEFECT_UNKNOWN; type++)
		error_set(reader->error, "%s %s", reader->error->text, defect_info(type)->name);
	return false;
}

static bool check_known(const struct recipe_reader *reader, struct view encoded)
{
	struct known_defect known;

	if (!known_defect_next(&encoded, &known))
		return error_set(reader->error, "the parameters are not one ASN.1 object");
	return known_defect_check(&known, reader->error);
}

/* "parameters" are taken as they are, so that a lab can make a faulty list. */
static bool put_known(const struct recipe_reader *reader, json_t *entry, struct buffer *out)
{
	const char *type = NULL;
	const char *file = NULL;
	const char *raw = NULL;
	json_t *groups = NULL;
	int status = -1;
	struct buffer oid = { 0 };
	struct buffer parameters = { 0 };
	size_t start = out->size;
	bool ok = unpack(reader, entry, "{ss s?i s?o s?s s?s}", "type", &type, "status", &status,
			 "data_groups", &groups, "file", &file, "parameters", &raw) &&
		  (json_object_size(entry) <= 2 ||
		   error_set(reader->error, "%s has more than one kind of parameter", type)) &&
		  put_type(reader, type, &oid) && put_hex(reader, "parameters", raw, &parameters) &&
		  (!groups || put_numbers(reader, groups, &parameters)) &&
		  (!file || read_object(reader, file, &parameters));

	if (ok && status >= 0) {
		tlv_put_number(&parameters, (uint32_t)status);
		parameters.at[0] = TAG_STATUS_CODE;
	}
	defect_list_put_known(out, buffer_view(&oid), buffer_view(&parameters));
	buffer_free(&parameters);
	buffer_free(&oid);
	return ok && (raw || check_known(reader, view_after(buffer_view(out), start)));
}

static bool identify_by_file(const struct recipe_reader *reader, const char *name, enum hash hash,
			     struct buffer *signer, struct buffer *digest)
{
	struct buffer der = { 0 };
	struct x509 certificate;
	bool ok = read_object(reader, name, &der);

	if (ok && x509_parse(buffer_view(&der), &certificate)) {
		buffer_put(signer, certificate.issuer.whole);
		buffer_put(signer, certificate.serial.whole);
		tlv_wrap(signer, 0, TAG_SEQUENCE);
		hash_put(digest, hash, certificate.whole.whole);
	} else if (ok) {
		ok = error_set(reader->error, "%s: not an X.509 certificate", name);
	}
	buffer_free(&der);
	return ok;
}

struct signer_texts {
	const char *certificate, *issuer, *serial, *key_id, *hash;
};

static bool identify(const struct recipe_reader *reader, const struct signer_texts *texts,
		     enum hash hash, struct buffer *signer, struct buffer *digest)
{
	if (!!texts->certificate + !!texts->issuer + !!texts->key_id != 1 ||
	    !texts->issuer != !texts->serial || (texts->certificate && texts->hash))
		return error_set(reader->error,
				 "name the signer by \"certificate\" alone, by \"issuer\" and "
				 "\"serial\", or by \"key_id\"");
	if (texts->certificate)
		return identify_by_file(reader, texts->certificate, hash, signer, digest);
	bool ok = put_hex(reader, "key_id", texts->key_id, signer) &&
		  put_hex(reader, "issuer", texts->issuer, signer) &&
		  put_hex(reader, "certificate_hash", texts->hash, digest);
	size_t start = signer->size;
	ok = ok && put_hex(reader, "serial", texts->serial, signer);
	if (texts->serial)
		tlv_wrap(signer, start, TAG_INTEGER);
	tlv_wrap(signer, 0, texts->key_id ? TAG_SIGNER_KEY_ID : TAG_SEQUENCE);
	return ok;
}

static bool put_defect(const struct recipe_reader *reader, json_t *entry, enum hash hash,
		       struct buffer *defects)
{
	struct signer_texts texts = { 0 };
	const char *note = NULL;
	json_t *list = NULL;
	struct buffer signer = { 0 };
	struct buffer digest = { 0 };
	struct buffer known = { 0 };
	bool ok =
		unpack(reader, entry, "{s?s s?s s?s s?s s?s s?s so}", "note", &note, "certificate",
		       &texts.certificate, "issuer", &texts.issuer, "serial", &texts.serial,
		       "key_id", &texts.key_id, "certificate_hash", &texts.hash, "known", &list) &&
		is_array(reader, "known", list) && identify(reader, &texts, hash, &signer, &digest);

	for (size_t i = 0; ok && i < json_array_size(list); i++)
		ok = put_known(reader, json_array_get(list, i), &known) ||
		     error_locate(reader->error, "known[%zu]", i);
	if (json_array_size(list) == 0)
		error_set(reader->warning, "a signer is listed without any defect");
	defect_list_put_defect(defects, buffer_view(&signer), buffer_view(&digest),
			       buffer_view(&known));
	buffer_free(&known);
	buffer_free(&digest);
	buffer_free(&signer);
	return ok;
}

static bool make_defect_list(const struct recipe_reader *reader, json_t *root,
			     struct buffer *content)
{
	const char *name = hash_name(HASH_SHA256);
	enum hash hash = HASH_SHA256;
	struct buffer defects = { 0 };
	json_t *list = NULL;
	bool ok = unpack(reader, root, "{s?s so}", "hash", &name, "defects", &list) &&
		  is_array(reader, "defects", list) &&
		  (hash_from_name(name, &hash) ||
		   error_set(reader->error, "the hash \"%.40s\" is not like SHA-256", name));

	for (size_t i = 0; ok && i < json_array_size(list); i++)
		ok = put_defect(reader, json_array_get(list, i), hash, &defects) ||
		     error_locate(reader->error, "defects[%zu]", i);
	if (json_array_size(list) == 0)
		error_set(reader->warning, "the list has no defects");
	if (ok)
		defect_list_encode(hash, buffer_view(&defects), content);
	buffer_free(&defects);
	return ok;
}

static bool put_entry(const struct recipe_reader *reader, const char *text, struct buffer *entries)
{
	size_t start = entries->size;
	bool ok = put_hex(reader, "an entry", text ? text : "", entries);

	tlv_wrap(entries, start, TAG_OCTET_STRING);
	return ok;
}

/* Takes any line end. One that was missed would join entries, as hex may be spaced. */
static const char *take_line(char **rest)
{
	const char *end = *rest + strcspn(*rest, "\r\n");
	bool is_crlf = end[0] == '\r' && end[1] == '\n';
	const char *line = text_cut(rest, "\r\n");

	if (is_crlf)
		(*rest)++;
	return line;
}

/* One entry a line, in hex. */
static bool put_entry_file(const struct recipe_reader *reader, const char *name,
			   struct buffer *entries)
{
	struct buffer text = { 0 };
	struct buffer file = { 0 };
	bool ok = read_beside(reader, name, LIST_SIZE_LIMIT, &file);

	encoding_to_utf8(buffer_view(&file), &text);
	buffer_free(&file);
	ok = ok && (text.size == 0 || !memchr(text.at, 0, text.size) ||
		    error_set(reader->error, "%s: not a text file", name));
	buffer_put_byte(&text, 0);
	char *rest = (char *)text.at;
	for (size_t number = 1; ok && rest; number++) {
		const char *line = take_line(&rest);

		if (line[strspn(line, " \t")])
			ok = put_entry(reader, line, entries) ||
			     error_locate(reader->error, "%s:%zu", name, number);
	}
	buffer_free(&text);
	return ok;
}

static bool put_sector(const struct recipe_reader *reader, json_t *entry, struct buffer *sectors)
{
	const char *id_text = NULL;
	const char *file = NULL;
	json_t *list = NULL;
	struct buffer id = { 0 };
	struct buffer entries = { 0 };
	bool ok = unpack(reader, entry, "{ss s?o s?s}", "id", &id_text, "entries", &list, "file",
			 &file) &&
		  is_array(reader, "entries", list) && put_hex(reader, "id", id_text, &id) &&
		  (!file || put_entry_file(reader, file, &entries));

	for (size_t i = 0; ok && i < json_array_size(list); i++)
		ok = put_entry(reader, json_string_value(json_array_get(list, i)), &entries);
	if (ok && entries.size == 0 && file && !list)
		ok = error_set(reader->error,
			       "%s holds no entry; if that is meant, add \"entries\": []", file);
	if (entries.size == 0)
		error_set(reader->warning, "the sector %s has no entries",
			  label_hex(buffer_view(&id)).text);
	black_list_put_sector(sectors, buffer_view(&id), buffer_view(&entries));
	buffer_free(&entries);
	buffer_free(&id);
	return ok;
}

static bool read_type(const struct recipe_reader *reader, const char *name, bool has_base,
		      uint32_t *type)
{
	while (*type < BLACK_LIST_TYPE_COUNT && !text_equal(name, black_list_type_name(*type)))
		(*type)++;
	if (*type == BLACK_LIST_TYPE_COUNT)
		return error_set(reader->error, "the type is complete, added or removed");
	return has_base == (*type != BLACK_LIST_COMPLETE) ||
	       error_set(reader->error, "a delta list, and no other, has a \"base\"");
}

static bool make_black_list(const struct recipe_reader *reader, json_t *root,
			    struct buffer *content)
{
	const char *type = NULL;
	const char *id_text = NULL;
	const char *base_text = NULL;
	json_t *list = NULL;
	struct buffer id = { 0 };
	struct buffer base = { 0 };
	struct buffer sectors = { 0 };
	struct black_list made = { 0 };
	bool ok = unpack(reader, root, "{ss ss s?s so}", "type", &type, "id", &id_text, "base",
			 &base_text, "sectors", &list) &&
		  is_array(reader, "sectors", list) &&
		  read_type(reader, type, base_text, &made.type) &&
		  put_hex(reader, "id", id_text, &id) && put_hex(reader, "base", base_text, &base);

	for (size_t i = 0; ok && i < json_array_size(list); i++)
		ok = put_sector(reader, json_array_get(list, i), &sectors) ||
		     error_locate(reader->error, "sectors[%zu]", i);
	if (json_array_size(list) == 0)
		error_set(reader->warning, "the list has no sectors");
	made.id = buffer_view(&id);
	made.base = buffer_view(&base);
	made.sectors = buffer_view(&sectors);
	black_list_encode(&made, content);
	buffer_free(&sectors);
	buffer_free(&base);
	buffer_free(&id);
	return ok;
}

static bool make(const struct recipe_reader *reader, json_t *root, struct made_list *made)
{
	const char *kind = json_get_text(root, "list");
	const char *description = json_get_text(root, "description");
	const json_t *version = json_object_get(root, "version");

	made->kind = text_equal(kind, "black") ? LIST_BLACK : LIST_DEFECTS;
	if (made->kind != LIST_BLACK && !text_equal(kind, "defect"))
		return error_set(reader->error, "\"list\" is \"defect\" or \"black\"");
	if (!description)
		return error_set(reader->error, "a \"description\" such as \"Internal\" is needed");
	if (version && json_integer_value(version) != 1)
		return error_set(reader->error, "only lists of version 1 can be made");
	made->description = text_copy(description);
	json_object_del(root, "format");
	json_object_del(root, "list");
	json_object_del(root, "description");
	json_object_del(root, "version");
	return made->kind == LIST_BLACK ? make_black_list(reader, root, &made->content)
					: make_defect_list(reader, root, &made->content);
}

bool list_recipe_make(const char *path, struct made_list *made, struct error *error)
{
	const struct recipe_reader reader = { path, error, &made->warning };
	char *folder = path_beside(path, ".");
	json_t *root = json_open_large(folder, path_name(path), LIST_RECIPE_FORMAT,
				       RECIPE_SIZE_LIMIT, error);

	*made = (struct made_list){ 0 };
	bool ok = root && (make(&reader, root, made) || error_locate(error, "%s", path));
	json_decref(root);
	free(folder);
	return ok;
}

void made_list_free(struct made_list *made)
{
	free(made->description);
	buffer_free(&made->content);
}
