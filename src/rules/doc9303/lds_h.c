/* Unit LDS_H: DG4 in ISO/IEC 39794-6. TR-03105 has the cases 1 to 11. */
#include "rules/doc9303/cbeff.h"

static const struct rule rules[] = {
	{ .info = { DOC9303_LDS(H_12), .clause = "Doc 9303-10, 4.5.6 and 4.7.4.1",
		    .purpose = "The header of an iris in ISO/IEC 39794-6 has the format type 002C.",
		    .profiles = "DG4 39794-6", .steps = 4 },
	  .judge = judge_39794_types,
	  .file = FILE_DG4,
	  .needs_statement = true },
	{ .info = { DOC9303_LDS(H_13), .clause = "Doc 9303-10, 4.5.6",
		    .purpose = "An iris in ISO/IEC 39794-6 lies in a data block 7F2E.",
		    .profiles = "DG4 39794-6", .steps = 2 },
	  .judge = judge_39794_blocks,
	  .file = FILE_DG4,
	  .needs_statement = true },
	{ .info = { DOC9303_LDS(H_14), .clause = "Doc 9303-10, 4.5.6",
		    .purpose = "The data block of an iris holds one object A1.",
		    .profiles = "DG4 39794-6", .steps = 2 },
	  .judge = judge_39794_wrappers,
	  .file = FILE_DG4,
	  .needs_statement = true },
	{ .info = { DOC9303_LDS(H_15), .clause = "Doc 9303-10, 4.5.6",
		    .purpose = "That object holds one iris image data block.",
		    .reading = "The schema of ISO/IEC 39794-6 is not at hand, so only the tag, DER "
			       "and the version block are judged.",
		    .profiles = "DG4 39794-6", .steps = 3 },
	  .judge = judge_39794_records,
	  .file = FILE_DG4,
	  .needs_statement = true },
};

const struct rule_unit doc9303_lds_h = { rules, COUNT_OF(rules) };
