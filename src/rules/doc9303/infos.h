/* The SecurityInfos of EF.CardAccess, DG14 and EF.CardSecurity (Doc 9303-11, 9.2). */
#ifndef RULES_DOC9303_INFOS_H
#define RULES_DOC9303_INFOS_H

#include "formats/eac/oid.h"
#include "formats/eac/security_info.h"
#include "rules/doc9303/checks.h"

struct info {
	struct view whole, oid;
	struct view fields; /* those after the protocol */
	size_t number;      /* from 1 */
};

/* The content of the SET at the start of `bytes`, whatever its tag; absent if there is none. */
struct view infos_in(struct view bytes);

/* Finds the next one whose protocol lies `arcs` arcs below `base`. `info` starts as zero. */
bool next_info(struct view *list, struct view base, size_t arcs, struct info *info);
size_t count_infos(struct view list, struct view base, size_t arcs);

/* A PACEInfo for the chip authentication mapping, or else for any other. */
bool next_pace_info(struct view *list, bool is_cam, struct info *info);

/* False, with the case concluded, if EF.CardAccess is not given or has no such PACEInfo. */
bool require_cam(const struct rule_input *input, struct view card_access,
		 struct case_result *result);

/* The INTEGER that follows the second field, if any. */
struct optional_id info_id(const struct info *info);

struct pass_result *info_pass(const struct rule_input *input, const struct info *info,
			      struct case_result *result);

/*
 * That `bytes`, a part of `file`, are a SET OF SecurityInfo in DER, whatever the protocols. An
 * unsorted SET fails only in EF.CardAccess, and is otherwise a finding.
 */
bool step_infos_syntax(const struct rule_input *input, struct view file, struct view bytes,
		       struct pass_result *pass, struct case_result *result);

/* That `list` has each SecurityInfo of EF.CardAccess. */
void step_repeats_card_access(const struct rule_input *input, struct view list,
			      struct pass_result *pass);

#endif
