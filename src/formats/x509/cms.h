/* Views of CMS SignedData (RFC 5652) in DER or BER, and of the master list inside one. */
#ifndef FORMATS_X509_CMS_H
#define FORMATS_X509_CMS_H

#include "formats/x509/x509.h"

#define OID_SIGNED_DATA BYTES(PKCS, 7, 2)
#define OID_CONTENT_TYPE BYTES(PKCS, 9, 3)
#define OID_MESSAGE_DIGEST BYTES(PKCS, 9, 4)
#define OID_SIGNING_TIME BYTES(PKCS, 9, 5)
#define ID_MASTER_LIST ICAO_SECURITY, 2
#define OID_MASTER_LIST BYTES(ID_MASTER_LIST)
#define OID_DEVIATION_LIST BYTES(ICAO_SECURITY, 7)

struct cms_signer {
	struct tlv whole, version, id, digest_algorithm, attributes, algorithm, signature;
	struct tlv unsigned_attributes, stray;
};

/* All zero unless it is a SEQUENCE. */
struct cms_signer cms_signer_of(struct tlv sequence);

struct cms {
	struct tlv whole, outer_type, signed_data, stray;
	struct tlv version, digest_algorithms, encapsulated, certificates, crls, signers,
		data_stray;
	struct tlv content_type, content_string, content_stray;
	struct view content;      /* the octets that are signed; absent if they are */
	struct cms_signer signer; /* the first */
	struct buffer joined;     /* holds `content` if that came in pieces */
};

/*
 * Fills in what it finds, and returns whether it is a whole SignedData with content and a signer.
 * Call cms_free() in either case. Walk `certificates.value` with ber_next() and x509_parse().
 */
bool cms_parse(struct view der, struct cms *cms);
void cms_free(struct cms *cms);

/* Counts the certificates inside that the signer names, and gives the first. */
size_t cms_find_signer(const struct cms *cms, struct x509 *certificate);

/* Counts the signed attributes of a type, and gives the first one's SET of values. */
size_t cms_find_attribute(const struct cms *cms, struct view type, struct tlv *values);

/* The first value of the first such attribute. */
struct tlv cms_attribute_value(const struct cms *cms, struct view type);

/* True if it has every field that Doc 9303 and TR-03129 demand, the version aside. */
bool cms_signer_is_whole(const struct cms_signer *signer);

/* The version that goes with the form of its sid. */
uint8_t cms_signer_due_version(const struct cms_signer *signer);

/* Appends the digest of the content. False if there is none, or the algorithm is unknown. */
bool cms_put_digest(const struct cms *cms, struct buffer *digest);

/* The signature alone, over the signed attributes as they were received. */
struct verification cms_verify_signature(const struct cms *cms, const struct public_key *key);

/* The content type and digest among the attributes, then the signature. Not the signer's chain. */
struct verification cms_verify(const struct cms *cms, const struct x509 *signer);

/* By any certificate in the file `csca`, in the forms that armor.h knows. */
struct verification cms_verify_signer(const struct x509 *signer, struct view csca);

/* A kind of signed file. `name` starts the errors about it, such as "the master list". */
struct cms_kind {
	const char *name;
	struct view content_type;
};

/*
 * For those who use the content rather than judge it: the type, the signature by the certificate
 * inside, and that the file `csca` certifies that one, unless it is empty.
 */
bool cms_check(const struct cms *cms, struct cms_kind kind, struct view csca, struct error *error);

/* Parses and checks, and replaces `content`. */
bool cms_open(struct view der, struct cms_kind kind, struct view csca, struct buffer *content,
	      struct error *error);

/* Walk `certificates.value` as above. */
struct master_list {
	struct tlv whole, version, certificates, stray;
};

struct master_list master_list_of(struct view content);

#endif
