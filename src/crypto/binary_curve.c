#include "crypto/binary_curve.h"

#include "base/memory.h"
#include "crypto/dsa_factors.h"

struct point {
	BIGNUM *x, *y;
	bool finite;
};

/* One computation. Its numbers come from the field's pool, and go back in finish(). */
struct computation {
	const struct binary_field *field;
	BIGNUM *a, *slope, *x, *scratch;
};

struct view point_x(struct view point)
{
	return view_slice(point, 1, point.size / 2);
}

struct view point_y(struct view point)
{
	return view_after(point, 1 + point.size / 2);
}

BIGNUM *binary_curve_polynomial(const struct curve_values *curve)
{
	BIGNUM *polynomial = memory_require(BN_new());

	openssl_require(BN_set_bit(polynomial, (int)curve->degree) && BN_set_bit(polynomial, 0));
	for (size_t i = 0; i < COUNT_OF(curve->terms); i++) {
		if (curve->terms[i] < curve->degree)
			openssl_require(BN_set_bit(polynomial, (int)curve->terms[i]));
	}
	return polynomial;
}

static BIGNUM *number(const struct binary_field *field)
{
	return memory_require(BN_CTX_get(field->pool));
}

static BIGNUM *element(const struct binary_field *field, struct view bits)
{
	BIGNUM *made = number(field);

	binary_field_import(field, made, bits);
	return made;
}

static struct computation start(const struct binary_field *field, const struct curve_values *curve)
{
	BN_CTX_start(field->pool);
	return (struct computation){ field, element(field, curve->a), number(field), number(field),
				     number(field) };
}

static void finish(const struct computation *computation)
{
	BN_CTX_end(computation->field->pool);
}

static struct point point_of(const struct binary_field *field, struct view encoded)
{
	return (struct point){ element(field, point_x(encoded)), element(field, point_y(encoded)),
			       encoded.size > 1 };
}

/* False if the line through the two is vertical. */
static bool find_slope(const struct computation *computation, const struct point *p,
		       const struct point *q)
{
	if (BN_cmp(p->x, q->x) != 0) {
		binary_field_add(computation->slope, p->y, q->y);
		binary_field_add(computation->scratch, p->x, q->x);
		binary_field_divide(computation->field, computation->slope, computation->slope,
				    computation->scratch);
		return true;
	}
	if (BN_cmp(p->y, q->y) != 0 || BN_is_zero(p->x))
		return false;
	binary_field_divide(computation->field, computation->slope, p->y, p->x);
	binary_field_add(computation->slope, computation->slope, p->x);
	return true;
}

/* `q` is finite, or is `sum` itself. */
static void add(const struct computation *computation, struct point *sum, const struct point *q)
{
	if (!sum->finite) {
		openssl_require(BN_copy(sum->x, q->x) && BN_copy(sum->y, q->y));
		sum->finite = q->finite;
		return;
	}
	sum->finite = find_slope(computation, sum, q);
	if (!sum->finite)
		return;
	binary_field_multiply(computation->field, computation->x, computation->slope,
			      computation->slope);
	const BIGNUM *const terms[] = { computation->slope, computation->a, sum->x, q->x };
	for (size_t i = 0; i < COUNT_OF(terms); i++)
		binary_field_add(computation->x, computation->x, terms[i]);
	binary_field_add(computation->scratch, sum->x, computation->x);
	binary_field_multiply(computation->field, computation->scratch, computation->scratch,
			      computation->slope);
	binary_field_add(sum->y, sum->y, computation->scratch);
	binary_field_add(sum->y, sum->y, computation->x);
	memory_require(BN_copy(sum->x, computation->x));
}

static struct point multiple(const struct computation *computation, const BIGNUM *factor,
			     struct view encoded)
{
	struct point point = point_of(computation->field, encoded);
	struct point sum = point_of(computation->field, NO_BYTES);

	for (int bit = BN_num_bits(factor) - 1; point.finite && bit >= 0; bit--) {
		add(computation, &sum, &sum);
		if (BN_is_bit_set(factor, bit))
			add(computation, &sum, &point);
	}
	return sum;
}

bool binary_curve_contains(const struct binary_field *field, const struct curve_values *curve,
			   struct view point)
{
	struct computation computation = start(field, curve);
	struct point p = point_of(field, point);
	BIGNUM *left = number(field);
	BIGNUM *right = number(field);

	binary_field_add(left, p.y, p.x);
	binary_field_multiply(field, left, left, p.y);
	binary_field_add(right, p.x, computation.a);
	binary_field_multiply(field, right, right, p.x);
	binary_field_multiply(field, right, right, p.x);
	binary_field_add(right, right, element(field, curve->b));
	bool contained = BN_cmp(left, right) == 0;
	finish(&computation);
	return contained;
}

bool binary_curve_order_gives_infinity(const struct binary_field *field,
				       const struct curve_values *curve, struct view point)
{
	struct computation computation = start(field, curve);
	BIGNUM *order = bignum_from(curve->order);
	bool annuls = !multiple(&computation, order, point).finite;

	BN_free(order);
	finish(&computation);
	return annuls;
}

/* X9.62, 5.4. */
static bool verify(const struct computation *computation, const struct curve_values *curve,
		   struct view point, struct view digest, struct view signature)
{
	const struct binary_field *field = computation->field;
	BIGNUM *order = bignum_in(field->pool, curve->order);
	BIGNUM *x = number(field);
	struct dsa_factors factors;

	if (!dsa_factors_of(order, digest, signature, field->pool, &factors))
		return false;
	struct point sum = multiple(computation, factors.of_base, curve->base);
	struct point share = multiple(computation, factors.of_key, point);
	if (share.finite)
		add(computation, &sum, &share);
	binary_field_export(field, x, sum.x);
	openssl_require(BN_nnmod(x, x, order, field->pool));
	return sum.finite && BN_cmp(x, factors.r) == 0;
}

bool binary_curve_verify(const struct curve_values *curve, struct view point, struct view digest,
			 struct view signature)
{
	struct binary_field field;
	bool valid = !binary_field_open(&field, curve);

	if (valid) {
		struct computation computation = start(&field, curve);

		valid = verify(&computation, curve, point, digest, signature);
		finish(&computation);
	}
	binary_field_close(&field);
	return valid;
}
