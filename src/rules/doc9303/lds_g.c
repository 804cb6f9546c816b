/* Unit LDS_G: DG3 in ISO/IEC 39794-4. TR-03105 has the cases 1 to 11. */
#include "rules/doc9303/cbeff.h"

static const struct rule rules[] = {
	{ .info = { DOC9303_LDS(G_12), .clause = "Doc 9303-10, 4.5.6 and 4.7.3.1",
		    .purpose =
			    "The header of a finger in ISO/IEC 39794-4 has the format type 0028.",
		    .profiles = "DG3 39794-4", .steps = 4 },
	  .judge = judge_39794_types,
	  .file = FILE_DG3,
	  .needs_statement = true },
	{ .info = { DOC9303_LDS(G_13), .clause = "Doc 9303-10, 4.5.6",
		    .purpose = "A finger in ISO/IEC 39794-4 lies in a data block 7F2E.",
		    .profiles = "DG3 39794-4", .steps = 2 },
	  .judge = judge_39794_blocks,
	  .file = FILE_DG3,
	  .needs_statement = true },
	{ .info = { DOC9303_LDS(G_14), .clause = "Doc 9303-10, 4.5.6",
		    .purpose = "The data block of a finger holds one object A1, with a finger "
			       "image data block inside.",
		    .profiles = "DG3 39794-4", .steps = 3 },
	  .judge = judge_39794_wrappers,
	  .file = FILE_DG3,
	  .needs_statement = true },
};

const struct rule_unit doc9303_lds_g = { rules, COUNT_OF(rules) };
