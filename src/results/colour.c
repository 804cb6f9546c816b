#include "results/colour.h"

#include <stdlib.h>

#include "base/system/stream.h"

static bool is_on;

void colour_choose(void)
{
	const char *refusal = getenv("NO_COLOR");

	is_on = stream_is_screen(stdout) && !(refusal && *refusal);
}

void colour_print(FILE *out, enum verdict verdict, const char *words)
{
	/* Select Graphic Rendition of ECMA-48: green, yellow, and bold red. */
	static const char *const renditions[VERDICT_COUNT] = {
		[VERDICT_PASS] = "32",
		[VERDICT_INCONCLUSIVE] = "33",
		[VERDICT_FAIL] = "1;31",
	};

	if (is_on && out == stdout && renditions[verdict])
		fprintf(out, "\x1B[%sm%s\x1B[0m", renditions[verdict], words);
	else
		fputs(words, out);
}
