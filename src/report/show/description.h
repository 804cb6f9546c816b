/* A sample's files in words, for `show` and for the report of `read`. It judges nothing. */
#ifndef REPORT_SHOW_DESCRIPTION_H
#define REPORT_SHOW_DESCRIPTION_H

#include <jansson.h>

#include "formats/lds/lds.h"

/*
 * An array with an object for each file that is there: "name", "title", "size", and "fields", each
 * with "name" and "value". A damaged file has the fields before the damage, and a "problem".
 * The caller releases it.
 */
json_t *description_of_files(const struct buffer files[FILE_COUNT]);

#endif
