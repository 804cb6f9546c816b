#include "formats/asn1/check.h"

#include <inttypes.h>
#include <string.h>

#include "base/der.h"
#include "formats/asn1/value.h"

/* NOLINTBEGIN(misc-no-recursion): BER_DEEPEST bounds the walk */

/* One step of the path, with what holds from there down. */
struct scope {
	const struct scope *outer;
	const char *name; /* NULL for an element of a list, or a step that the path leaves out */
	size_t number;    /* of that element */
	unsigned depth;
	enum asn1_rules rules;
	struct view oid; /* for ASN_DEFINED_BY */
	const struct asn1_type *const *others;
	struct asn1_departure *departure;
};

static struct scope scope_in(const struct scope *outer, const char *name, size_t number)
{
	struct scope scope = *outer;

	scope.outer = outer;
	scope.name = name;
	scope.number = number;
	return scope;
}

/* A path that is too long loses its start. */
static struct label path_of(const struct scope *scope)
{
	struct label path = { "" };

	for (; scope; scope = scope->outer) {
		struct label step = { "" };

		if (scope->name)
			step = label_format("%s%s", scope->outer ? "." : "", scope->name);
		else if (scope->number > 0)
			step = label_format("[%zu]", scope->number);
		if (strlen(step.text) + strlen(path.text) + 3 >= sizeof(path.text))
			return label_format("..%s", path.text);
		path = label_format("%s%s", step.text, path.text);
	}
	return path.text[0] == '.' ? label_format("%s", path.text + 1) : path;
}

/* Returns false. */
PRINTF_LIKE(3)
static bool depart(const struct scope *scope, struct view place, const char *format, ...)
{
	struct asn1_departure *departure = scope->departure;
	va_list arguments;

	departure->place = place;
	departure->path = path_of(scope);
	va_start(arguments, format);
	vsnprintf(departure->what.text, sizeof(departure->what.text), format, arguments);
	va_end(arguments);
	return false;
}

static bool depart_stray(const struct scope *scope, struct tlv object)
{
	return depart(scope, object.whole, "%s, which the syntax has no place for,",
		      asn1_element_text(object).text);
}

/* Takes one element whose tag and length keep to the rules. */
static bool take(const struct scope *scope, struct view *from, struct tlv *object)
{
	struct view place = *from;
	enum tlv_status status = tlv_peek(place, object);
	bool open = status == TLV_INDEFINITE && scope->rules == ASN_BER;

	if (status != TLV_OK && !open)
		return depart(scope, place, "%s",
			      status == TLV_END ? "no value" : tlv_status_text(status));
	if (!ber_next(from, object) || object->tag == 0 || (open && !tlv_is_constructed(*object)))
		return depart(scope, place, "an indefinite length or its end out of place");
	if (!der_tag_is_minimal(*object))
		return depart(scope, place, "a tag in more octets than needed");
	if (scope->rules == ASN_DER && object->whole.size > tlv_size(object->tag, object->length))
		return depart(scope, place, "a length in more octets than needed");
	return true;
}

/* The class and the number, in the order that DER gives the members of a SET. */
static uint64_t tag_rank(uint32_t tag)
{
	size_t shift = 8 * (tlv_tag_size(tag) - 1);

	return (uint64_t)(tag >> shift & 0xC0) << 32 |
	       (tag & ~((uint32_t)TAG_CONSTRUCTED << shift));
}

static bool member_fits(const struct asn1_member *member, uint32_t tag);

static const struct asn1_member *member_for(const struct asn1_type *type, uint32_t tag)
{
	for (size_t i = 0; i < type->count; i++) {
		if (member_fits(&type->members[i], tag))
			return &type->members[i];
	}
	return NULL;
}

static bool type_fits(const struct asn1_type *type, uint32_t tag)
{
	if (type->kind == ASN_CHOICE)
		return type->extensible || member_for(type, tag);
	if (type->kind == ASN_SELECTED)
		return tag_rank(tag) == tag_rank(ASN_SEQUENCE);
	return (type->kind > ASN_CHOICE && !type->tag) ||
	       tag_rank(tag) == tag_rank(type->tag ? type->tag : type->kind);
}

static bool member_fits(const struct asn1_member *member, uint32_t tag)
{
	return member->tag ? tag_rank(tag) == tag_rank(member->tag) : type_fits(member->type, tag);
}

static bool check_content(const struct scope *outer, const struct asn1_type *type,
			  struct tlv object);

static bool check_value(const struct scope *scope, const struct asn1_type *type, struct tlv object)
{
	const char *wanted = type->name ? type->name : asn1_tag_name(type->kind);

	if (type_fits(type, object.tag))
		return check_content(scope, type, object);
	if (!wanted)
		return depart_stray(scope, object);
	return depart(scope, object.whole, "%s instead of %s", asn1_element_text(object).text,
		      wanted);
}

/* `bytes` hold one value and no more. */
static bool check_only(const struct scope *scope, const struct asn1_type *type, struct view bytes)
{
	struct tlv object;

	if (!take(scope, &bytes, &object) || !check_value(scope, type, object))
		return false;
	return bytes.size == 0 || depart(scope, bytes, "bytes after the end");
}

static bool check_member(const struct scope *outer, const struct asn1_member *member,
			 struct tlv object)
{
	struct scope scope = scope_in(outer, member->name, 0);
	bool wrapped = member->tag && (member->explicit_tag || member->type->kind >= ASN_CHOICE);

	if (wrapped && !tlv_is_constructed(object))
		return depart(&scope, object.whole, "an explicit tag that is not constructed");
	if (wrapped ? !check_only(&scope, member->type, object.value)
		    : !check_content(&scope, member->type, object))
		return false;
	struct view content = wrapped ? ber_first(object.value).value : object.value;
	if (scope.rules == ASN_DER && member->preset.at && view_equal(content, member->preset))
		return depart(&scope, object.whole, "a DEFAULT that is spelled out");
	return true;
}

static bool check_addition(const struct scope *scope, const struct asn1_type *type,
			   struct tlv object)
{
	if (!type->extensible || member_for(type, object.tag))
		return depart_stray(scope, object);
	return check_content(scope, &asn1_any, object);
}

static struct view leading_oid(struct tlv object)
{
	for (unsigned depth = 0; depth < BER_DEEPEST && tlv_is_constructed(object); depth++)
		object = ber_first(object.value);
	return object.tag == TAG_OID ? object.value : NO_BYTES;
}

static bool check_sequence(struct scope *scope, const struct asn1_type *type, struct tlv sequence)
{
	struct view rest = sequence.value;
	size_t next = 0;
	struct tlv object;

	while (rest.size > 0) {
		if (!take(scope, &rest, &object))
			return false;
		while (next < type->count && type->members[next].optional &&
		       !member_fits(&type->members[next], object.tag))
			next++;
		if (next == type->count) {
			if (!check_addition(scope, type, object))
				return false;
			continue;
		}
		const struct asn1_member *member = &type->members[next++];
		if (!member_fits(member, object.tag))
			return depart(scope, object.whole, "%s instead of %s",
				      asn1_element_text(object).text, member->name);
		if (!check_member(scope, member, object))
			return false;
		if (member->type->kind == ASN_OID || member->selects)
			scope->oid = leading_oid(object);
	}
	for (; next < type->count; next++) {
		if (!type->members[next].optional)
			return depart(scope, sequence.whole, "no %s", type->members[next].name);
	}
	return true;
}

static bool check_set(const struct scope *scope, const struct asn1_type *type, struct tlv set)
{
	uint64_t seen = 0; /* no SET has more than 64 members */
	uint64_t before = 0;
	struct tlv object;

	for (struct view rest = set.value; rest.size > 0; before = tag_rank(object.tag)) {
		if (!take(scope, &rest, &object))
			return false;
		const struct asn1_member *member = member_for(type, object.tag);
		uint64_t bit = member ? UINT64_C(1) << (member - type->members) : 0;
		if (member && !(seen & bit) ? !check_member(scope, member, object)
					    : !check_addition(scope, type, object))
			return false;
		if (scope->rules == ASN_DER && tag_rank(object.tag) < before)
			return depart(scope, object.whole, "a SET whose elements are not sorted");
		seen |= bit;
	}
	for (size_t i = 0; i < type->count; i++) {
		if (!type->members[i].optional && !(seen >> i & 1))
			return depart(scope, set.whole, "no %s", type->members[i].name);
	}
	return true;
}

static bool check_bounds(const struct scope *scope, const struct asn1_type *type, struct tlv object,
			 int64_t measure)
{
	bool number = type->kind == ASN_INTEGER || type->kind == ASN_ENUMERATED;
	bool gap = measure >= 0 && measure < 64 && (type->gaps >> measure & 1);

	if (!type->bounded || (measure >= type->least && measure <= type->most && !gap))
		return true;
	if (type->kind == ASN_ENUMERATED && type->extensible)
		return true;
	if (gap)
		return depart(scope, object.whole, "the undefined value %" PRId64, measure);
	struct label bound = measure < type->least ? label_format("least is %" PRId64, type->least)
						   : label_format("most is %" PRId64, type->most);
	if (measure == ASN_MIN || measure == ASN_MAX)
		return depart(scope, object.whole, "a number of %zu octets, where the %s,",
			      object.value.size, bound.text);
	return depart(scope, object.whole, "the %s %" PRId64 ", where the %s,",
		      number ? "value" : "size", measure, bound.text);
}

static bool check_list(const struct scope *outer, const struct asn1_type *type, struct tlv list)
{
	struct scope scope = scope_in(outer, NULL, 0);
	struct view before = NO_BYTES;
	struct tlv object;

	for (struct view rest = list.value; rest.size > 0; before = object.whole) {
		scope.number++;
		if (!take(&scope, &rest, &object) || !check_value(&scope, type->element, object))
			return false;
		if (type->kind == ASN_SET && scope.rules == ASN_DER &&
		    view_compare(before, object.whole) > 0)
			return depart(&scope, object.whole, "a SET whose elements are not sorted");
	}
	return check_bounds(outer, type, list, (int64_t)scope.number);
}

static bool check_constructed(struct scope *scope, const struct asn1_type *type, struct tlv object)
{
	if (!tlv_is_constructed(object))
		return depart(scope, object.whole, "a primitive SEQUENCE or SET");
	if (type->element)
		return check_list(scope, type, object);
	if (type->kind == ASN_SET)
		return check_set(scope, type, object);
	return check_sequence(scope, type, object);
}

static bool check_primitive(const struct scope *scope, const struct asn1_type *type,
			    struct tlv object)
{
	struct view content = object.value;
	const char *flaw = asn1_content_flaw(type->kind, content, scope->rules == ASN_DER);

	object.tag = type->kind;
	if (flaw && type->kind >= ASN_UTF8_STRING)
		return depart(scope, object.whole, "%s (%s)", flaw, asn1_element_text(object).text);
	if (flaw)
		return depart(scope, object.whole, "%s", flaw);
	if (type->named_bits && scope->rules == ASN_DER && content.size > 1 &&
	    !(content.at[content.size - 1] >> content.at[0] & 1))
		return depart(scope, object.whole, "named bits that end with a zero bit");
	if (type->bounded && !check_bounds(scope, type, object, asn1_measure(type->kind, content)))
		return false;
	if (!type->element)
		return true;
	if (type->kind == ASN_OCTET_STRING)
		return check_only(scope, type->element, content);
	if (content.at[0] != 0)
		return depart(scope, object.whole, "a BIT STRING that is no whole octets");
	return check_only(scope, type->element, view_after(content, 1));
}

/* BER lets a string come in pieces. Those of a BIT STRING are checked one by one. */
static bool check_pieces(const struct scope *scope, const struct asn1_type *type, struct tlv string)
{
	static const struct asn1_type octets = { ASN_SEQUENCE_OF(&asn1_octet_string) };
	static const struct asn1_type bits = { ASN_SEQUENCE_OF(&asn1_bit_string) };
	bool of_bits = type->kind == ASN_BIT_STRING;
	struct buffer joined = { 0 };

	if (scope->rules != ASN_BER ||
	    !(of_bits || type->kind == ASN_OCTET_STRING || type->kind >= ASN_UTF8_STRING))
		return depart(scope, string.whole, "a constructed form of a primitive type");
	if (!check_list(scope, of_bits ? &bits : &octets, string))
		return false;
	if (of_bits || (type->kind == ASN_OCTET_STRING && !type->bounded && !type->element))
		return true;
	string.value = ber_octets(string, &joined);
	bool sound = check_primitive(scope, type, string);
	if (!sound)
		scope->departure->place = string.whole;
	buffer_free(&joined);
	return sound;
}

static bool check_any(const struct scope *scope, struct tlv object)
{
	static const struct asn1_type list = { ASN_SEQUENCE_OF(&asn1_any) };
	const struct asn1_type universal = { .kind = object.tag & ~(uint32_t)TAG_CONSTRUCTED };
	const char *flaw = NULL;

	if (asn1_tag_name(universal.kind))
		return check_content(scope, &universal, object);
	if (scope->rules == ASN_DER || !tlv_is_constructed(object))
		flaw = der_value_flaw(object);
	if (flaw)
		return depart(scope, object.whole, "%s", flaw);
	return !tlv_is_constructed(object) || check_list(scope, &list, object);
}

static bool is_left_to_others(const struct scope *scope, const struct asn1_type *type)
{
	for (size_t i = 0; scope->others && scope->others[i]; i++) {
		if (scope->others[i] == type)
			return true;
	}
	return false;
}

static bool check_by_oid(const struct scope *outer, const struct asn1_type *type, struct tlv object)
{
	struct view oid = type->kind == ASN_SELECTED ? leading_oid(object) : outer->oid;
	const struct asn1_type *chosen = asn1_type_for(type, oid);

	if (!chosen)
		return depart(outer, object.whole, "an OID that is not allowed here");
	struct scope scope = scope_in(outer, chosen == type->element ? NULL : chosen->name, 0);
	return is_left_to_others(outer, chosen) || check_value(&scope, chosen, object);
}

static bool check_choice(const struct scope *scope, const struct asn1_type *type, struct tlv object)
{
	const struct asn1_member *member = member_for(type, object.tag);

	if (!member)
		return check_any(scope, object);
	if (!check_member(scope, member, object))
		return false;
	return !type->bounded || tlv_is_constructed(object) ||
	       check_bounds(scope, type, object, asn1_measure(member->type->kind, object.value));
}

static bool check_by_kind(struct scope *scope, const struct asn1_type *type, struct tlv object)
{
	switch (type->kind) {
	case ASN_SEQUENCE:
	case ASN_SET:
		return check_constructed(scope, type, object);
	case ASN_CHOICE:
		return check_choice(scope, type, object);
	case ASN_ANY:
		return check_any(scope, object);
	case ASN_DEFINED_BY:
	case ASN_SELECTED:
		return check_by_oid(scope, type, object);
	default:
		if (tlv_is_constructed(object))
			return check_pieces(scope, type, object);
		return check_primitive(scope, type, object);
	}
}

/* The part of a tag that type_fits() leaves aside, for a value whose content is not looked at. */
static bool has_due_form(const struct scope *scope, const struct asn1_type *type, struct tlv object)
{
	uint32_t due = type->rows ? type->tag : type->kind;
	bool constructed = due == ASN_SEQUENCE || due == ASN_SET;

	if (!asn1_tag_name(due) || tlv_is_constructed(object) == constructed)
		return true;
	if (constructed)
		return depart(scope, object.whole, "a primitive SEQUENCE or SET");
	return scope->rules == ASN_BER ||
	       depart(scope, object.whole, "a constructed form of a primitive type");
}

/* All of a value but its tag. */
static bool check_content(const struct scope *outer, const struct asn1_type *type,
			  struct tlv object)
{
	struct scope scope = scope_in(outer, NULL, 0);

	if (is_left_to_others(&scope, type))
		return has_due_form(&scope, type, object);
	scope.depth += tlv_is_constructed(object) && type->kind != ASN_CHOICE && !type->rows;
	if (scope.depth > BER_DEEPEST)
		return depart(&scope, object.whole, "nesting more than 64 deep");
	if (type->always_der && scope.rules != ASN_DER) {
		struct view whole = object.whole;

		scope.rules = ASN_DER;
		if (!take(&scope, &whole, &object))
			return false;
	}
	return check_by_kind(&scope, type, object);
}

/* NOLINTEND(misc-no-recursion) */

bool asn1_check_except(const struct asn1_type *type, const struct asn1_type *const *others,
		       struct view bytes, enum asn1_rules rules, struct asn1_departure *departure)
{
	struct asn1_departure unused;
	const struct scope scope = { .name = type->name,
				     .rules = rules,
				     .others = others,
				     .departure = departure ? departure : &unused };

	return check_only(&scope, type, bytes);
}

bool asn1_check(const struct asn1_type *type, struct view bytes, enum asn1_rules rules,
		struct asn1_departure *departure)
{
	return asn1_check_except(type, NULL, bytes, rules, departure);
}

struct asn1_text asn1_departure_text(const struct asn1_departure *departure)
{
	struct asn1_text out;

	snprintf(out.text, sizeof(out.text), "%s%s%s", departure->what.text,
		 departure->path.text[0] ? " in " : "", departure->path.text);
	return out;
}

struct asn1_text asn1_departure_in(const struct asn1_departure *departure, struct view file)
{
	struct asn1_text out = asn1_departure_text(departure);
	uintptr_t offset = (uintptr_t)departure->place.at - (uintptr_t)file.at;
	size_t used = strlen(out.text);

	snprintf(out.text + used, sizeof(out.text) - used, " at offset %zu",
		 offset <= file.size ? (size_t)offset : 0);
	return out;
}
