#include "examples.h"

#include "base/tlv.h"
#include "crypto/openssl.h"

struct view secret_as_drawn(const struct group *group, struct view secret)
{
	struct buffer bytes = { 0 };
	BN_CTX *context = BN_CTX_new();

	group_put_part(group, DOMAIN_ORDER, &bytes);
	size_t width = bytes.size;
	BIGNUM *order = bignum_from(buffer_view(&bytes));
	BIGNUM *number = bignum_from(secret);
	ck_assert(BN_nnmod(number, number, order, context));
	buffer_truncate(&bytes, 0);
	bignum_put(&bytes, number, width);
	struct view drawn = keep(buffer_view(&bytes));
	BN_free(number);
	BN_free(order);
	BN_CTX_free(context);
	buffer_free(&bytes);
	return drawn;
}

/* The hex of 7C around one object. */
static const char *dynamic_data(const char *file, uint32_t tag, const char *name,
				const char *suffix)
{
	struct buffer data = { 0 };

	tlv_put(&data, tag, vector(file, name));
	tlv_wrap(&data, 0, 0x7C);
	const char *text = framed("", buffer_view(&data), suffix);
	buffer_free(&data);
	return text;
}

static struct exchange general_authenticate(const char *header, const char *ours,
					    const char *theirs)
{
	struct view data = hex(ours);

	return (struct exchange){
		framed(label_format("%s%02zX", header, data.size).text, data, "00"), theirs
	};
}

static struct view joined(const struct group *group, const char *file, struct view start,
			  const char *first, const char *second)
{
	return hex(framed(
		framed(framed("", start, ""), secret_as_drawn(group, vector(file, first)), ""),
		secret_as_drawn(group, vector(file, second)), ""));
}

/* The BSI's examples use a PIN, whose key is derived just as that of a CAN. */
struct pace_example pace_example(int index)
{
	static const char *const files[PACE_EXAMPLE_COUNT] = { "9303-11-G1-pace-gm-ecdh",
							       "9303-11-G2-pace-gm-dh",
							       "tr03110-eac2-ecdh",
							       "tr03110-eac2-dh" };
	const char *file = files[index];
	bool by_mrz = index < 2;
	struct pace_example example = {
		.file = file,
		.info.parameters = { true, vector(file, "parameter_id").at[0] },
		.password = { by_mrz ? PASSWORD_MRZ : PASSWORD_CAN, vector_text(file, by_mrz ? "mrz_information" : "pin") },
		.dialogue = {
			{ framed("0022C1A4 0F 800A", vector(file, "oid"), by_mrz ? "830101" : "830102"), "9000" },
			general_authenticate("10860000", "7C00", dynamic_data(file, 0x80, "nonce_encrypted", "9000")),
			general_authenticate("10860000", dynamic_data(file, 0x81, "map_ifd_public", ""), dynamic_data(file, 0x82, "map_ic_public", "9000")),
			general_authenticate("10860000", dynamic_data(file, 0x83, "ifd_public", ""), dynamic_data(file, 0x84, "ic_public", "9000")),
			general_authenticate("00860000", dynamic_data(file, 0x85, "token_ifd", ""), dynamic_data(file, 0x86, "token_ic", "9000")),
		},
	};
	struct group *group = group_from_name(named_group_by_id(example.info.parameters.value));

	ck_assert(pace_info_from_oid(vector(file, "oid"), &example.info));
	example.terminal_randomness =
		joined(group, file, NO_BYTES, "map_ifd_private", "ifd_private");
	example.chip_randomness =
		joined(group, file, vector(file, "nonce_s"), "map_ic_private", "ic_private");
	group_free(group);
	return example;
}
