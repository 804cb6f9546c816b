libengine_a_SOURCES += \
	src/rules/doc9303/cbeff.c src/rules/doc9303/cbeff.h \
	src/rules/doc9303/checks.c src/rules/doc9303/checks.h \
	src/rules/doc9303/details.c src/rules/doc9303/details.h \
	src/rules/doc9303/face.h \
	src/rules/doc9303/face_19794.c \
	src/rules/doc9303/face_39794.c \
	src/rules/doc9303/image_steps.c src/rules/doc9303/image_steps.h \
	src/rules/doc9303/infos.c src/rules/doc9303/infos.h \
	src/rules/doc9303/lds_a.c \
	src/rules/doc9303/lds_b.c \
	src/rules/doc9303/lds_c.c \
	src/rules/doc9303/lds_d.c \
	src/rules/doc9303/lds_e.c \
	src/rules/doc9303/lds_g.c \
	src/rules/doc9303/lds_h.c \
	src/rules/doc9303/lds_i.c \
	src/rules/doc9303/lds_j.c \
	src/rules/doc9303/lds_k.c \
	src/rules/doc9303/lds_n.c \
	src/rules/doc9303/lds_o.c \
	src/rules/doc9303/signed_file.c src/rules/doc9303/signed_file.h \
	src/rules/doc9303/signer_certificate.c \
	src/rules/doc9303/units.h \
	src/rules/doc9303/zone.c src/rules/doc9303/zone.h
