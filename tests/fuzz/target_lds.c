/* A chip's file, taken for each file in turn: by the layer 7 cases, and by the terminal. */
#include <stdlib.h>

#include "formats/eac/eac2.h"
#include "formats/eac/esign.h"
#include "formats/eac/security_info.h"
#include "formats/lds/card_security.h"
#include "formats/lds/mrz.h"
#include "formats/lds/sod.h"
#include "fuzz.h"
#include "rules/rule.h"

static void judge(struct view content)
{
	struct results results = { 0 };

	for (size_t i = 0; rule_at(i); i++) {
		const struct rule *rule = rule_at(i);
		const struct rule_input input = {
			.file = rule->file,
			.content = content,
			.declared = content.size % 2
					    ? &(struct features){ .has[FEATURE_KEY_REF] = true }
					    : NULL
		};

		if (!rule->needs_chip)
			rule_apply(rule, &input, results_add_case(&results, &rule->info));
	}
	fuzz_conclude(&results);
}

static void read_security_infos(enum lds_file file, struct view content)
{
	static struct security_infos infos;
	struct error error = { "" };

	if (!fuzz_require_cause(security_infos_parse(file, content, &infos, &error), &error))
		return;
	for (size_t i = 0; i < infos.ca_key_count; i++)
		fuzz_require_inside(infos.ca_keys[i].public_key, content);
}

static void read_signed(struct view content)
{
	struct buffer inner = { 0 };
	struct error error = { "" };

	/* The file is no CSCA's, but it makes the signers be read. */
	fuzz_require_cause(sod_verify(content, content, &inner, &error), &error);
	if (fuzz_require_cause(card_security_open(content, NO_BYTES, &inner, &error), &error))
		read_security_infos(FILE_CARD_SECURITY, buffer_view(&inner));
	/* A vendor can sign anything, so the signed part is taken without its signature too. */
	sod_lists(content, FILE_DG2);
	fuzz_require_cause(sod_check_data_group(content, FILE_DG14, content, &error), &error);
	buffer_free(&inner);
}

static void read_mrz(struct view content)
{
	struct buffer text = { 0 };
	struct error error = { "" };
	struct mrz mrz;

	buffer_put(&text, view_after(content, 5)); /* the two headers of DG1 */
	buffer_put_byte(&text, 0);
	fuzz_require_cause(mrz_parse((const char *)text.at, &mrz, &error), &error);
	buffer_free(&text);
}

static void read_from_signature_card(struct view content)
{
	struct error error = { "" };
	struct ca2_offer offer;

	if (fuzz_require_cause(ca2_find_offer(content, &offer, &error), &error))
		fuzz_require_inside(offer.domain, content);
	fuzz_require_cause(eac2_check_signed(content, content, &error), &error);
	key_free(esign_read_public_key(content, NULL));
}

void fuzz_lds(struct view input)
{
	judge(input);
	read_security_infos(FILE_CARD_ACCESS, input);
	read_security_infos(FILE_DG14, input);
	read_signed(input);
	read_mrz(input);
	read_from_signature_card(input);
	fuzz_require_inside(lds_read_cvca(input).fill, input);
}
