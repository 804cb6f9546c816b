/* The ciphers that no published vector covers, against OpenPACE's libeac as the other end. */
#undef OPENSSL_NO_DEPRECATED /* libeac's headers name a deprecated type */
#include <eac/eac.h>
#include <eac/pace.h>

#include "base/tlv.h"
#include "formats/pace.h"
#include "suites.h"

static BUF_MEM *to_libeac(struct view bytes)
{
	BUF_MEM *memory = BUF_MEM_new();

	ck_assert(BUF_MEM_grow(memory, bytes.size) == bytes.size);
	for (size_t i = 0; i < bytes.size; i++)
		memory->data[i] = (char)bytes.at[i];
	return memory;
}

static struct view from_libeac(BUF_MEM *owned)
{
	ck_assert_ptr_nonnull(owned);
	struct view bytes = keep((struct view){ (const uint8_t *)owned->data, owned->length });
	BUF_MEM_free(owned);
	return bytes;
}

static void give(int (*take)(const EAC_CTX *context, const BUF_MEM *bytes), const EAC_CTX *context,
		 const struct buffer *bytes)
{
	BUF_MEM *memory = to_libeac(buffer_view(bytes));

	ck_assert_int_eq(take(context, memory), 1);
	BUF_MEM_free(memory);
}

static void run_pace(struct pace *pace, EAC_CTX *other, const PACE_SEC *secret)
{
	struct buffer token = { 0 };

	cipher_decrypt(&pace->password_key, NO_BYTES,
		       from_libeac(PACE_STEP1_enc_nonce(other, secret)), &pace->nonce);
	ck_assert(group_generate(pace->group, &seeded_entropy, &pace->ours));
	ck_assert(pace_map(pace, from_libeac(PACE_STEP3A_generate_mapping_data(other))));
	give(PACE_STEP3A_map_generator, other, &pace->ours.element);
	ck_assert(group_generate(pace->group, &seeded_entropy, &pace->ours));
	ck_assert(pace_agree(pace, from_libeac(PACE_STEP3B_generate_ephemeral_key(other))));
	give(PACE_STEP3B_compute_shared_secret, other, &pace->ours.element);
	ck_assert_int_eq(PACE_STEP3C_derive_keys(other), 1);
	pace_put_token(pace, &token);
	give(PACE_STEP3D_verify_authentication_token, other, &token);
	BUF_MEM *ours = to_libeac(buffer_view(&pace->ours.element));
	ck_assert(pace_verify_token(
		pace, from_libeac(PACE_STEP3D_compute_authentication_token(other, ours))));
	BUF_MEM_free(ours);
	buffer_free(&token);
}

static void compare_response(struct sm_channel *channel, EAC_CTX *other)
{
	BUF_MEM *plain = to_libeac(hex("6101AA"));
	BUF_MEM *padded = NULL;
	struct buffer wrapped = { 0 };
	struct view cryptogram;

	ck_assert(EAC_CTX_set_encryption_ctx(other, EAC_ID_PACE) && EAC_increment_ssc(other));
	sm_wrap_response(channel, 0xB0, hex("6101AA"), 0x9000, &wrapped);
	ck_assert(tlv_find(buffer_view(&wrapped), 0x87, &cryptogram));
	padded = EAC_add_iso_pad(other, plain);
	assert_bytes(view_after(cryptogram, 1), from_libeac(EAC_encrypt(other, padded)));
	BUF_MEM_free(padded);
	BUF_MEM_free(plain);
	plain = to_libeac(view_head(buffer_view(&wrapped), wrapped.size - 10));
	padded = EAC_add_iso_pad(other, plain);
	assert_bytes(view_after(buffer_view(&wrapped), wrapped.size - 8),
		     from_libeac(EAC_authenticate(other, padded)));
	BUF_MEM_free(padded);
	BUF_MEM_free(plain);
	buffer_free(&wrapped);
}

START_TEST(pace_and_secure_messaging_agree_with_libeac)
{
	const uint32_t curves[] = { 13, 12, 16, 17 };
	const struct pace_info info = {
		MAPPING_GENERIC, true, (enum cipher)(CIPHER_3DES + _i), { true, curves[_i] }
	};
	const struct password can = { PASSWORD_CAN, "500540" };
	struct pace pace;

	EAC_init();
	const int protocols[] = { NID_id_PACE_ECDH_GM_3DES_CBC_CBC,
				  NID_id_PACE_ECDH_GM_AES_CBC_CMAC_128,
				  NID_id_PACE_ECDH_GM_AES_CBC_CMAC_192,
				  NID_id_PACE_ECDH_GM_AES_CBC_CMAC_256 };
	EAC_CTX *other = EAC_CTX_new();
	PACE_SEC *secret = PACE_SEC_new(can.text, 6, PACE_CAN);
	ck_assert(EAC_CTX_init_pace(other, protocols[_i], (int)curves[_i]));
	pace_start(&pace, &info, &can);
	run_pace(&pace, other, secret);
	compare_response(&pace.channel, other);
	pace_end(&pace);
	PACE_SEC_clear_free(secret);
	EAC_CTX_clear_free(other);
}
END_TEST

void add_pace_libeac_tests(TCase *cases)
{
	add_test(cases, pace_and_secure_messaging_agree_with_libeac, 4);
}
