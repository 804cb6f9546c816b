#include "formats/lds/country.h"

#include "base/memory.h"
#include "base/text.h"

static const struct country countries[] = {
#include "iso_3166.inc" /* made by the build from the iso-codes package */
	{ "KS", "RKS", COUNTRY_ISSUER },    { "EU", "EUE", COUNTRY_ISSUER },
	{ "UN", "UNO", COUNTRY_ISSUER },    { "UN", "UNA", COUNTRY_ISSUER },
	{ "", "UNK", COUNTRY_ISSUER },      { "", "XBA", COUNTRY_ISSUER },
	{ "", "XIM", COUNTRY_ISSUER },      { "", "XCC", COUNTRY_ISSUER },
	{ "", "XCE", COUNTRY_ISSUER },      { "", "XCO", COUNTRY_ISSUER },
	{ "", "XEC", COUNTRY_ISSUER },      { "", "XPO", COUNTRY_ISSUER },
	{ "", "XES", COUNTRY_ISSUER },      { "", "XMP", COUNTRY_ISSUER },
	{ "", "XOM", COUNTRY_ISSUER },      { "", "XDC", COUNTRY_ISSUER },
	{ "AN", "ANT", COUNTRY_ISSUER },    { "NT", "NTZ", COUNTRY_ISSUER },
	{ "IA", "IAO", COUNTRY_ISSUER },    { "UT", "UTO", COUNTRY_SPECIMEN },
	{ "", "GBD", COUNTRY_NATIONALITY }, { "", "GBN", COUNTRY_NATIONALITY },
	{ "", "GBO", COUNTRY_NATIONALITY }, { "", "GBP", COUNTRY_NATIONALITY },
	{ "", "GBS", COUNTRY_NATIONALITY }, { "", "XXA", COUNTRY_NATIONALITY },
	{ "", "XXB", COUNTRY_NATIONALITY }, { "", "XXC", COUNTRY_NATIONALITY },
	{ "", "XXX", COUNTRY_NATIONALITY },
};

const struct country *country_by_code(struct view code)
{
	if (view_equal(code, BYTES('D')) || view_equal(code, BYTES('D', '<', '<')))
		code = view_of_text("DE");
	for (size_t i = 0; code.size > 0 && i < COUNT_OF(countries); i++) {
		if (view_equal(code, view_of_text(code.size == 2 ? countries[i].two
								 : countries[i].three)))
			return &countries[i];
	}
	return NULL;
}

const char *country_mrz_code(const struct country *country)
{
	return text_equal(country->two, "DE") ? "D" : country->three;
}
