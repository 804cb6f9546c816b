/* A whole inspection, and one more after a migration, for a pairwise selection of algorithms. */
#include "base/tlv.h"
#include "examples.h"
#include "formats/cvc/cvc_key.h"
#include "pairwise.h"
#include "rig.h"
#include "suites.h"

enum factor {
	PACE_GROUP,
	CA_GROUP,
	SCHEME,
	TARGET_SCHEME,
	KEY_SIZE,
	PACE_CIPHER,
	CA_CIPHER,
	MAPPING,
	ACTIVE,
	IS_EXPLICIT,
	BY_SET_AT,
	FACTOR_COUNT
};

static const uint32_t group_ids[] = { 0, 1, 2, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18 };

static const struct scheme schemes[] = {
	{ SIGNATURE_RSA, HASH_SHA1 },       { SIGNATURE_RSA, HASH_SHA256 },
	{ SIGNATURE_RSA, HASH_SHA512 },     { SIGNATURE_RSA_PSS, HASH_SHA1 },
	{ SIGNATURE_RSA_PSS, HASH_SHA256 }, { SIGNATURE_RSA_PSS, HASH_SHA512 },
	{ SIGNATURE_ECDSA, HASH_SHA1 },     { SIGNATURE_ECDSA, HASH_SHA224 },
	{ SIGNATURE_ECDSA, HASH_SHA256 },   { SIGNATURE_ECDSA, HASH_SHA384 },
	{ SIGNATURE_ECDSA, HASH_SHA512 },
};

/* The first eleven are the standardized curves; RSA sizes repeat along them. */
enum {
	CURVE_COUNT = 11,
	FIRST_CURVE_ID = 8,
	RSA_SIZE_COUNT = 6
};

static const unsigned rsa_sizes[RSA_SIZE_COUNT] = { 1024, 1280, 1536, 2048, 3072, 4096 };

/* Making keys is slow, so one of each size serves as CVCA, DV and terminal. */
static const struct key *key_for(struct scheme scheme, unsigned size)
{
	static struct key *keys[2][CURVE_COUNT];
	bool elliptic = scheme.kind == SIGNATURE_ECDSA;
	struct key **key = &keys[elliptic][elliptic ? size : size % RSA_SIZE_COUNT];
	const struct algorithm algorithm = { scheme,
					     elliptic ? named_group_by_id(FIRST_CURVE_ID + size)
						      : NULL,
					     rsa_sizes[size % RSA_SIZE_COUNT] };

	if (!*key)
		*key = algorithm_generate_key(&algorithm);
	return *key;
}

/* PSS needs room for a hash and a salt as long. */
static bool fits(struct scheme scheme, unsigned size)
{
	return scheme.kind != SIGNATURE_RSA_PSS || scheme.hash != HASH_SHA512 ||
	       size % RSA_SIZE_COUNT > 0;
}

static bool is_possible(const struct combination *row)
{
	const unsigned *value = row->value;
	uint32_t id = group_ids[value[PACE_GROUP]];
	const uint32_t secp224r1 = 10;

	return fits(schemes[value[SCHEME]], value[KEY_SIZE]) &&
	       fits(schemes[value[TARGET_SCHEME]], value[KEY_SIZE]) &&
	       (value[MAPPING] != MAPPING_INTEGRATED || id != secp224r1) &&
	       (value[MAPPING] != MAPPING_CHIP_AUTHENTICATION ||
		(id >= FIRST_CURVE_ID && value[PACE_CIPHER] > 0));
}

static void declare_key(struct ics *ics, const struct named_group *group, enum cipher cipher,
			uint32_t id)
{
	ics->ca_keys[ics->ca_key_count++] =
		(struct ics_ca_key){ .info = { group->family != FAMILY_MODP, cipher, { true, id } },
				     .ciphers = 1U << cipher,
				     .group = group };
}

/* The mapping's key comes second, on purpose: its id must find it. */
static void declare(const unsigned *value, struct ics *ics)
{
	const struct named_group *group = named_group_by_id(group_ids[value[PACE_GROUP]]);
	const uint32_t id = value[IS_EXPLICIT] ? FIRST_EXPLICIT_ID : (uint32_t)group->standard_id;

	ics->pace[0] = (struct pace_info){
		.mapping = (enum pace_mapping)value[MAPPING],
		.elliptic = group->family != FAMILY_MODP,
		.cipher = (enum cipher)(CIPHER_3DES + value[PACE_CIPHER]),
		.parameters = { true, id },
		.is_explicit = value[IS_EXPLICIT],
		.explicit_group = value[IS_EXPLICIT] ? group : NULL,
	};
	ics->ca_key_count = 0;
	declare_key(ics, named_group_by_id(group_ids[value[CA_GROUP]]),
		    (enum cipher)(CIPHER_3DES + value[CA_CIPHER]), 100);
	if (value[MAPPING] == MAPPING_CHIP_AUTHENTICATION)
		declare_key(ics, group, CIPHER_AES128, id);
	ics->set_at_for_3des = value[BY_SET_AT];
	ics->active_authentication.scheme.hash = (enum hash)(value[ACTIVE] % HASH_COUNT);
}

static void send(struct terminal *terminal, enum instruction ins, uint16_t p1p2, struct view data)
{
	const struct apdu apdu = { .ins = ins,
				   .p1p2 = p1p2,
				   .data = data,
				   .le = ins == INS_GET_CHALLENGE || ins == INS_READ_BINARY ? 8
											    : 0 };

	ck_assert_msg(terminal_command(terminal, label_format("%02X %04X", ins, p1p2).text, &apdu),
		      "%s", terminal->error.text);
}

struct holder {
	const char *name;
	const struct key *key;
	struct scheme scheme;
};

static void select_key(struct terminal *terminal, uint16_t p1p2, const struct holder *holder)
{
	struct view name = view_of_text(holder->name);

	send(terminal, INS_MANAGE_ENVIRONMENT, p1p2,
	     hex(framed(label_format("83%02zX", name.size).text, name, "")));
}

static void certify(struct terminal *terminal, const struct holder *issuer,
		    const struct holder *holder, enum cvc_role role)
{
	struct buffer key = { 0 };
	struct buffer signature = { 0 };
	struct buffer content = { 0 };
	struct error error;

	cvc_key_describe(holder->key, holder->scheme, role == ROLE_CVCA, &key);
	struct cvc cvc = {
		.body_envelope.tag = TAG_CV_BODY,
		.signature_envelope.tag = TAG_CV_SIGNATURE,
		.field = { hex("00"), view_of_text(issuer->name), buffer_view(&key),
			   view_of_text(holder->name),
			   hex(label_format("060904007F000703010201 5301%02X",
					    role << 6 | RIGHT_DG3)
				       .text),
			   hex("020600010001"), hex("020700010001") },
	};
	cvc_encode_body(&cvc, &content);
	ck_assert_msg(signature_make(issuer->key, issuer->scheme, buffer_view(&content), &signature,
				     &error),
		      "%s", error.text);
	cvc.signature = buffer_view(&signature);
	cvc_encode_signature(&cvc, &content);
	select_key(terminal, SET_DST, issuer);
	send(terminal, INS_SECURITY_OPERATION, VERIFY_CERTIFICATE, buffer_view(&content));
	buffer_free(&content);
	buffer_free(&signature);
	buffer_free(&key);
}

static void authenticate_under(struct terminal *terminal, const struct holder *root)
{
	const struct holder dv = { "UTDV00001", root->key, root->scheme };
	const struct holder system = { "UTIS00001", root->key, root->scheme };
	struct buffer message = { 0 };
	struct buffer signature = { 0 };

	certify(terminal, root, &dv, ROLE_DOMESTIC_DV);
	certify(terminal, &dv, &system, ROLE_TERMINAL);
	select_key(terminal, SET_AT_FOR_TERMINAL, &system);
	send(terminal, INS_GET_CHALLENGE, 0, NO_BYTES);
	terminal_put_ta_message(terminal, NO_BYTES, buffer_view(&terminal->response.data),
				&message);
	ck_assert(terminal_sign(terminal, root->key, root->scheme, buffer_view(&message),
				&signature));
	send(terminal, INS_EXTERNAL_AUTHENTICATE, 0, buffer_view(&signature));
	send(terminal, INS_READ_BINARY, READ_BY_SFI | 3 << 8, NO_BYTES);
	buffer_free(&signature);
	buffer_free(&message);
}

static struct key *copy_of(const struct key *key)
{
	struct buffer encoded = { 0 };
	struct error error;

	key_encode_private(key, &encoded);
	struct key *copy = key_decode_private(buffer_view(&encoded), &error);
	buffer_free(&encoded);
	return copy;
}

static struct rig *rig;

static void install(const struct holder *root, const struct holder *link)
{
	struct known_key *point = &rig->chip->trust.points[TERMINAL_INSPECTION][0];

	key_free(point->key);
	point->key = copy_of(root->key);
	point->scheme = root->scheme;
	rig->chip->data.algorithms[0] = algorithm_of(link->key, link->scheme);
}

/* An RSA key takes the place of the ECDSA key that the chip was made with. */
static void use_rsa_for_active_authentication(const struct key *key)
{
	struct buffer *dg15 = chip_lds_content(rig->chip, FILE_DG15);

	key_free(rig->chip->data.aa_key);
	rig->chip->data.aa_key = copy_of(key);
	buffer_truncate(dg15, 0);
	key_encode_public(key, dg15);
	tlv_wrap(dg15, 0, lds_file_info(FILE_DG15)->tag);
}

static void open_session(const struct combination *row)
{
	struct sample *sample = &rig->sample;
	struct terminal *terminal = &sample->terminal;
	const struct ca_info *declared = &rig->ics.ca_keys[0].info;
	size_t key = sample->dg14.ca_keys[0].id.value == declared->key.value ? 0 : 1;
	struct ca_choice choice;

	ck_assert_msg(terminal_reset(terminal) && sample_open(sample, ACCESS_PACE, false) &&
			      sample_ca_choice(sample, key, declared->cipher, &choice) &&
			      terminal_chip_authentication(terminal, &choice),
		      "%s; key on %u: %s", pace_info_label(&sample->pace).text,
		      group_ids[row->value[CA_GROUP]], terminal->error.text);
}

static void inspect(const struct combination *row)
{
	const unsigned *value = row->value;
	const struct scheme scheme = schemes[value[SCHEME]];
	const struct scheme target = schemes[value[TARGET_SCHEME]];
	const struct holder root = { "UTTESTCVCA00001", key_for(scheme, value[KEY_SIZE]), scheme };
	const struct holder link = { "UTTESTCVCA00002", key_for(target, value[KEY_SIZE]), target };
	struct terminal *terminal = &rig->sample.terminal;

	declare(value, &rig->ics);
	rig->ics.active_authentication.curve = named_group_by_id(FIRST_CURVE_ID + value[KEY_SIZE]);
	rig_renew(rig);
	install(&root, &link);
	if (value[ACTIVE] >= HASH_COUNT)
		use_rsa_for_active_authentication(key_for(schemes[0], value[KEY_SIZE]));
	ck_assert(pace_info_fits(&rig->ics.pace[0], &rig->sample.pace));
	open_session(row);
	ck_assert_msg(sample_active_authentication(&rig->sample), "%s", terminal->error.text);
	authenticate_under(terminal, &root);
	open_session(row);
	certify(terminal, &root, &link, ROLE_CVCA);
	authenticate_under(terminal, &link);
}

START_TEST(every_pair_of_algorithms_works)
{
	const struct factors factors = {
		.count = FACTOR_COUNT,
		.size = { COUNT_OF(group_ids), COUNT_OF(group_ids), COUNT_OF(schemes),
			  COUNT_OF(schemes), CURVE_COUNT, 4, 4, MAPPING_COUNT, 2 * HASH_COUNT, 2,
			  2 },
		.is_possible = is_possible,
	};

	rig = rig_open("quick");
	ck_assert_uint_ge(pairwise_run(&factors, inspect),
			  COUNT_OF(group_ids) * COUNT_OF(group_ids));
}
END_TEST

/* Parameters that are none of the standardized ones, in spelt-out form. */
START_TEST(pace_works_on_a_curve_without_a_name)
{
	const struct named_group twisted = { "brainpoolP256t1", "brainpoolP256t1", NO_STANDARD_ID,
					     FAMILY_BRAINPOOL, 256 };

	rig = rig_open("demo");
	rig->ics.pace[0] = (struct pace_info){ .mapping = (enum pace_mapping)_i,
					       .elliptic = true,
					       .cipher = CIPHER_AES256,
					       .is_explicit = true,
					       .explicit_group = &twisted };
	rig->ics.ca_keys[0].group = &twisted;
	rig_renew(rig);
	ck_assert_ptr_null(pace_info_group_name(&rig->sample.pace));
	ck_assert(terminal_reset(&rig->sample.terminal) &&
		  sample_open(&rig->sample, ACCESS_PACE, false) &&
		  sample_chip_authentication(&rig->sample));
}
END_TEST

/* The chip cannot force these, since it is the terminal that sends the last key. */
START_TEST(chip_authentication_keeps_the_leading_zero_of_its_secret)
{
	struct key_pair found = { 0 };
	struct buffer secret = { 0 };
	struct ca_choice choice;

	rig = rig_open(_i ? "demo" : "rsa");
	struct terminal *terminal = &rig->sample.terminal;
	ck_assert(sample_ca_choice(&rig->sample, 0, rig->ics.ca_keys[0].info.cipher, &choice));
	struct group *from_chips_key = group_map(choice.group, BYTES(0), BYTES(1), choice.chip_key);
	ck_assert(group_generate_shaped(from_chips_key, &seeded_entropy, SHAPE_SHORT_X, &found) &&
		  group_agree(choice.group, buffer_view(&found.secret), choice.chip_key, &secret));
	ck_assert(secret.at[0] == 0 && secret.size == group_bits(choice.group) / 8);
	terminal->source =
		scripted_entropy(secret_as_drawn(choice.group, buffer_view(&found.secret)));
	ck_assert(sample_chip_authentication(&rig->sample));
	struct cipher_key wanted;
	cipher_derive_key(choice.info.cipher, buffer_view(&secret), KEY_FOR_MAC, &wanted);
	assert_bytes(cipher_key_view(&rig->chip->session.channel.mac), cipher_key_view(&wanted));
	group_free(from_chips_key);
	key_pair_free(&found);
	buffer_free(&secret);
}
END_TEST

void add_algorithm_tests(TCase *cases)
{
	add_test(cases, every_pair_of_algorithms_works, 1);
	add_test(cases, pace_works_on_a_curve_without_a_name, MAPPING_COUNT);
	add_test(cases, chip_authentication_keeps_the_leading_zero_of_its_secret, 2);
}
