/* Points on y^2 + xy = x^3 + ax^2 + b over GF(2^m), in any basis. Points are uncompressed. */
#ifndef CRYPTO_BINARY_CURVE_H
#define CRYPTO_BINARY_CURVE_H

#include "crypto/binary_field.h"

/* The reduction polynomial as OpenSSL takes it. The caller frees it. */
BIGNUM *binary_curve_polynomial(const struct curve_values *curve);

/* `field` is open and sound. */
bool binary_curve_contains(const struct binary_field *field, const struct curve_values *curve,
			   struct view point);
bool binary_curve_order_gives_infinity(const struct binary_field *field,
				       const struct curve_values *curve, struct view point);

/* ECDSA; the signature is a SEQUENCE. */
bool binary_curve_verify(const struct curve_values *curve, struct view point, struct view digest,
			 struct view signature);

/* The two halves of an uncompressed point, on any curve. */
struct view point_x(struct view point);
struct view point_y(struct view point);

#endif
