#include "lab/sample_in_lab.h"

#include <stdlib.h>
#include <unistd.h>

#include "certset/generate.h"
#include "rig.h"
#include "runner/sample/set_match.h"
#include "scratch.h"

static const char statement[] =
	"<ics format='1'><sample id='CUT'/><passwords><mrz><![CDATA["
	"I<UTOSPECIMEN<<SAMPLE<<<<<<<<<<<<<<<UT00000029UTO8001014<3601017<<<<<<<4"
	"]]></mrz></passwords><access bac='yes'/>"
	"<chip-authentication set-at-for-3des='no' explicit-key-selection='no'>"
	"<key parameters='secp256r1' cipher='AES-128'/></chip-authentication>"
	"<terminal-authentication date-validation='yes' link-domain-parameters='yes'>"
	"<algorithm signature='ECDSA' curve='secp256r1' hash='SHA-256'/>"
	"<migration-target signature='ECDSA' curve='secp256r1' hash='SHA-224'/>"
	"<trust-point name='UTCUT00001' effective='2026-01-31' expiry='2026-03-31'/>"
	"</terminal-authentication>"
	"<files master-file='no' ef-atr-info='no' dg3='no' dg4='no'/>"
	"<commands odd-ins='no' extended-length='yes'/></ics>";

/* In memory where possible: each event of an irreversible case is flushed to the disk. */
static void make_root(struct lab *lab)
{
	*lab = (struct lab){ 0 };
	snprintf(lab->root, sizeof(lab->root), "%s/emrtdtest-XXXXXX",
		 access("/dev/shm", W_OK) == 0 ? "/dev/shm" : "/tmp");
	ck_assert(mkdtemp(lab->root) != NULL);
	lab->folder = path_join(lab->root, "run");
}

static void choose_cases(struct lab *lab, const char *only)
{
	struct label patterns[8];
	struct selection selection = { .irreversible = true };
	const struct catalogue_source source = { .application = lab->ics.application };
	struct error error;

	for (struct label *each = patterns; text_next_word(&only, each); each++)
		text_list_add(&selection.only, each->text);
	ck_assert_msg(catalogue_load(&lab->catalogue, &source, &error), "%s", error.text);
	lab->decisions = selection_decide(&lab->catalogue, &lab->ics, &selection, &error);
	ck_assert_msg(lab->decisions, "%s", error.text);
	text_list_free(&selection.only);
}

void lab_open(struct lab *lab, const char *only)
{
	struct error error;

	make_root(lab);
	struct label set = label_format("%s/set", lab->root);
	ck_assert_msg(
		file_write(lab->root, "ics.xml", view_of_text(statement), WRITE_ATOMIC, &error) &&
			ics_load(label_format("%s/ics.xml", lab->root).text, &lab->ics, &error),
		"%s", error.text);
	const struct set_order order = { .algorithm = lab->ics.ta.algorithm,
					 .target = lab->ics.ta.targets,
					 .link_domain_parameters = true,
					 .trust_point = &lab->ics.ta.trust_point };
	ck_assert_msg(certset_generate(&order, set.text, &error) &&
			      certset_load(set.text, NULL, &lab->set, &error),
		      "%s", error.text);
	choose_cases(lab, only);
}

void lab_open_example(struct lab *lab, const char *name, const char *only)
{
	char *path = rig_statement_path(name);
	struct error error;

	make_root(lab);
	ck_assert_msg(ics_load(path, &lab->ics, &error) &&
			      set_load_for_ics(NULL, &lab->ics, &lab->set, &error),
		      "%s", error.text);
	choose_cases(lab, only);
	free(path);
}

void lab_close(struct lab *lab)
{
	remove_tree(lab->root);
	free(lab->decisions);
	catalogue_free(&lab->catalogue);
	certset_free(&lab->set);
	ics_free(&lab->ics);
	free(lab->folder);
}
