libengine_a_SOURCES += \
	src/crypto/arithmetic.c src/crypto/arithmetic.h \
	src/crypto/binary_curve.c src/crypto/binary_curve.h \
	src/crypto/binary_field.c src/crypto/binary_field.h \
	src/crypto/cipher.c src/crypto/cipher.h \
	src/crypto/curve_check.c \
	src/crypto/domain_check.c src/crypto/domain_check.h \
	src/crypto/dsa_factors.c src/crypto/dsa_factors.h \
	src/crypto/entropy.c src/crypto/entropy.h \
	src/crypto/group.c src/crypto/group.h \
	src/crypto/group_curve.c \
	src/crypto/group_field.c \
	src/crypto/group_internal.h \
	src/crypto/hash.c src/crypto/hash.h \
	src/crypto/iso9796.c src/crypto/iso9796.h \
	src/crypto/key.c src/crypto/key.h \
	src/crypto/key_builder.c src/crypto/key_builder.h \
	src/crypto/key_check.c src/crypto/key_check.h \
	src/crypto/key_codec.c \
	src/crypto/key_info.c \
	src/crypto/key_store.c src/crypto/key_store.h \
	src/crypto/named_group.c src/crypto/named_group.h \
	src/crypto/openssl.c src/crypto/openssl.h \
	src/crypto/passphrase.c src/crypto/passphrase.h \
	src/crypto/point_encoding.c \
	src/crypto/public_key.c src/crypto/public_key.h \
	src/crypto/rsa_padding.c src/crypto/rsa_padding.h \
	src/crypto/signature.c src/crypto/signature.h
