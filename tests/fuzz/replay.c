/* Runs inputs through a target without libFuzzer: fuzz-replay TARGET FILE... */
#include <stdlib.h>

#include "fuzz.h"

int main(int count, char **arguments)
{
	if (count < 3) {
		fputs("Usage: fuzz-replay TARGET FILE...\n", stderr);
		return EXIT_FAILURE;
	}
	for (int i = 2; i < count; i++)
		fuzz_run_file(fuzz_target_named(arguments[1]), arguments[i]);
	return EXIT_SUCCESS;
}
