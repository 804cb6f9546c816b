/* The 195 cases of ICAO's test standard Part 5, on a set of objects that refer to each other. */
#ifndef PKI_PKI_H
#define PKI_PKI_H

#include "formats/lds/country.h"
#include "results/results.h"

enum pki_profile {
	PKI_DETECT,
	PKI_ROOT,
	PKI_ROOT_NEW,
	PKI_LINK,
	PKI_DS,
	PKI_MLS,
	PKI_DLS,
	PKI_COMM,
	PKI_CRL,
	PKI_ML,
	PKI_DL,
	PKI_DEFECT_LIST, /* these two are of TR-03129, and go to rules/lists */
	PKI_BLACK_LIST,
	PKI_PROFILE_COUNT
};

/* Names are spelt as in table 1 of the standard; case does not matter. */
const char *pki_profile_name(enum pki_profile profile);
bool pki_profile_from_name(const char *name, enum pki_profile *profile);

/* NULL beyond the last. */
const struct case_info *pki_case_at(size_t index);

struct pki_input {
	const char *name;
	struct view der; /* must outlive the set; may be EF.SOD, which stands for its signer */
	enum pki_profile profile;
	const struct country *state; /* the issuing State, or NULL */
	bool issuer_only;            /* it is looked among for issuers, and not judged */
	bool entries;                /* if it is a master list, its certificates are judged too */
};

enum pki_add_status {
	PKI_ADDED,
	PKI_FOREIGN, /* nothing that these cases are for */
	PKI_REFUSED, /* beyond a limit */
};

struct pki_set;

struct pki_set *pki_set_new(void);
void pki_set_free(struct pki_set *set);
enum pki_add_status pki_set_add(struct pki_set *set, const struct pki_input *input,
				struct error *error);

/* Adds a subject for each object, with all the cases of its kind. Call it once. */
void pki_set_judge(struct pki_set *set, struct results *results);

/* The same for the signer in EF.SOD. `cscas` is as formats/x509/csca.h has them. */
bool pki_judge_sod(struct view sod, struct view cscas, const char *state, struct results *results,
		   struct error *error);

#endif
