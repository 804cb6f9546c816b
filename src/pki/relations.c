/* Tells a certificate's profile, and finds the root that issued an object. */
#include <stdlib.h>

#include "base/memory.h"
#include "pki/object.h"

enum {
	MOST_CANDIDATES = 64 /* tried for one key of the index, so that the time stays linear */
};

static struct view key_octets(const struct pki_object *certificate)
{
	return spki_of(certificate->x509.key_info).bits.value;
}

static bool is_self_issued(const struct x509 *certificate)
{
	return view_equal(certificate->issuer.whole, certificate->subject.whole);
}

/* By its extensions. One wrong flag on a signer's certificate does not make it an authority's. */
static bool claims_authority(const struct x509 *certificate)
{
	struct view extensions = certificate->extensions;
	bool ca = extension_says_ca(extensions);
	unsigned usage = extension_key_usage(extensions);
	bool certifies = usage & USAGE_KEY_CERT_SIGN;

	if (ca == certifies)
		return ca;
	return is_self_issued(certificate) ||
	       !((usage & USAGE_DIGITAL_SIGNATURE) ||
		 extension_find(extensions, EXTENSION_DOCUMENT_TYPE).type);
}

/* A master list holds CSCA certificates alone, whatever their extensions say. */
static bool is_authority(const struct pki_object *certificate)
{
	return (certificate->list && certificate != certificate->list->signer) ||
	       claims_authority(&certificate->x509);
}

static void index_by(struct pki_set *set, struct view key, struct pki_object *object)
{
	if (key.size == 0)
		return;
	set->index = memory_grow(set->index, set->index_count, sizeof(*set->index));
	set->index[set->index_count++] = (struct index_entry){ key, object };
}

/* Under one key, what the user named as an issuer comes first. */
static int compare_entries(const void *first, const void *second)
{
	const struct index_entry *a = first;
	const struct index_entry *b = second;
	int order = view_compare(a->key, b->key);

	if (order == 0)
		order = b->object->named_as_issuer - a->object->named_as_issuer;
	if (order != 0)
		return order;
	return (a->object->number > b->object->number) - (a->object->number < b->object->number);
}

void pki_set_index(struct pki_set *set)
{
	for (size_t i = 0; i < set->count; i++) {
		struct pki_object *object = set->objects[i];
		const struct x509 *x509 = &object->x509;

		if (object->kind != KIND_CERTIFICATE || object->profile > PKI_LINK ||
		    !(is_authority(object) || is_self_issued(x509) || object->named_as_issuer))
			continue;
		index_by(set, extension_subject_key_id(x509->extensions), object);
		index_by(set, x509->subject.whole, object);
		index_by(set, x509_name_country(x509->subject), object);
		index_by(set, key_octets(object), object);
	}
	if (set->index_count > 0)
		qsort(set->index, set->index_count, sizeof(*set->index), compare_entries);
}

struct lookup {
	const struct pki_set *set;
	struct view key;
	size_t next;
	const struct pki_object *within; /* a master list, or NULL */
	size_t given;
};

static struct lookup look_up(const struct pki_set *set, struct view key)
{
	size_t low = 0;

	for (size_t high = set->index_count; low < high;) {
		size_t middle = low + (high - low) / 2;

		if (view_compare(set->index[middle].key, key) < 0)
			low = middle + 1;
		else
			high = middle;
	}
	return (struct lookup){ .set = set, .key = key, .next = low };
}

static struct pki_object *next_match(struct lookup *lookup)
{
	while (lookup->next < lookup->set->index_count && lookup->given < MOST_CANDIDATES) {
		const struct index_entry *entry = &lookup->set->index[lookup->next++];

		if (view_compare(entry->key, lookup->key) != 0)
			break;
		if (!lookup->within || entry->object->list == lookup->within) {
			lookup->given++;
			return entry->object;
		}
	}
	return NULL;
}

struct verification pki_by_itself(struct pki_object *certificate)
{
	if (!certificate->self_checked)
		certificate->by_itself = x509_verify(&certificate->x509, &certificate->x509);
	certificate->self_checked = true;
	return certificate->by_itself;
}

/* A key that cannot be used may have signed what the certificate's own key has not. */
static bool another_key_signed(const struct pki_object *certificate)
{
	struct lookup lookup = look_up(certificate->set, certificate->x509.issuer.whole);

	for (const struct pki_object *other; (other = next_match(&lookup));) {
		enum proof proof = x509_verify(&certificate->x509, &other->x509).proof;

		if (proof == PROOF_VALID ||
		    (proof == PROOF_UNDECIDED && certificate->by_itself.proof == PROOF_INVALID))
			return true;
	}
	return false;
}

/* A root with a broken signature must stay a root, or CERT_SIGV_1 could never fail. */
bool pki_is_root(struct pki_object *certificate)
{
	const struct x509 *x509 = &certificate->x509;

	if (certificate->profile != PKI_DETECT)
		return certificate->profile == PKI_ROOT || certificate->profile == PKI_ROOT_NEW;
	if (pki_by_itself(certificate).proof == PROOF_VALID)
		return true;
	struct view own = extension_subject_key_id(x509->extensions);
	struct view authority = extension_authority_key_id(x509->extensions);
	bool names_itself =
		own.at && authority.at ? view_equal(own, authority) : is_self_issued(x509);
	if (!is_authority(certificate) || !names_itself)
		return false;
	if (another_key_signed(certificate))
		certificate->profile = PKI_LINK;
	return certificate->profile != PKI_LINK;
}

struct pki_object *pki_link(struct pki_object *root)
{
	if (root->link_searched)
		return root->link;
	struct lookup lookup = look_up(root->set, key_octets(root));
	int best = -1;

	root->link_searched = true;
	for (struct pki_object *other; (other = next_match(&lookup));) {
		if (pki_is_root(other) || !(other->profile == PKI_LINK || is_authority(other)))
			continue;
		other->profile = PKI_LINK;
		int score = 2 * view_equal(other->x509.subject.whole, root->x509.subject.whole) +
			    (pki_root(other) != NULL);
		if (score > best) {
			best = score;
			root->link = other;
		}
	}
	return root->link;
}

static enum pki_profile profile_by_purpose(struct view extensions)
{
	if (extension_has_purpose(extensions, OID_MASTER_LIST_SIGNER, false))
		return PKI_MLS;
	if (extension_has_purpose(extensions, OID_DEVIATION_LIST_SIGNER, false))
		return PKI_DLS;
	/*
	 * The arc of TLS and its like, and those of Single Points of Contact by ICAO and by ČSN 36
	 * 9791. No profile limits the purposes of COMM, but it alone has them critical.
	 */
	bool communicates =
		extension_has_purpose(extensions, BYTES(0x2B, 6, 1, 5, 5, 7, 3), true) ||
		extension_has_purpose(extensions, BYTES(ICAO_SECURITY, 10), true) ||
		extension_has_purpose(extensions,
				      BYTES(0x2A, 0x81, 0x4B, 0xB7, 0x18, 1, 1, 0x96, 0xC8, 0x7F),
				      true) ||
		!view_is_zero(
			extension_find(extensions, EXTENSION_EXTENDED_KEY_USAGE).critical.value);
	if (communicates && !extension_find(extensions, EXTENSION_DOCUMENT_TYPE).type)
		return PKI_COMM;
	return PKI_DS;
}

enum pki_profile pki_profile(struct pki_object *object)
{
	if (object->profile != PKI_DETECT)
		return object->profile;
	if (pki_is_root(object))
		object->profile = pki_link(object) ? PKI_ROOT_NEW : PKI_ROOT;
	else if (is_authority(object))
		object->profile = PKI_LINK;
	else
		object->profile = profile_by_purpose(object->x509.extensions);
	return object->profile;
}

/* What speaks for a root, by weight. */
enum {
	COVERS_PERIOD = 1,
	SAME_KEY_ID = 2,
	SAME_NAME = 4,
	SOUND_ITSELF = 8,
	SIGNED_IT = 16,
	PERFECT = 31
};

static bool covers(const struct x509 *root, const struct x509 *issued)
{
	return !ber_present(issued->validity) ||
	       (x509_time_compare(x509_time_of(root->not_before),
				  x509_time_of(issued->not_before)) <= 0 &&
		x509_time_compare(x509_time_of(root->not_after), x509_time_of(issued->not_after)) >=
			0);
}

/*
 * 0 if it is not the issuer. A State's roots share their name, so the name alone would blame an
 * object for a root that is missing. It counts only where the user named that root.
 */
static unsigned score_of(const struct x509 *issued, struct pki_object *root, enum proof proof)
{
	struct view wanted = extension_authority_key_id(issued->extensions);
	struct view offered = extension_subject_key_id(root->x509.extensions);
	bool has_ids = wanted.size > 0 && offered.size > 0;
	bool same_id = has_ids && view_equal(wanted, offered);
	bool same_name = view_equal(issued->issuer.whole, root->x509.subject.whole);

	if (proof != PROOF_VALID && !same_id && !(same_name && !has_ids && root->named_as_issuer))
		return 0;
	return (proof == PROOF_VALID ? SIGNED_IT : 0U) | (same_name ? SAME_NAME : 0U) |
	       (same_id || !has_ids ? SAME_KEY_ID : 0U) |
	       (pki_by_itself(root).proof == PROOF_VALID ? SOUND_ITSELF : 0U) |
	       (covers(&root->x509, issued) ? COVERS_PERIOD : 0U);
}

static void try_roots(struct pki_object *object, struct view key, unsigned *best)
{
	struct lookup lookup = look_up(object->set, key);

	/* The signer of a master list must find its root in that list. */
	if (object->list && object->list->signer == object && object->profile == PKI_MLS)
		lookup.within = object->list;
	for (struct pki_object *root; *best != PERFECT && (root = next_match(&lookup));) {
		if (root == object || !pki_is_root(root))
			continue;
		bool known = object->root && view_equal(object->root->x509.key_info.whole,
							root->x509.key_info.whole);
		struct verification signature =
			known ? object->by_root : x509_verify(&object->x509, &root->x509);
		unsigned score = score_of(&object->x509, root, signature.proof);

		if (score > *best) {
			*best = score;
			object->root = root;
			object->by_root = signature;
		}
	}
}

struct pki_object *pki_root(struct pki_object *object)
{
	if (object->kind == KIND_LIST)
		object = object->signer;
	if (!object || object->root_searched)
		return object ? object->root : NULL;
	object->root_searched = true;
	if (object->kind == KIND_CERTIFICATE && pki_is_root(object)) {
		object->root = object;
		object->by_root = pki_by_itself(object);
		return object;
	}
	const struct x509 *x509 = &object->x509;
	const struct view keys[] = { extension_authority_key_id(x509->extensions),
				     x509->issuer.whole, x509_name_country(x509->issuer) };
	unsigned best = 0;
	for (size_t i = 0; i < COUNT_OF(keys) && best < SIGNED_IT; i++)
		try_roots(object, keys[i], &best);
	return object->root;
}

char *pki_missing_root(const struct pki_object *object)
{
	const struct pki_object *issued = object->kind == KIND_LIST ? object->signer : object;

	if (!issued)
		return text_copy("the issuer is missing, since the list does not carry its signer");
	struct view id = extension_authority_key_id(issued->x509.extensions);
	return text_format(
		"the issuer is missing: %s self-signed CSCA root %s with the key identifier %s%s",
		object->profile == PKI_ML ? "the list holds no" : "no input is the",
		x509_name_label(issued->x509.issuer).text, id.at ? label_hex(id).text : "(none)",
		object->profile == PKI_ML ? "" : "; supply it, or a master list that holds it");
}
