/* The end of a run on files or a service: its folder is written in one go. It prints nothing. */
#ifndef REPORT_CONCLUSION_H
#define REPORT_CONCLUSION_H

#include "report/run_folder.h"

/* Something that was judged or used, for the run folder. `name` may start with one subfolder. */
struct kept_file {
	const char *name;
	struct view content;
};

struct conclusion {
	const struct results *results;
	const struct kept_file *files;
	size_t file_count;
	void (*print)(const struct results *results); /* for the console; NULL is the usual way */
	bool folder_exists; /* the caller has created the folder, for a trace */
};

/*
 * Writes the run folder, unless `folder` is NULL. Returns all of results.json but its cases, for
 * the caller to release, or NULL on failure.
 */
json_t *conclusion_save(const struct conclusion *conclusion, const char *folder,
			const struct reporting *reporting, struct error *error);

#endif
