if HAVE_SEALS
libengine_a_SOURCES += \
	src/seal/console.c src/seal/console.h \
	src/seal/inspect.c src/seal/inspect.h \
	src/seal/keyring_files.c src/seal/keyring_files.h \
	src/seal/barcode/barcode.c src/seal/barcode/barcode.h \
	src/seal/barcode/image.c src/seal/barcode/image.h \
	src/seal/barcode/image_jpeg.c \
	src/seal/barcode/image_png.c \
	src/seal/barcode/libdmtx.c \
	src/seal/barcode/libraries.h \
	src/seal/barcode/locate.c src/seal/barcode/locate.h \
	src/seal/barcode/regrid.c src/seal/barcode/regrid.h \
	src/seal/barcode/zxing.cpp \
	src/seal/format/c40.c src/seal/format/c40.h \
	src/seal/format/carrier.c src/seal/format/carrier.h \
	src/seal/format/describe.c src/seal/format/describe.h \
	src/seal/format/profile.c src/seal/format/profile.h \
	src/seal/format/seal.c src/seal/format/seal.h \
	src/seal/format/values.c src/seal/format/values.h \
	src/seal/kit/answers.c src/seal/kit/answers.h \
	src/seal/kit/grade.c src/seal/kit/grade.h \
	src/seal/kit/kit.c src/seal/kit/kit.h \
	src/seal/kit/sheet.c src/seal/kit/sheet.h \
	src/seal/kit/test_pki.c src/seal/kit/test_pki.h \
	src/seal/kit/verifier.c src/seal/kit/verifier.h \
	src/seal/rules/compose.c src/seal/rules/compose.h \
	src/seal/rules/defect.c src/seal/rules/defect.h \
	src/seal/rules/generator.c src/seal/rules/generator.h \
	src/seal/rules/generator_features.c \
	src/seal/rules/generator_header.c \
	src/seal/rules/generator_signature.c \
	src/seal/rules/grading.c src/seal/rules/grading.h \
	src/seal/rules/keyring.c src/seal/rules/keyring.h \
	src/seal/rules/policy.c src/seal/rules/policy.h \
	src/seal/rules/reason.c src/seal/rules/reason.h \
	src/seal/rules/variant.c src/seal/rules/variant.h
endif
