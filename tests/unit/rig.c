#include "rig.h"

#include <stdlib.h>

#include "base/file.h"

char *rig_statement_path(const char *name)
{
	if (text_equal(name, "quick"))
		return path_join("tests/quick", "ics.xml"); /* tests run in the build folder */
	return path_of_resource(label_format("ics/%s.xml", name).text);
}

struct rig *rig_open(const char *name)
{
	static struct rig rig;
	char *path = rig_statement_path(name);
	struct error error;

	ck_assert_msg(ics_load(path, &rig.ics, &error) &&
			      certset_load(rig.ics.ta.certificates, NULL, &rig.set, &error) &&
			      catalogue_load(&rig.catalogue,
					     &(struct catalogue_source){
						     .application = rig.ics.application },
					     &error),
		      "%s", error.text);
	free(path);
	rig_renew(&rig);
	return &rig;
}

void rig_renew(struct rig *rig)
{
	struct error error;

	chip_free(rig->chip);
	sample_free(&rig->sample);
	rig->chip = chip_personalise(&rig->ics, &rig->set, &error);
	ck_assert_msg(rig->chip != NULL, "%s", error.text);
	rig->link.transport = chip_transport(rig->chip);
	sample_init(&rig->sample, &rig->ics, &rig->set, &rig->link);
	rig->sample.runs_controls = false;
	ck_assert_msg(sample_survey(&rig->sample), "%s", rig->sample.terminal.error.text);
}

const struct entry *rig_entry(const struct rig *rig, const char *id)
{
	const struct entry *entry = catalogue_entry(&rig->catalogue, id);

	ck_assert_msg(entry != NULL, "there is no case %s", id);
	return entry;
}
