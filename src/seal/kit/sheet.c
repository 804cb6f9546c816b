#include "seal/kit/sheet.h"

#include "base/xml/markup.h"
#include "seal/kit/kit.h"

/* Six to a page of A4 or Letter, far enough apart for a scanner to take one at a time. */
static const char head[] =
	"<!DOCTYPE html>\n<html lang=\"en\"><meta charset=\"utf-8\">\n"
	"<title>Test seals</title>\n<style>\n"
	"@page { margin: 12mm }\n"
	"body { font: 9pt sans-serif; color: #000; background: #fff; width: 180mm; margin: auto }\n"
	"h1 { font-size: 11pt; margin: 0 } h2 { font-size: 10pt; margin: 0 } p { margin: 1mm 0 }\n"
	"section { display: inline-block; vertical-align: top; box-sizing: border-box;\n"
	"  width: 89mm; height: 77mm; padding: 3mm; break-inside: avoid;\n"
	"  border-top: 0.2mm solid #888 }\n"
	"img { display: block; margin: 2mm auto; image-rendering: pixelated }\n"
	"</style>\n<h1>Test seals for ICAO test standard Part 6</h1>\n"
	"<p>Print at actual size. The verifier must trust the certificates in <code>certs</code> "
	"of the same kit. Copy what it says into <code>answers.csv</code>.</p>\n";

static void print_seal(FILE *out, const struct kit *kit, const struct variant *variant)
{
	const double millimetres_per_inch = 25.4;
	double width =
		(double)kit_image_width(kit, variant) * millimetres_per_inch / KIT_DOTS_PER_INCH;

	markup_between(out, "<section><h2>", variant->info.id, "</h2>");
	markup_between(out, "<p>", variant->info.purpose, "</p>");
	markup_between(out, "<img alt=\"\" src=\"", kit_image_name(variant).text, "\"");
	fprintf(out, " style=\"width: %.2fmm\">\n", width);
	fputs("<p>&#9744; accept &emsp; &#9744; reject &emsp; &#9744; unreadable</p>"
	      "<p>Reason:</p></section>\n",
	      out);
}

bool seal_sheet_save(const struct kit *kit, struct error *error)
{
	struct draft draft;

	if (!draft_open(&draft, kit->folder, SEAL_SHEET, error))
		return false;
	fputs(head, draft.out);
	markup_between(draft.out, "<p>Kit made ", json_get_text(kit->index, "made"), "</p>\n");
	for (size_t i = 0; variant_at(i); i++) {
		if (variant_applies(variant_at(i), kit->profile))
			print_seal(draft.out, kit, variant_at(i));
	}
	fputs("</html>\n", draft.out);
	return draft_commit(&draft, WRITE_ATOMIC, error);
}
