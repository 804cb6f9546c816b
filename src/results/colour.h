/* Colour for the words of verdicts. It adds to a word, and never stands in its place. */
#ifndef RESULTS_COLOUR_H
#define RESULTS_COLOUR_H

#include "results/results.h"

/*
 * Switches colour on for standard output, if that is a terminal which can show it and NO_COLOR is
 * not set. The choice holds even if the output is later gathered on its way there.
 */
void colour_choose(void);

/* Prints the program's own `words` in the verdict's colour. */
void colour_print(FILE *out, enum verdict verdict, const char *words);

#endif
