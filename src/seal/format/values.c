#include "seal/format/values.h"

#include <string.h>

#include "formats/lds/country.h"
#include "formats/lds/mrz.h"

#define DIGITS "0123456789"
#define LETTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZ"

/* The first line, and then the second as far as the three kinds of MRZ agree. */
enum {
	AT_STATE = 2,
	AT_NAME = 5,

	AT_NUMBER = 0,
	AT_NATIONALITY = 10,
	AT_BIRTH = 13,
	AT_SEX = 20,
	AT_EXPIRY = 21,
	VISA_SECOND_LINE = 28,

	NUMBER_SIZE = 9,
	DATE_SIZE = 6,
	CODE_SIZE = 3,
};

/* Doc 9303-3 has "D" for Germany, and not ISO's "DEU". */
static const struct country *country_at(const char *field, size_t size)
{
	if (size == CODE_SIZE && strncmp(field, "DEU", size) == 0)
		return NULL;
	return country_by_code(view_head(view_of_text(field), size));
}

static bool is_issuer(const char *field)
{
	const struct country *country = country_at(field, CODE_SIZE);

	return country && country->role != COUNTRY_NATIONALITY;
}

bool seal_check_country(const struct seal *seal, struct c40_text *code, struct error *error)
{
	if (!c40_decode(seal->country, code, error))
		return false;
	if (code->size != CODE_SIZE)
		return error_set(error, "\"%s\" is not padded to three characters", code->text);
	return is_issuer(code->text) ||
	       error_set(error, "\"%s\" is no issuer's code in Doc 9303-3", code->text);
}

bool seal_check_reference(const struct seal *seal, struct signer_reference *reference,
			  struct error *error)
{
	if (!seal_read_reference(seal, reference, error))
		return false;
	if (!country_at(reference->signer, 2))
		return error_set(error,
				 "\"%s\" does not start with a two-letter code of Doc 9303-3",
				 reference->signer);
	return reference->serial[strspn(reference->serial, "0")] != '\0' ||
	       error_set(error, "the reference %s is reserved for tests", reference->serial);
}

bool seal_check_date(struct view bytes, struct error *error)
{
	struct date date = seal_read_date(bytes);

	return (date.year > 0 && date_is_valid(date)) ||
	       error_set(error, "%s, which is day %d of month %d of %d", label_hex(bytes).text,
			 date.day, date.month, date.year);
}

static int two_digits(const char *text)
{
	return (text[0] - '0') * 10 + text[1] - '0';
}

/* The century is not stored, so 00 counts as a leap year. Unknown parts may be fillers. */
static bool is_date(const char *field, bool may_be_unknown)
{
	int parts[] = { 0, 1, 1 };

	for (size_t i = 0; i < 3; i++) {
		const char *part = field + 2 * i;

		if (strspn(part, DIGITS) >= 2)
			parts[i] = two_digits(part);
		else if (!may_be_unknown || strspn(part, "<") < 2)
			return false;
	}
	return date_is_valid((struct date){ 2000 + parts[0], parts[1], parts[2] });
}

static bool refuse(const char *name, const char *field, size_t size, struct error *error)
{
	return error_set(error, "the %s is \"%.*s\"", name, (int)size, field);
}

/* Doc 9303-6, note k, has the rules for the TD2 size. An ETD may also be a passport. */
static bool is_document_code(enum seal_feature feature, const char *code)
{
	bool has_digit = strchr(DIGITS, code[1]) != NULL;

	if (feature != FEATURE_ETD_MRZ)
		return code[0] == 'V' && !has_digit;
	if (code[1] == 'V')
		return false;
	if (code[0] == 'P')
		return !has_digit;
	return strchr("ACI", code[0]) && strncmp(code, "AC", 2) != 0;
}

/* One filler parts the components, and two part the identifiers, of which there are at most two. */
static bool is_name(const char *field, size_t size)
{
	size_t separators = 0;

	if (field[0] == '<' || strspn(field, LETTERS "<") < size)
		return false;
	while (field[size - 1] == '<')
		size--;
	for (size_t i = 1; i < size; i++)
		separators += field[i - 1] == '<' && field[i] == '<';
	return separators <= 1;
}

static bool check_first_line(enum seal_feature feature, const char *line, struct error *error)
{
	size_t name_size = seal_mrz_line_size(feature) - AT_NAME;

	if (!is_document_code(feature, line))
		return refuse("document code", line, AT_STATE, error);
	if (!is_issuer(line + AT_STATE))
		return refuse("issuing State", line + AT_STATE, CODE_SIZE, error);
	if (!is_name(line + AT_NAME, name_size))
		return refuse("name", line + AT_NAME, name_size, error);
	return true;
}

static bool check_second_line(const char *line, struct error *error)
{
	if (strspn(line + AT_NUMBER, "<") >= NUMBER_SIZE)
		return refuse("document number", line + AT_NUMBER, NUMBER_SIZE, error);
	if (!country_at(line + AT_NATIONALITY, CODE_SIZE))
		return refuse("nationality", line + AT_NATIONALITY, CODE_SIZE, error);
	if (!is_date(line + AT_BIRTH, true))
		return refuse("date of birth", line + AT_BIRTH, DATE_SIZE, error);
	if (!strchr("FM<", line[AT_SEX]))
		return refuse("sex", line + AT_SEX, 1, error);
	return is_date(line + AT_EXPIRY, false) ||
	       refuse("date of expiry", line + AT_EXPIRY, DATE_SIZE, error);
}

static bool check_digit(const char *name, const char *field, size_t size, struct error *error)
{
	char due = mrz_check_digit(field, size);

	return field[size] == due ||
	       error_set(error, "the check digit for the %s is %c, but \"%.*s\" gives %c", name,
			 field[size], (int)size, field, due);
}

static bool check_visa_digits(const char *line, struct error *error)
{
	return check_digit("document number", line + AT_NUMBER, NUMBER_SIZE, error) &&
	       check_digit("date of birth", line + AT_BIRTH, DATE_SIZE, error) &&
	       check_digit("date of expiry", line + AT_EXPIRY, DATE_SIZE, error);
}

size_t seal_mrz_line_size(enum seal_feature feature)
{
	return feature == FEATURE_MRZ_A ? 44 : 36;
}

bool seal_check_mrz(enum seal_feature feature, const char *text, struct error *error)
{
	size_t line = seal_mrz_line_size(feature);
	bool is_visa = feature != FEATURE_ETD_MRZ;
	size_t due = line + (is_visa ? VISA_SECOND_LINE : line);
	struct mrz td2;

	if (strlen(text) != due)
		return error_set(error, "%zu characters, not %zu", strlen(text), due);
	return check_first_line(feature, text, error) && check_second_line(text + line, error) &&
	       (is_visa ? check_visa_digits(text + line, error) : mrz_parse(text, &td2, error));
}

bool seal_check_passport_number(const char *text, struct error *error)
{
	size_t size = strlen(text);

	if (c40_size(size) != feature_spec(FEATURE_PASSPORT)->most)
		return error_set(error, "\"%s\" has %zu characters, where nine are stored", text,
				 size);
	return text[0] != '<' || error_set(error, "\"%s\" starts with a filler", text);
}
