/* The Implementation Conformance Statement: what the vendor declares about a sample. */
#ifndef ICS_ICS_H
#define ICS_ICS_H

#include "base/text_list.h"
#include "base/xml/xml_file.h"
#include "crypto/signature.h"
#include "formats/cvc/trust_anchor.h"
#include "formats/eac/esign.h"
#include "formats/eac/security_info.h"
#include "formats/lds/feature.h"
#include "formats/lds/mrz.h"

#define UNNAMED_SAMPLE "UNNAMED"

enum {
	ICS_LIST_MAX = 16
}; /* the schema allows no more of anything */

struct ics_ca_key {
	struct ca_info info;             /* with the first of its ciphers */
	unsigned ciphers;                /* a bit for each enum cipher */
	const struct named_group *group; /* NULL if only the kind is declared */
};

struct ics_terminal_authentication {
	const xmlNode *element; /* for the line in messages; NULL without Terminal Authentication */
	struct algorithm algorithm;
	struct algorithm targets[ICS_LIST_MAX];
	size_t target_count;
	bool link_domain_parameters;
	struct buffer unsupported_chat_oid; /* empty for the printed one */
	bool has_trust_point;
	struct trust_anchor trust_point;
	char *trust_point_file; /* these two paths may be NULL */
	char *certificates;
};

/* Of the biometric data in DG2, DG3 or DG4. */
enum ics_encoding {
	ICS_ENCODING_UNSTATED,
	ICS_ENCODING_19794,
	ICS_ENCODING_39794,
};

/* Of a signature card. */
struct ics_esign {
	struct esign_profile profile;
	struct buffer key_parameters; /* what follows the template when a key is generated */
	struct label
		secrets[SECRET_COUNT]; /* one that the file lacks is empty until it is obtained */
};

struct ics {
	struct xml_file file;
	const char *sample_id;
	const char *vendor; /* these three may be NULL */
	const char *product;
	const char *description;
	const char
		*application; /* whose statement it is, such as "ePassport"; NULL without a file */
	bool is_kept;         /* in a run folder, beside copies of the files that it names */
	struct features features;
	struct features denied; /* the optional files that it says "no" to */
	struct text_list plans; /* their names; none means the application's default ones */
	char *plan_names;       /* what that list points into */

	enum ics_encoding portrait;
	enum ics_encoding fingers;
	enum ics_encoding irises;

	struct mrz mrz;   /* empty with a CAN alone */
	struct label can; /* empty if there is none */
	bool prefers_can;
	bool names_pace_parameters; /* even where they are not ambiguous */

	struct pace_info pace[ICS_LIST_MAX];
	size_t pace_count;
	struct ics_ca_key ca_keys[ICS_LIST_MAX];
	size_t ca_key_count;
	bool set_at_for_3des;
	struct optional_id invalid_key_id;
	struct ics_terminal_authentication ta;
	struct algorithm active_authentication;
	struct buffer csca;
	struct ics_esign esign;

	size_t check_marks; /* comments of a draft that nobody has removed yet */

	bool extended_length;
	bool command_chaining;
	bool names_liveness;                 /* or else `liveness` is the printed default */
	uint16_t own_statuses[ICS_LIST_MAX]; /* the chip's, though readers make the same */
	size_t own_status_count;
	size_t read_size; /* 0 for as much as a short APDU carries */
	struct buffer liveness;
	struct file_address simulated_cvca;
	const xmlNode *simulation; /* or NULL; the chip reads its quirks from it */
};

/* The caller frees `ics` in either case. An error names the file, line and allowed values. */
bool ics_load(const char *path, struct ics *ics, struct error *error);

/* The statement in the inputs of a run folder. */
bool ics_load_kept(const char *inputs_folder, struct ics *ics, struct error *error);
void ics_free(struct ics *ics);

/* A product's statement may lack the id and the password that a run needs. */
bool ics_check_sample(const struct ics *ics, struct error *error);

/* Takes the secrets that a signature card's file lacks from the environment, or asks for them. */
bool ics_obtain_secrets(struct ics *ics, struct error *error);

static inline bool ics_has(const struct ics *ics, enum feature feature)
{
	return features_have(&ics->features, feature);
}

/* Not the opposite of ics_has(): a statement may say nothing of a file, such as DG11. */
static inline bool ics_denies(const struct ics *ics, enum feature feature)
{
	return ics->denied.has[feature];
}

#endif
