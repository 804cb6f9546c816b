#include "report/audit/manifest.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "base/memory.h"
#include "base/system/file_system.h"
#include "base/text.h"
#include "crypto/openssl.h"

enum {
	DIGEST_DIGITS = 64,
	DEPTH_LIMIT = 16,
	MANIFEST_SIZE_LIMIT = 16 << 20,
	SIGNATURE_SIZE_LIMIT = 1 << 20
};

static void digest_piece(void *context, struct view piece)
{
	openssl_require(EVP_DigestUpdate(context, piece.at, piece.size) == 1);
}

static bool digest_file(const char *folder, struct manifest_entry *entry, struct error *error)
{
	EVP_MD_CTX *context = memory_require(EVP_MD_CTX_new());
	char *path = path_join(folder, entry->name);
	uint8_t digest[EVP_MAX_MD_SIZE];

	openssl_require(EVP_DigestInit(context, hash_method(HASH_SHA256)) == 1);
	bool ok = file_read_pieces(path, digest_piece, context, error);
	openssl_require(EVP_DigestFinal(context, digest, NULL) == 1);
	for (size_t i = 0; ok && i < DIGEST_DIGITS / 2; i++)
		snprintf(entry->digest + 2 * i, 3, "%02x", digest[i]);
	EVP_MD_CTX_free(context);
	free(path);
	return ok;
}

static struct manifest_entry *add_entry(struct manifest *manifest, const char *name)
{
	manifest->entries =
		memory_grow(manifest->entries, manifest->count, sizeof(*manifest->entries));
	manifest->entries[manifest->count].name = text_copy(name);
	return &manifest->entries[manifest->count++];
}

static int compare_entries(const void *a, const void *b)
{
	return strcmp(((const struct manifest_entry *)a)->name,
		      ((const struct manifest_entry *)b)->name);
}

static int compare_name(const void *name, const void *entry)
{
	return strcmp(name, ((const struct manifest_entry *)entry)->name);
}

static void sort(struct manifest *manifest)
{
	if (manifest->count > 0)
		qsort(manifest->entries, manifest->count, sizeof(*manifest->entries),
		      compare_entries);
}

/* Needs the order of manifest_scan(), which manifest_add() does not keep. NULL if absent. */
static const struct manifest_entry *manifest_find(const struct manifest *manifest, const char *name)
{
	return manifest->count == 0 ? NULL
				    : bsearch(name, manifest->entries, manifest->count,
					      sizeof(*manifest->entries), compare_name);
}

static enum path_kind type_of(const char *folder, const char *name)
{
	char *path = path_join(folder, name);
	enum path_kind type = path_info_of_link(path).kind;

	free(path);
	return type;
}

/* NOLINTNEXTLINE(misc-no-recursion): DEPTH_LIMIT bounds it */
static bool scan(const char *folder, const char *below, unsigned depth, struct manifest *manifest,
		 struct error *error)
{
	char *path = depth ? path_join(folder, below) : text_copy(folder);
	struct folder_list list = { 0 };
	bool ok = depth < DEPTH_LIMIT ? folder_list(path, &list, error)
				      : error_set(error, "%s: nested %u folders deep", path, depth);

	for (size_t i = 0; ok && i < list.count; i++) {
		char *name = depth ? path_join(below, list.names[i]) : text_copy(list.names[i]);
		enum path_kind type = type_of(folder, name);

		if (type == PATH_FOLDER)
			ok = scan(folder, name, depth + 1, manifest, error);
		else if (type != PATH_FILE)
			add_entry(manifest, name);
		else if (!text_equal(name, MANIFEST_FILE) && !text_equal(name, SIGNATURE_FILE))
			ok = digest_file(folder, add_entry(manifest, name), error);
		free(name);
	}
	folder_list_free(&list);
	free(path);
	return ok;
}

bool manifest_scan(const char *folder, struct manifest *manifest, struct error *error)
{
	*manifest = (struct manifest){ .folder = folder };
	bool ok = scan(folder, "", 0, manifest, error);
	sort(manifest);
	return ok;
}

bool manifest_add(struct manifest *manifest, const char *folder, const char *name,
		  struct error *error)
{
	for (size_t i = 0; i < manifest->count; i++) {
		if (text_equal(manifest->entries[i].name, name))
			return digest_file(folder, &manifest->entries[i], error);
	}
	return digest_file(folder, add_entry(manifest, name), error);
}

/* sha256sum spells these with a backslash and a letter, and starts such a line with a backslash. */
static const char awkward[] = "\\\n\r";
static const char spelt[] = "\\nr";

static void put_line(struct buffer *out, const struct manifest_entry *entry)
{
	if (strpbrk(entry->name, awkward))
		buffer_put_byte(out, '\\');
	buffer_put(out, view_of_text(entry->digest));
	buffer_put(out, view_of_text("  "));
	for (const char *at = entry->name; *at; at++) {
		const char *special = strchr(awkward, *at);

		if (special)
			buffer_put_byte(out, '\\');
		buffer_put_byte(out, (uint8_t)(special ? spelt[special - awkward] : *at));
	}
	buffer_put_byte(out, '\n');
}

bool manifest_save(struct manifest *manifest, const char *folder, const struct signer *signer,
		   struct error *error)
{
	struct buffer text = { 0 };
	struct buffer signature = { 0 };

	sort(manifest);
	for (size_t i = 0; i < manifest->count; i++) {
		if (manifest->entries[i].digest[0])
			put_line(&text, &manifest->entries[i]);
	}
	bool ok = file_write(folder, MANIFEST_FILE, buffer_view(&text), WRITE_DURABLE, error);
	if (ok && signer)
		ok = signer_sign(signer, buffer_view(&text), &signature, error) &&
		     file_write(folder, SIGNATURE_FILE, buffer_view(&signature), WRITE_DURABLE,
				error);
	buffer_free(&signature);
	buffer_free(&text);
	return ok;
}

struct manifest manifest_outside_runs(const struct manifest *manifest)
{
	struct manifest outside = { .folder = manifest->folder };

	for (size_t i = 0; i < manifest->count; i++) {
		const struct manifest_entry *file = &manifest->entries[i];

		if (!view_starts_with(view_of_text(file->name), view_of_text(RUNS_FOLDER "/")) ||
		    text_equal(path_name(file->name), MANIFEST_FILE))
			memcpy(add_entry(&outside, file->name)->digest, file->digest,
			       sizeof(file->digest));
	}
	return outside;
}

bool manifest_is_report(const char *name)
{
	return text_equal(name, HTML_FILE) || text_equal(name, JUNIT_FILE) ||
	       text_equal(name, PDF_FILE);
}

void manifest_withdraw(const char *folder)
{
	static const char *const names[] = { HTML_FILE, JUNIT_FILE, PDF_FILE, SIGNATURE_FILE,
					     MANIFEST_FILE };

	for (size_t i = 0; i < COUNT_OF(names); i++)
		file_remove(folder, names[i]);
}

void manifest_free(struct manifest *manifest)
{
	for (size_t i = 0; i < manifest->count; i++)
		free(manifest->entries[i].name);
	free(manifest->entries);
	*manifest = (struct manifest){ 0 };
}

static void add_problem(struct manifest_check *check, const char *format, ...) PRINTF_LIKE(2);

static void add_problem(struct manifest_check *check, const char *format, ...)
{
	va_list arguments;

	check->problems =
		memory_grow(check->problems, check->problem_count, sizeof(*check->problems));
	va_start(arguments, format);
	check->problems[check->problem_count++] = text_vformat(format, arguments);
	va_end(arguments);
}

static void unescape(char *name)
{
	for (const char *from = name; (*name = *from) != '\0'; from++, name++) {
		const char *letter = *from == '\\' && from[1] ? strchr(spelt, from[1]) : NULL;

		if (letter) {
			*name = awkward[letter - spelt];
			from++;
		}
	}
}

/* Takes what sha256sum -c takes: also a star before the name, and "./". */
static bool parse_line(char *line, struct manifest *listed)
{
	bool escaped = *line == '\\';
	char *digest = line + escaped;

	if (strspn(digest, "0123456789abcdefABCDEF") != DIGEST_DIGITS ||
	    (strncmp(digest + DIGEST_DIGITS, "  ", 2) != 0 &&
	     strncmp(digest + DIGEST_DIGITS, " *", 2) != 0))
		return false;
	char *name = digest + DIGEST_DIGITS + 2;
	if (escaped)
		unescape(name);
	struct manifest_entry *entry = add_entry(listed, name + (strncmp(name, "./", 2) ? 0 : 2));
	for (size_t i = 0; i < DIGEST_DIGITS; i++)
		entry->digest[i] = (char)tolower((unsigned char)digest[i]);
	return true;
}

static void parse(struct view text, struct manifest *listed, struct manifest_check *check)
{
	char *copy = text_format("%.*s", (int)text.size, (const char *)text.at);
	char *rest = copy;

	if (strlen(copy) != text.size)
		add_problem(check, MANIFEST_FILE " is not text");
	for (size_t number = 1; rest && *rest; number++) {
		char *line = text_cut(&rest, "\n");

		line[strcspn(line, "\r")] = '\0';
		if (*line && !parse_line(line, listed)) {
			add_problem(check, "line %zu of %s is not a SHA-256 and a name", number,
				    MANIFEST_FILE);
			break;
		}
	}
	free(copy);
	sort(listed);
}

/* Only what the scan found is opened, so that a listed name cannot lead out of the folder. */
static void compare(const struct manifest *listed, const struct manifest *found,
		    struct manifest_check *check)
{
	for (size_t i = 0; i < listed->count; i++) {
		const struct manifest_entry *entry = &listed->entries[i];
		const struct manifest_entry *file = manifest_find(found, entry->name);

		if (!file)
			add_problem(check, "%s is in the manifest, but missing", entry->name);
		else if (!file->digest[0])
			add_problem(check, "%s is no longer a regular file", entry->name);
		else if (!text_equal(file->digest, entry->digest))
			add_problem(check, "%s has changed: its SHA-256 is not the manifest's",
				    entry->name);
	}
	for (size_t i = 0; i < found->count; i++) {
		if (!manifest_find(listed, found->entries[i].name))
			add_problem(check, "%s is not in the manifest", found->entries[i].name);
	}
	check->files = listed->count;
}

static void check_signature(const char *folder, struct view text, const struct trust *trust,
			    struct manifest_check *check)
{
	struct buffer signature = { 0 };
	struct error cause;

	if (!path_exists(folder, SIGNATURE_FILE)) {
		if (trust)
			add_problem(check, "there is no signature: %s is missing", SIGNATURE_FILE);
		return;
	}
	if (file_read_in(folder, SIGNATURE_FILE, SIGNATURE_SIZE_LIMIT, &signature, &cause))
		check->signer = signer_of(buffer_view(&signature), text, &cause);
	check->is_signed = check->signer != NULL;
	check->is_trusted =
		check->is_signed && trust && trust_covers(trust, buffer_view(&signature), &cause);
	if (!check->is_signed || (trust && !check->is_trusted))
		add_problem(check, "%s: %s", SIGNATURE_FILE, cause.text);
	buffer_free(&signature);
}

bool manifest_check(const char *folder, const char *trusted, struct manifest_check *check,
		    struct error *error)
{
	struct trust *trust = trusted ? trust_load(trusted, error) : NULL;
	struct manifest listed = { 0 };
	struct buffer text = { 0 };
	bool ok = !trusted || trust;

	*check = (struct manifest_check){ .present = path_exists(folder, MANIFEST_FILE) };
	if (ok && check->present)
		ok = file_read_in(folder, MANIFEST_FILE, MANIFEST_SIZE_LIMIT, &text, error) &&
		     manifest_scan(folder, &check->found, error);
	if (ok && check->present) {
		parse(buffer_view(&text), &listed, check);
		compare(&listed, &check->found, check);
		check_signature(folder, buffer_view(&text), trust, check);
	} else if (ok && (trust || path_exists(folder, SIGNATURE_FILE) ||
			  path_exists(folder, HTML_FILE))) {
		add_problem(check, "%s is missing", MANIFEST_FILE);
	}
	buffer_free(&text);
	manifest_free(&listed);
	trust_free(trust);
	return ok;
}

void manifest_check_free(struct manifest_check *check)
{
	for (size_t i = 0; i < check->problem_count; i++)
		free(check->problems[i]);
	free(check->problems);
	free(check->signer);
	manifest_free(&check->found);
	*check = (struct manifest_check){ 0 };
}
