#include "formats/asn1/check.h"
#include "formats/asn1/security_infos.h"
#include "formats/x509/crl_uri.h"
#include "formats/x509/x509_name.h"
#include "suites.h"

static const struct asn1_type digit = { .kind = ASN_INTEGER, ASN_RANGE(-1, 9) };
static const struct asn1_member either_members[] = {
	{ "flag", .type = &asn1_boolean },
	{ "text", .type = &asn1_ia5_string, ASN_IMPLICIT(5) },
};
static const struct asn1_type either = { "Either", ASN_CHOICE_OF(either_members) };
static const struct asn1_member members[] = {
	{ "number", .type = &digit, ASN_IMPLICIT(0) },
	{ "preset", .type = &asn1_integer, ASN_EXPLICIT(1), ASN_DEFAULT(20) },
	{ "either", .type = &either, ASN_IMPLICIT(2), .optional = true },
};
static const struct asn1_type record = { "Record", ASN_SEQUENCE_WITH(members) };
static const struct asn1_type extensible = { ASN_SEQUENCE_WITH(members), .tag = 0x65,
					     .extensible = true };
static const struct asn1_type set = { ASN_SET_WITH(members) };
static const struct asn1_type digits = { "Digits", ASN_SET_OF(&digit), ASN_SIZE(1, 2) };
static const struct asn1_type code = { .kind = ASN_ENUMERATED, ASN_RANGE(0, 3), .gaps = 1 << 2 };
static const struct asn1_type flags = { .kind = ASN_BIT_STRING, .named_bits = true };
static const struct asn1_type letter = { .kind = ASN_UTF8_STRING, ASN_SIZE(1, 1) };
static const struct asn1_type wrapped = { ASN_CONTAINING(&record) };
static const struct asn1_type wrapped_der = { ASN_CONTAINING(
	ASN_TYPE(.kind = ASN_BOOLEAN, .always_der = true)) };

/* The rules that accept an encoding. Each accepts what the one before does. */
enum {
	NONE = ASN_BER + 1
};

/* X.680, and X.690, clauses 8, 10 and 11. */
static const struct {
	const struct asn1_type *type;
	const char *bytes;
	int from;
	const char *said; /* a part of what the last rules that refuse it say */
} encodings[] = {
	{ &record, "3003 8001FF", ASN_DER, NULL },
	{ &record, "300D 800109 A103020115 A203850141", ASN_DER, NULL },
	{ &record, "3003 80010A", NONE,
	  "value 10, where the most is 9, in Record.number at offset 2" },
	{ &record, "3003 8001FE", NONE, "least is -1" },
	{ &record, "300B 8009010000000000000000", NONE, "9 octets" },
	{ &record, "3004 80020001", NONE, "padded INTEGER" },
	{ &record, "3000", NONE, "no number in Record at offset 0" },
	{ &record, "3003 020101", NONE, "INTEGER 1 instead of number" },
	{ &record, "3005 A003020101", NONE, "constructed" },
	{ &record, "3005 800101 0500", NONE, "no place for, in Record at offset 5" },
	{ &record, "3003 800101 00", NONE, "after the end" },
	{ &record, "3008 800101 A103020114", ASN_DEFINITE,
	  "DEFAULT that is spelled out in Record.preset" },
	{ &record, "3006 800101 810115", NONE, "explicit tag" },
	{ &record, "3008 800101 A203010101", ASN_DEFINITE, "in Record.either.flag at offset 7" },
	{ &record, "3008 800101 A203850180", NONE, "character" },
	{ &record, "3007 800101 A2020500", NONE, "NULL instead of Either" },
	{ &record, "3004 80810101", ASN_DEFINITE, "length in more" },
	{ &record, "3080 800101 0000", ASN_BER, "indefinite" },
	{ &record, "1003 800101", NONE, "primitive" },
	{ &record, "", NONE, "no value" },
	{ &extensible, "6506 800101 8901AA", ASN_DER, NULL },
	{ &extensible, "6506 800101 800101", NONE, "no place" },
	{ &extensible, "6507 800101 9F800100", NONE, "tag in more" },
	{ &set, "3108 A103020115 800101", ASN_DEFINITE, "not sorted" },
	{ &set, "3106 800101 800101", NONE, "no place" },
	{ &set, "3105 A103020115", NONE, "no number" },
	{ &digits, "3106 020102 020101", ASN_DEFINITE, "not sorted in Digits[2]" },
	{ &digits, "3100", NONE, "size 0" },
	{ &digits, "3109 020101 020101 020101", NONE, "size 3" },
	{ &code, "0A0103", ASN_DER, NULL },
	{ &code, "0A0102", NONE, "undefined value 2" },
	{ &flags, "03020780", ASN_DER, NULL },
	{ &flags, "03020680", ASN_DEFINITE, "zero bit" },
	{ &flags, "03020880", NONE, "unused bits" },
	{ &letter, "0C04 F48FBFBF", ASN_DER, NULL },
	{ &letter, "0C04 F4908080", NONE, "character" },
	{ &letter, "0C03 EDA080", NONE, "character" },
	{ &letter, "0C02 C181", NONE, "character" },
	{ &letter, "2C06 0401C3 0401A9", ASN_BER, "constructed" },
	{ &letter, "0C02 4142", NONE, "size 2" },
	{ &asn1_any, "1E03 004100", NONE, "character" },
	{ &asn1_any, "3003 120141", NONE, "character" },
	{ &asn1_any, "170B 323430323239313233305A", ASN_DEFINITE, "DER's form" },
	{ &asn1_any, "170D 3233303232393132333030305A", NONE, "does not exist" },
	{ &asn1_any, "1811 3230323430323239313233303030 2E355A", ASN_DER, NULL },
	{ &asn1_any, "180D 32303234303232393132 2B3031", ASN_DEFINITE, "DER's form" },
	{ &wrapped, "0405 3003800101", ASN_DER, NULL },
	{ &wrapped, "2409 04023003 040380010A", NONE, "value 10" },
	{ &wrapped_der, "0403 010101", NONE, "BOOLEAN" },
	{ &security_info_type, "3006 06022A03 0500", ASN_DER, NULL },
	{ &security_info_type, "300E 060A04007F00070202040202 0500", NONE,
	  "NULL instead of version in SecurityInfo.PACEInfo" },
};

START_TEST(an_encoding_is_held_to_its_type)
{
	struct view bytes = hex(encodings[_i].bytes);
	struct asn1_departure departure;

	for (int rules = ASN_DER; rules < NONE; rules++) {
		bool sound =
			asn1_check(encodings[_i].type, bytes, (enum asn1_rules)rules, &departure);

		ck_assert_int_eq(sound, rules >= encodings[_i].from);
		if (rules + 1 == encodings[_i].from)
			assert_contains(asn1_departure_in(&departure, bytes).text,
					encodings[_i].said);
	}
}
END_TEST

START_TEST(of_a_type_that_others_judge_only_the_tag_counts)
{
	const struct asn1_type *const others[] = { &digit, NULL };

	ck_assert(asn1_check_except(&record, others, hex("3003 80017F"), ASN_DER, NULL));
	ck_assert(!asn1_check_except(&record, others, hex("3003 81017F"), ASN_DER, NULL));
	ck_assert(!asn1_check_except(&record, others, hex("3002 A000"), ASN_DER, NULL));
}
END_TEST

START_TEST(nesting_has_a_limit)
{
	struct buffer nested = { 0 };

	for (int depth = 1; depth <= BER_DEEPEST + 1; depth++) {
		tlv_wrap(&nested, 0, TAG_SEQUENCE);
		ck_assert_int_eq(asn1_check(&asn1_any, buffer_view(&nested), ASN_BER, NULL),
				 depth <= BER_DEEPEST);
	}
	buffer_free(&nested);
}
END_TEST

/* The first of the ldap URIs are the examples of RFC 4516, 4, and of RFC 5280, 4.2.1.13. */
static const struct {
	const char *uri, *flaw;
} uris[] = {
	{ "ldap:///o=University%20of%20Michigan,c=US", NULL },
	{ "ldap://ldap1.example.net:6666/o=University%20of%20Michigan,c=US??sub?(cn=Babs%20Jensen)",
	  NULL },
	{ "LDAP://ldap1.example.com/c=GB?objectClass?ONE", NULL },
	{ "ldap://ldap2.example.com/o=Question%3f,c=US?mail", NULL },
	{ "ldap://ldap3.example.com/o=Babsco,c=US?\?\?(four-octet=%5c00%5c00%5c00%5c04)", NULL },
	{ "ldap://ldap.example.com/o=An%20Example%5C2C%20Inc.,c=US", NULL },
	{ "ldap://ldap.example.net/?", NULL },
	{ "ldap:///??sub?\?!e-bindname=cn=Manager%2cdc=example%2cdc=com", NULL },
	{ "ldap://ldap.example.com/"
	  "cn=example%20CA,dc=example,dc=com?certificateRevocationList;binary",
	  NULL },
	{ "ldap://h/2.5.4.6=%2313024E4C?a,b?base?(&(!(a%3E=1))(b:dn:1.2:=c)(d=*))", NULL },
	{ "ldap://h/c=NL?a?nonsense", "scope" },
	{ "ldap://h/c=NL?a?base?(a=b)?x?y", "question marks" },
	{ "ldap://h/c=NL?a?base?objectClass=*", "filter" },
	{ "ldap://h/c=NL?a?base?(a=b", "filter" },
	{ "ldap://h/c=NL?a,", "attribute" },
	{ "ldap://h/c=NL?\?\?\?=x", "extension" },
	{ "ldap://h/list.crl", "distinguished name" },
	{ "ldap://h/cn=a,%20c=NL", "distinguished name" },
	{ "ldap://h/cn=%FF", "distinguished name" },
	{ "ldap://user@h/", "host" },
	{ "HTTPS://a.nl:/x;y/%41?z=[1]", NULL },
	{ "http://192.0.2.1:8080", NULL },
	{ "http://[2001:db8::1]:80/", NULL },
	{ "http://[::ffff:192.0.2.1]/", NULL },
	{ "http://[1:2]/", "host" },
	{ "ldap://[:::]/", "host" },
	{ "http://", "host" },
	{ "http://a..nl/", "host" },
	{ "http://a_b.nl/", "host" },
	{ "http://user@a.nl/", "host" },
	{ "http://a.nl:x/", "port" },
	{ "http://a.nl?x", "question mark" },
	{ "http://a.nl/#x", "percent" },
	{ "http://a.nl/%4", "percent" },
	{ "ftp://a.nl/", "scheme" },
};

START_TEST(a_uri_is_held_to_the_rfc_of_its_scheme)
{
	const char *flaw = crl_uri_flaw(view_of_text(uris[_i].uri));

	ck_assert_msg(!flaw == !uris[_i].flaw, "%s: %s", uris[_i].uri, flaw ? flaw : "sound");
	if (flaw)
		assert_contains(flaw, uris[_i].flaw);
}
END_TEST

static struct tlv name_with(const char *value)
{
	struct buffer name = { 0 };

	tlv_put(&name, TAG_OID, OID_COMMON_NAME);
	buffer_put(&name, hex(value));
	tlv_wrap(&name, 0, TAG_SEQUENCE);
	tlv_wrap(&name, 0, TAG_SET);
	tlv_wrap(&name, 0, TAG_SEQUENCE);
	struct tlv kept = ber_first(keep(buffer_view(&name)));
	buffer_free(&name);
	return kept;
}

START_TEST(names_match_whatever_their_string_types)
{
	struct tlv plain = name_with("1303 412062");

	ck_assert(x509_names_match(plain, name_with("0C06 206120204220")));
	ck_assert(x509_names_match(plain, name_with("1E06 004100200062")));
	ck_assert(!x509_names_match(plain, name_with("1302 4162")));
	ck_assert(!x509_names_match(plain, name_with("0C04 412062FF")));
	ck_assert(x509_names_read_alike(plain, name_with("1E06 004100200062")));
	ck_assert(!x509_names_read_alike(plain, name_with("1E06 006100200062")));
	ck_assert(!x509_names_read_alike(plain, name_with("1E08 0041002000620063")));
}
END_TEST

void add_asn1_tests(TCase *cases)
{
	add_test(cases, an_encoding_is_held_to_its_type, COUNT_OF(encodings));
	add_test(cases, of_a_type_that_others_judge_only_the_tag_counts, 1);
	add_test(cases, nesting_has_a_limit, 1);
	add_test(cases, a_uri_is_held_to_the_rfc_of_its_scheme, COUNT_OF(uris));
	add_test(cases, names_match_whatever_their_string_types, 1);
}
