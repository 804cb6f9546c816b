/* The files that an inspection relies on: reading them, and keeping them in the run folder. */
#ifndef RUNNER_READ_INPUT_FILES_H
#define RUNNER_READ_INPUT_FILES_H

#include "base/bytes.h"
#include "base/error.h"

struct departures;
struct inspection;

/* Appends the certificates of a file to a list, as formats/x509/csca.h does. */
bool cscas_read_file(const char *path, struct buffer *cscas, struct error *error);
bool cscas_read_file_noting(const char *path, struct buffer *cscas, struct departures *departures,
			    struct error *error);

/*
 * Gives the inspection its defects, and `list` the signed list in DER. A list can replace a
 * signer's certificate, so it is never taken without the CSCA that has certified its signer.
 */
bool inspection_read_defects(struct inspection *inspection, const char *path, const char *csca_path,
			     struct buffer *list, struct error *error);

/* Writes what inspection_load_kept() reads. `defect_list` may be empty, and `centre_url` NULL. */
bool inspection_keep_inputs(const struct inspection *inspection, struct view defect_list,
			    const char *centre_url, const char *run_folder, struct error *error);

#endif
