#include "report/certifier/pdf.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "base/memory.h"
#include "base/system/file_system.h"
#include "base/system/program.h"
#include "base/system/scratch.h"
#include "base/text.h"
#include "report/audit/manifest.h"

enum {
	PRINT_SECONDS = 300,
	PDF_SIZE_LIMIT = 256 << 20,
	QUOTED_ERRORS = 400
};

/* No name is resolved and no proxy is asked, so nothing reaches a network. */
static const char *const flags[] = {
	"--headless",
	"--disable-gpu",
	"--disable-dev-shm-usage",
	"--disable-extensions",
	"--no-first-run",
	"--disable-background-networking",
	"--disable-component-update",
	"--no-proxy-server",
	"--host-resolver-rules=MAP * ~NOTFOUND",
	"--no-pdf-header-footer",
};

const char *pdf_find_printer(struct error *error)
{
	static const char *const names[] = { "chromium", "chromium-browser", "google-chrome" };
	const char *chosen = getenv("EMRTD_CHROMIUM");

	if (chosen && *chosen) {
		if (program_is_installed(chosen))
			return chosen;
		error_set(error, "--pdf needs Chromium, but EMRTD_CHROMIUM names no program: %s",
			  chosen);
		return NULL;
	}
	for (size_t i = 0; i < COUNT_OF(names); i++) {
		if (program_is_installed(names[i]))
			return names[i];
	}
	error_set(error,
		  "--pdf needs Chromium, which is not installed. Install it or name it in "
		  "EMRTD_CHROMIUM; or leave out --pdf, and print " HTML_FILE " from a browser");
	return NULL;
}

static char *url_of_page(const char *folder)
{
	char *whole = path_resolve(folder);
	struct buffer url = { 0 };

	buffer_put(&url, view_of_text("file://"));
	for (const char *at = whole ? whole : folder; *at; at++) {
		unsigned char byte = (unsigned char)*at;
		bool is_plain = byte == '/' || (byte < 0x80 && isalnum(byte));

		buffer_put(&url, view_of_text(label_format(is_plain ? "%c" : "%%%02X", byte).text));
	}
	buffer_put(&url, view_of_text("/" HTML_FILE));
	buffer_put_byte(&url, 0);
	free(whole);
	return (char *)url.at;
}

static bool run_printer(const char *printer, const char *folder, const char *scratch,
			struct program_result *result, struct error *error)
{
	char *words[COUNT_OF(flags) + 6] = { text_copy(printer) };
	size_t count = 1;

	for (size_t i = 0; i < COUNT_OF(flags); i++)
		words[count++] = text_copy(flags[i]);
	/* Chromium does not start as root with its sandbox. */
	if (user_is_root())
		words[count++] = text_copy("--no-sandbox");
	words[count++] = text_format("--user-data-dir=%s/profile", scratch);
	words[count++] = text_format("--print-to-pdf=%s/%s", scratch, PDF_FILE);
	words[count++] = url_of_page(folder);
	bool ok = program_run(words, PRINT_SECONDS, result, error) ||
		  error_locate(error, "%s", printer);
	while (count > 0)
		free(words[--count]);
	return ok;
}

static bool take_pdf(const char *printer, const char *scratch, const struct program_result *result,
		     struct buffer *pdf, struct error *error)
{
	struct view said = view_head(buffer_view(&result->errors), QUOTED_ERRORS);

	if (result->timed_out)
		return error_set(error, "%s did not finish in %d seconds", printer, PRINT_SECONDS);
	if (result->signal_number == 0 && result->exit_status == 0 &&
	    file_read_in(scratch, PDF_FILE, PDF_SIZE_LIMIT, pdf, error) &&
	    view_starts_with(buffer_view(pdf), view_of_text("%PDF-")))
		return true;
	char *words = text_clean_bytes(said);
	error_set(error, "%s wrote no PDF%s%s", printer, *words ? "; it said: " : "", words);
	free(words);
	return false;
}

bool pdf_print(const char *folder, struct error *error)
{
	const char *printer = pdf_find_printer(error);
	char *scratch = printer ? scratch_create(error) : NULL;
	struct program_result result = { 0 };
	struct buffer pdf = { 0 };
	bool ok = scratch && run_printer(printer, folder, scratch, &result, error) &&
		  take_pdf(printer, scratch, &result, &pdf, error) &&
		  file_write(folder, PDF_FILE, buffer_view(&pdf), WRITE_DURABLE, error);

	buffer_free(&pdf);
	program_result_free(&result);
	scratch_remove(scratch);
	return ok || error_locate(error, "%s is whole, but lacks %s", folder, PDF_FILE);
}
