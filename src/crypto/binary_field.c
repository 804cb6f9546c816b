#include "crypto/binary_field.h"

#include "base/memory.h"

static bool is_small_prime(unsigned number)
{
	for (unsigned divisor = 2; divisor * divisor <= number; divisor++) {
		if (number % divisor == 0)
			return false;
	}
	return number >= 2;
}

static unsigned order_modulo(unsigned number, unsigned prime)
{
	unsigned order = 1;

	for (unsigned power = number % prime; power > 1; power = power * number % prime)
		order++;
	return order;
}

static bool has_normal_basis(unsigned degree, unsigned type)
{
	unsigned prime = type * degree + 1;

	if (!is_small_prime(prime))
		return false;
	unsigned index = (prime - 1) / order_modulo(2, prime);
	for (unsigned divisor = 2; divisor <= index; divisor++) {
		if (index % divisor == 0 && degree % divisor == 0)
			return false;
	}
	return true;
}

/* X9.62 takes type 2 if it exists, and otherwise the lowest. */
static const char *open_normal(struct binary_field *field)
{
	if (field->degree % 8 == 0)
		return "a normal basis of a degree that 8 divides";
	field->type = has_normal_basis(field->degree, 2) ? 2 : 1;
	while (!has_normal_basis(field->degree, field->type))
		field->type++;
	field->modulus[0] = (int)(field->type * field->degree + 1);
	field->modulus[2] = -1;
	return NULL;
}

void binary_field_add(BIGNUM *sum, const BIGNUM *a, const BIGNUM *b)
{
	openssl_require(BN_GF2m_add(sum, a, b));
}

static bool are_coprime(BIGNUM *a, BIGNUM *b, BIGNUM *shifted)
{
	while (!BN_is_zero(a) && !BN_is_zero(b)) {
		if (BN_num_bits(a) < BN_num_bits(b))
			BN_swap(a, b);
		openssl_require(BN_lshift(shifted, b, BN_num_bits(a) - BN_num_bits(b)));
		binary_field_add(a, a, shifted);
	}
	return BN_is_one(a) || BN_is_one(b);
}

/* Rabin's test: x^(2^m) = x, and x^(2^d) - x shares no factor for any proper divisor d of m. */
static bool is_irreducible(const int *modulus, BN_CTX *pool)
{
	BN_CTX_start(pool);
	BIGNUM *x = BN_CTX_get(pool);
	BIGNUM *power = BN_CTX_get(pool);
	BIGNUM *difference = BN_CTX_get(pool);
	BIGNUM *polynomial = BN_CTX_get(pool);
	BIGNUM *scratch = memory_require(BN_CTX_get(pool));
	bool ok = true;

	openssl_require(BN_set_word(x, 2) && BN_copy(power, x));
	for (int d = 1; ok && d <= modulus[0]; d++) {
		openssl_require(BN_GF2m_mod_sqr_arr(power, power, modulus, pool));
		if (modulus[0] % d != 0)
			continue;
		binary_field_add(difference, power, x);
		openssl_require(BN_GF2m_arr2poly(modulus, polynomial));
		ok = d == modulus[0] ? BN_is_zero(difference)
				     : are_coprime(difference, polynomial, scratch);
	}
	BN_CTX_end(pool);
	return ok;
}

const char *binary_field_open(struct binary_field *field, const struct curve_values *curve)
{
	size_t count = curve->field == FIELD_PENTANOMIAL ? 3 : 1;

	*field = (struct binary_field){ .degree = curve->degree,
					.pool = memory_require(BN_CTX_new()) };
	if (curve->degree < 2 || curve->degree > LARGEST_FIELD_BITS)
		return "a degree out of range";
	if (curve->field == FIELD_NORMAL)
		return open_normal(field);
	field->modulus[0] = (int)curve->degree;
	for (size_t i = 1; i <= count; i++) {
		uint32_t term = curve->terms[count - i];

		if (term == 0 || term >= (uint32_t)field->modulus[i - 1])
			return "exponents that do not rise from 1 to below the degree";
		field->modulus[i] = (int)term;
	}
	field->modulus[count + 2] = -1;
	return is_irreducible(field->modulus, field->pool) ? NULL : "a reducible polynomial";
}

void binary_field_close(struct binary_field *field)
{
	BN_CTX_free(field->pool);
}

bool binary_field_has_trinomial(const struct binary_field *field)
{
	int degree = (int)field->degree;

	/* A trinomial is irreducible together with its mirror image. */
	for (int term = 1; term <= degree / 2; term++) {
		if (is_irreducible((const int[]){ degree, term, 0, -1 }, field->pool))
			return true;
	}
	return false;
}

void binary_field_import(const struct binary_field *field, BIGNUM *element, struct view bits)
{
	BIGNUM *number = bignum_from(bits);
	unsigned prime = (unsigned)field->modulus[0];
	unsigned root = 1;

	if (field->type == 0) {
		openssl_require(BN_GF2m_mod_arr(element, number, field->modulus));
		BN_free(number);
		return;
	}
	while (order_modulo(root, prime) != field->type)
		root++;
	BN_zero(element);
	/*
	 * The leftmost bit stands for the Gauss period, and each further one for the next square.
	 */
	for (unsigned i = 0, square = 1; i < field->degree; i++, square = square * 2 % prime) {
		if (!BN_is_bit_set(number, (int)(field->degree - 1 - i)))
			continue;
		for (unsigned j = 0, term = square; j < field->type;
		     j++, term = term * root % prime)
			openssl_require(BN_set_bit(element, (int)term));
	}
	BN_free(number);
}

void binary_field_export(const struct binary_field *field, BIGNUM *bits, const BIGNUM *element)
{
	unsigned prime = (unsigned)field->modulus[0];

	if (field->type == 0) {
		memory_require(BN_copy(bits, element));
		return;
	}
	BN_zero(bits);
	for (unsigned i = 0, square = 1; i < field->degree; i++, square = square * 2 % prime) {
		if (BN_is_bit_set(element, (int)square))
			openssl_require(BN_set_bit(bits, (int)(field->degree - 1 - i)));
	}
}

/* Elements of a normal basis have no constant term, and neither have their squares. */
static void square(const struct binary_field *field, BIGNUM *element)
{
	openssl_require(BN_GF2m_mod_sqr_arr(element, element, field->modulus, field->pool));
}

void binary_field_multiply(const struct binary_field *field, BIGNUM *product, const BIGNUM *a,
			   const BIGNUM *b)
{
	openssl_require(BN_GF2m_mod_mul_arr(product, a, b, field->modulus, field->pool));
	if (field->type == 0 || !BN_is_odd(product))
		return;
	/* All roots of unity add up to zero, so adding them all removes the constant term. */
	BIGNUM *all = memory_require(BN_new());
	openssl_require(BN_set_bit(all, field->modulus[0]) && BN_sub_word(all, 1));
	binary_field_add(product, product, all);
	BN_free(all);
}

/* Itoh and Tsujii: 1/b is the square of b^(2^(m-1) - 1), built along the bits of m - 1. */
void binary_field_divide(const struct binary_field *field, BIGNUM *quotient, const BIGNUM *a,
			 const BIGNUM *b)
{
	BIGNUM *power = memory_require(BN_dup(b));
	BIGNUM *before = memory_require(BN_new());
	unsigned target = field->degree - 1;
	unsigned shift = 0;

	while (target >> shift > 1)
		shift++;
	for (; shift > 0; shift--) {
		memory_require(BN_copy(before, power));
		for (unsigned i = 0; i < target >> shift; i++)
			square(field, power);
		binary_field_multiply(field, power, power, before);
		if (target >> (shift - 1) & 1) {
			square(field, power);
			binary_field_multiply(field, power, power, b);
		}
	}
	square(field, power);
	binary_field_multiply(field, quotient, a, power);
	BN_free(before);
	BN_free(power);
}
