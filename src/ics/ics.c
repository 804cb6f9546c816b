#include "ics/ics.h"

#include <stdlib.h>
#include <string.h>

#include "base/encoding.h"
#include "base/file.h"
#include "base/memory.h"
#include "formats/iso7816/sm.h"
#include "formats/x509/certificate_file.h"
#include "ics/sample_table.h"
#include "ics/sections.h"

enum {
	CSCA_SIZE_LIMIT = 64 << 10,
	SHORT_READ_MAX = 231
};

#define LIST_SEPARATORS " ,;\t\n"

static void read_sample(const xmlNode *element, struct ics *ics)
{
	const char *id = xml_attribute(element, "id");

	ics->sample_id = id ? id : UNNAMED_SAMPLE;
	ics->vendor = xml_attribute(element, "vendor");
	ics->product = xml_attribute(element, "product");
	ics->description = xml_attribute(element, "description");
}

/* Whether there are such plans shows when they are loaded. */
static bool read_plans(const xmlNode *element, struct ics *ics, struct error *error)
{
	ics->plan_names = xml_text(element);
	for (char *rest = ics->plan_names; rest;) {
		const char *name = text_cut(&rest, LIST_SEPARATORS);

		if (*name)
			text_list_add(&ics->plans, name);
	}
	return !element || ics->plans.count > 0 ||
	       xml_error(error, element,
			 "name at least one plan, as in <plans>doc9303 eac1</plans>");
}

bool ics_read_csca(const xmlNode *element, struct ics *ics, struct error *error)
{
	if (!element)
		return true;
	char *path = path_beside(ics->file.path,
				 ics->is_kept ? "csca.cer" : xml_attribute(element, "csca"));
	bool ok = file_read(path, CSCA_SIZE_LIMIT, &ics->csca, error);
	if (ok)
		encoding_unwrap(&ics->csca); /* a bundle stays as it is */
	ok = ok && (certificate_is_in(buffer_view(&ics->csca)) ||
		    error_set(error, "%s is not an X.509 certificate in DER or PEM", path));
	free(path);
	return ok || xml_error(error, element, "%s", error->text);
}

static bool add_own_status(const char *word, struct ics *ics)
{
	struct buffer bytes = { 0 };
	bool ok = text_parse_hex(word, &bytes) && bytes.size == 2 &&
		  ics->own_status_count < ICS_LIST_MAX;

	if (ok)
		ics->own_statuses[ics->own_status_count++] =
			(uint16_t)(bytes.at[0] << 8 | bytes.at[1]);
	buffer_free(&bytes);
	return ok;
}

static bool read_own_statuses(const xmlNode *element, struct ics *ics, struct error *error)
{
	const char *text = xml_attribute(element, "own-statuses");
	char *words = text_copy(text ? text : "");
	bool ok = true;

	for (char *rest = words; ok && rest;) {
		const char *word = text_cut(&rest, LIST_SEPARATORS);

		ok = !*word || add_own_status(word, ics);
	}
	free(words);
	return ok ||
	       xml_error(
		       error, element,
		       "own-statuses must be at most %d status words in hex, such as \"6F01 6400\"",
		       ICS_LIST_MAX);
}

static bool read_commands(const xmlNode *element, struct ics *ics, struct error *error)
{
	const char *liveness = xml_attribute(element, "liveness");
	struct apdu apdu;

	ics_declare(ics, FEATURE_ODD_INS, xml_flag(element, "odd-ins"));
	ics->extended_length = xml_flag(element, "extended-length");
	ics->command_chaining = xml_flag(element, "chaining");
	ics->names_liveness = liveness != NULL;
	ics->read_size = xml_number(element, "read-size", 0);
	if (ics->read_size > SHORT_READ_MAX && !ics->extended_length)
		return xml_error(error, element,
				 "without extended-length, read-size may be 16 to %d",
				 SHORT_READ_MAX);
	if (!text_parse_hex(liveness ? liveness : "00B0810000", &ics->liveness) ||
	    !apdu_decode(buffer_view(&ics->liveness), &apdu) || (apdu.cla & CLA_SECURE))
		return xml_error(error, element,
				 "liveness must be an unprotected command APDU in hex, such as "
				 "\"00 B0 81 00 00\"");
	return read_own_statuses(element, ics, error);
}

static bool read_simulation(const xmlNode *element, struct ics *ics, struct error *error)
{
	ics->simulated_cvca = lds_file_info(FILE_CVCA)->address;
	ics->simulation = element;
	if (!xml_attribute(element, "cvca-fid"))
		return !xml_attribute(element, "cvca-sfi") ||
		       xml_error(error, element, "cvca-sfi needs cvca-fid");
	ics->simulated_cvca.fid = (uint16_t)xml_hex_number(element, "cvca-fid", 0);
	ics->simulated_cvca.sfi = (uint8_t)xml_hex_number(element, "cvca-sfi", 0);
	uint16_t fid = ics->simulated_cvca.fid;
	return fid == lds_file_info(FILE_CVCA)->address.fid || (fid >= 0x0120 && fid <= 0x2EFF) ||
	       xml_error(error, element, "cvca-fid may be 011C, or 0120 to 2EFF");
}

/* The commonest mistake, and the XML parser's own words do not lead to it. */
static void explain_bare_mrz(struct view source, struct error *error)
{
	if (view_find(source, view_of_text("<<<"), NULL) &&
	    !view_find(source, view_of_text("<![CDATA["), NULL))
		error_set(error,
			  "%s (the fillers of an MRZ need brackets: <mrz><![CDATA[ ... ]]></mrz>)",
			  error->text);
}

static bool read_passport(const xmlNode *root, struct ics *ics, struct error *error)
{
	static const struct {
		const char *element;
		bool (*read)(const xmlNode *element, struct ics *ics, struct error *error);
	} sections[] = {
		{ "passwords", ics_read_passwords },
		{ "access", ics_read_access },
		{ "chip-authentication", ics_read_chip_authentication },
		{ "terminal-authentication", ics_read_terminal_authentication },
		{ "active-authentication", ics_read_active_authentication },
		{ "passive-authentication", ics_read_csca },
		{ "files", ics_read_files },
		{ "commands", read_commands },
		{ "simulation", read_simulation },
	};

	for (size_t i = 0; i < COUNT_OF(sections); i++) {
		if (!sections[i].read(xml_child(root, sections[i].element), ics, error))
			return false;
	}
	return true;
}

/* The root element tells the kind of statement. */
static const struct {
	const char *root;
	const char *application;
	bool (*read)(const xmlNode *root, struct ics *ics, struct error *error);
} kinds[] = {
	{ "ics", "ePassport", read_passport },
	{ "esign-ics", "eSign", ics_read_esign },
};

/* In the order of the document. NULL at its end. */
static const xmlNode *next_node(const xmlNode *node)
{
	if (node->type == XML_ELEMENT_NODE && node->children)
		return node->children;
	while (node && !node->next)
		node = node->parent;
	return node ? node->next : NULL;
}

/* "emrtdtest probe" starts a comment with this word wherever it had to guess. */
static size_t count_check_marks(const xmlNode *first)
{
	size_t count = 0;

	for (const xmlNode *node = first; node; node = next_node(node)) {
		const char *text = (const char *)node->content;

		if (node->type == XML_COMMENT_NODE && text)
			count += strncmp(text + strspn(text, " \t\r\n"), "CHECK", 5) == 0;
	}
	return count;
}

static bool load(const char *path, const struct sample_row *row, struct ics *ics,
		 struct error *error)
{
	if (!xml_load(path, "ics/ics.xsd", &ics->file, error)) {
		explain_bare_mrz(buffer_view(&ics->file.source), error);
		return false;
	}
	if (row && !ics_fill_in(&ics->file, row, error))
		return false;
	const xmlNode *root = ics->file.root;
	read_sample(xml_child(root, "sample"), ics);
	ics->check_marks = count_check_marks(ics->file.document->children);
	for (size_t i = 0; i < COUNT_OF(kinds); i++) {
		if (text_equal(xml_name(root), kinds[i].root)) {
			ics->application = kinds[i].application;
			return read_plans(xml_child(root, "plans"), ics, error) &&
			       kinds[i].read(root, ics, error);
		}
	}
	return xml_error(error, root, "<%s> is no statement", xml_name(root));
}

bool ics_load(const char *path, struct ics *ics, struct error *error)
{
	return ics_load_sample(path, NULL, ics, error);
}

bool ics_load_sample(const char *path, const struct sample_row *row, struct ics *ics,
		     struct error *error)
{
	*ics = (struct ics){ 0 };
	return load(path, row, ics, error);
}

bool ics_load_kept(const char *inputs_folder, struct ics *ics, struct error *error)
{
	char *path = path_join(inputs_folder, "ics.xml");

	*ics = (struct ics){ .is_kept = true };
	bool ok = load(path, NULL, ics, error);
	free(path);
	return ok;
}

void ics_free(struct ics *ics)
{
	xml_free(&ics->file);
	text_list_free(&ics->plans);
	free(ics->plan_names);
	buffer_free(&ics->ta.unsupported_chat_oid);
	free(ics->ta.trust_point_file);
	free(ics->ta.certificates);
	buffer_free(&ics->csca);
	buffer_free(&ics->esign.profile.key_template);
	buffer_free(&ics->esign.key_parameters);
	buffer_free(&ics->liveness);
	memory_wipe(ics, sizeof(*ics));
}
