/* Templates of a suite: cases that differ only by the values in a row. */
#ifndef RUNNER_SUITE_TEMPLATE_H
#define RUNNER_SUITE_TEMPLATE_H

#include "base/xml/xml.h"

/* Puts the cases that each <template> stands for in its place. They keep its line numbers. */
bool templates_expand(xmlDoc *document, struct error *error);

#endif
