/* The ASN.1 checker with each of the outermost types, held against itself and against der.h. */
#include "base/der.h"
#include "formats/asn1/check.h"
#include "formats/asn1/lists.h"
#include "formats/asn1/security_infos.h"
#include "formats/x509/crl_uri.h"
#include "fuzz.h"

static bool check(const struct asn1_type *type, const struct asn1_type *const *others,
		  struct view input, enum asn1_rules rules)
{
	struct asn1_departure departure;

	if (asn1_check_except(type, others, input, rules, &departure))
		return true;
	fuzz_require_inside(departure.place, input);
	fuzz_require(departure.what.text[0], "a departure says what it is");
	return false;
}

void fuzz_asn1(struct view input)
{
	static const struct asn1_type *const types[] = {
		&asn1_any,
		&pkix_certificate,
		&pkix_crl,
		&cms_content_info_type,
		&security_infos_type,
		&master_list_type,
		&deviation_list_type,
		&defect_list_type,
		&black_list_type_v2,
	};
	struct der_summary summary = der_summarise(input);

	for (size_t i = 0; i < COUNT_OF(types); i++) {
		bool der = check(types[i], NULL, input, ASN_DER);
		bool definite = check(types[i], NULL, input, ASN_DEFINITE);
		bool ber = check(types[i], NULL, input, ASN_BER);

		fuzz_require(der <= definite && definite <= ber, "stricter rules accept no more");
		fuzz_require(ber <= check(types[i], pkix_open_types, input, ASN_BER),
			     "leaving parts to others refuses no more");
		fuzz_require(!ber || !summary.structure.what,
			     "a value of a type is one object in BER");
	}
	crl_uri_flaw(ber_first(input).value);
}
