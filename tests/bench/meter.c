/*
 * Linked into a copy of the program, this times the public-key arithmetic between the first and
 * the last APDU of a run on curves, and prints it to standard error as JSON. The linker's --wrap
 * sends the calls here. Checking the certificate set and making the chip are left out, since no
 * protocol asks for them.
 */
#include <openssl/ec.h>
#include <openssl/evp.h>
#include <time.h>

#include "runner/engine/run.h"

#define WRAPPER(name)                                                                              \
	extern __typeof__(name) real_##name __asm__("__real_" #name);                              \
	extern __typeof__(name) metered_##name __asm__("__wrap_" #name)

WRAPPER(EC_POINT_add);
WRAPPER(EC_POINT_mul);
WRAPPER(EC_POINT_oct2point);
WRAPPER(EC_POINT_point2oct);
WRAPPER(EVP_PKEY_sign);
WRAPPER(EVP_PKEY_verify);
WRAPPER(run_execute);

static struct tally {
	double seconds;
	unsigned multiplications, signatures, verifications;
} tally;

static double cpu_seconds(void)
{
	struct timespec now;

	clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
	return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

int metered_EC_POINT_mul(const EC_GROUP *curve, EC_POINT *sum, const BIGNUM *a,
			 const EC_POINT *point, const BIGNUM *b, BN_CTX *context)
{
	double start = cpu_seconds();
	int result = real_EC_POINT_mul(curve, sum, a, point, b, context);

	tally.seconds += cpu_seconds() - start;
	tally.multiplications++;
	return result;
}

/* The search for an ephemeral key with a short coordinate. */
int metered_EC_POINT_add(const EC_GROUP *curve, EC_POINT *sum, const EC_POINT *a, const EC_POINT *b,
			 BN_CTX *context)
{
	double start = cpu_seconds();
	int result = real_EC_POINT_add(curve, sum, a, b, context);

	tally.seconds += cpu_seconds() - start;
	return result;
}

/* Its cost is the check that a public key lies on the curve. */
int metered_EC_POINT_oct2point(const EC_GROUP *curve, EC_POINT *point, const unsigned char *bytes,
			       size_t size, BN_CTX *context)
{
	double start = cpu_seconds();
	int result = real_EC_POINT_oct2point(curve, point, bytes, size, context);

	tally.seconds += cpu_seconds() - start;
	return result;
}

/* Its cost is the inversion that gives affine coordinates. */
size_t metered_EC_POINT_point2oct(const EC_GROUP *curve, const EC_POINT *point,
				  point_conversion_form_t form, unsigned char *out, size_t room,
				  BN_CTX *context)
{
	double start = cpu_seconds();
	size_t result = real_EC_POINT_point2oct(curve, point, form, out, room, context);

	tally.seconds += cpu_seconds() - start;
	return result;
}

int metered_EVP_PKEY_sign(EVP_PKEY_CTX *context, unsigned char *signature, size_t *size,
			  const unsigned char *digest, size_t digest_size)
{
	double start = cpu_seconds();
	int result = real_EVP_PKEY_sign(context, signature, size, digest, digest_size);

	tally.seconds += cpu_seconds() - start;
	tally.signatures++;
	return result;
}

int metered_EVP_PKEY_verify(EVP_PKEY_CTX *context, const unsigned char *signature, size_t size,
			    const unsigned char *digest, size_t digest_size)
{
	double start = cpu_seconds();
	int result = real_EVP_PKEY_verify(context, signature, size, digest, digest_size);

	tally.seconds += cpu_seconds() - start;
	tally.verifications++;
	return result;
}

void metered_run_execute(struct run *run, const struct run_options *options)
{
	tally = (struct tally){ 0 };
	real_run_execute(run, options);
	fprintf(stderr,
		"{\"seconds\": %f, \"multiplications\": %u, \"signatures\": %u, "
		"\"verifications\": %u}\n",
		tally.seconds, tally.multiplications, tally.signatures, tally.verifications);
}
