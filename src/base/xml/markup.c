#include "base/xml/markup.h"

#include "base/text.h"

void markup_text(FILE *out, const char *text)
{
	static const struct escapes in_markup = { "&<>\"'",
						  { "&amp;", "&lt;", "&gt;", "&quot;", "&#39;" } };

	if (text)
		text_print_escaped(out, text, &in_markup);
}

void markup_between(FILE *out, const char *before, const char *text, const char *after)
{
	fputs(before, out);
	markup_text(out, text);
	fputs(after, out);
}
