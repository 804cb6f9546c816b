#include "report/show/kept_portraits.h"

#include "base/file.h"
#include "formats/lds/lds.h"
#include "report/audit/audit.h"
#include "report/show/jpeg2000.h"

bool portraits_keep(const char *folder, struct view dg2, struct error *error)
{
	const struct portraits portraits = portraits_find(dg2);
	struct buffer png = { 0 };
	bool ok = true;

	for (size_t i = 0; i < portraits.count; i++) {
		if (portraits.each[i].image.format == IMAGE_JPEG_2000)
			ok &= jpeg2000_to_png(&portraits.each[i], &png, error) &&
			      file_write(folder, portrait_file_name(i).text, buffer_view(&png),
					 WRITE_ATOMIC, error);
	}
	buffer_free(&png);
	return ok;
}

static void check_one(struct audit *audit, const char *name, const struct portrait *portrait)
{
	struct buffer png = { 0 };
	struct error ignored;

	/* No verdict rests on the picture, so a build without OpenJPEG can still verify the folder.
	 */
	if (!jpeg2000_is_built())
		audit_say(audit->held, "%s decides no verdict, and was not compared with DG2: %s.",
			  name, JPEG2000_ABSENT);
	else if (!file_read_in(audit->folder, name, PORTRAIT_FILE_LIMIT, &png, &ignored) ||
		 !jpeg2000_matches_png(portrait, buffer_view(&png)))
		audit_say(audit->problems, "%s is not the portrait in files/DG2.bin", name);
	buffer_free(&png);
}

void portraits_check(struct audit *audit)
{
	struct buffer dg2 = { 0 };
	struct error ignored; /* without the file, no picture matches */

	file_read_in(audit->folder, "files/DG2.bin", LDS_FILE_LIMIT, &dg2, &ignored);
	const struct portraits portraits = portraits_find(buffer_view(&dg2));
	for (size_t i = 0; i < PORTRAIT_LIMIT; i++) {
		if (path_exists(audit->folder, portrait_file_name(i).text))
			check_one(audit, portrait_file_name(i).text, &portraits.each[i]);
	}
	buffer_free(&dg2);
}
