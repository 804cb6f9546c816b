#include "report/audit/suites_check.h"

#include <stdlib.h>

#include "crypto/hash.h"
#include "runner/engine/run_replay.h"

#define RELEASED_LIST "suites/released.sha256"

enum {
	SIZE_LIMIT = 1 << 20
};

/* Empty if it cannot be read. */
static void read_resource(const char *name, struct buffer *content)
{
	char *path = path_of_resource(name);
	struct error ignored;

	if (!file_read(path, SIZE_LIMIT, content, &ignored))
		buffer_truncate(content, 0);
	free(path);
}

/* The list is as sha256sum writes it. */
static bool is_listed(struct view list, const char *name, struct view content)
{
	struct buffer digest = { 0 };
	struct label digits = { "" };

	hash_put(&digest, HASH_SHA256, content);
	for (size_t i = 0; i < digest.size; i++)
		snprintf(digits.text + 2 * i, 3, "%02x", digest.at[i]);
	char *line = text_format("%s  %s\n", digits.text, name);
	bool found = view_find(list, view_of_text(line), NULL);
	free(line);
	buffer_free(&digest);
	return found;
}

static void check_file(struct audit *audit, struct view list, const char *plan_name,
		       const char *file_name, const struct xml_file *kept)
{
	char *name = text_format("suites/%s/%s", plan_name, file_name);
	struct view content = buffer_view(&kept->source);
	struct buffer shipped = { 0 };

	if (!is_listed(list, name, content)) {
		read_resource(name, &shipped);
		if (!view_equal(buffer_view(&shipped), content))
			audit_say(audit->unchecked,
				  "The run did not use %s as any release up to this one ships it.",
				  name);
	}
	buffer_free(&shipped);
	free(name);
}

void suites_check(struct audit *audit, const struct run_replay *played)
{
	const struct catalogue *catalogue = &played->catalogue;
	/* What 0.2.0 did not keep is shipped: its plans, and the suite of a reading. */
	size_t kept_plans = played->settings.selection.plans.count;
	bool keeps_suites = kept_plans > 0 || played->decisions;
	struct buffer list = { 0 };

	read_resource(RELEASED_LIST, &list);
	for (size_t i = 0; i < kept_plans; i++)
		check_file(audit, buffer_view(&list), catalogue->plans.each[i].name, PLAN_FILE,
			   &catalogue->plans.each[i].file);
	for (size_t i = 0; keeps_suites && i < catalogue->shipped_count; i++) {
		const struct suite *suite = &catalogue->suites[i];

		check_file(audit, buffer_view(&list), suite->plan_name, path_name(suite->file.path),
			   &suite->file);
	}
	buffer_free(&list);
}
