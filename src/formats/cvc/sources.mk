libengine_a_SOURCES += \
	src/formats/cvc/chat.c src/formats/cvc/chat.h \
	src/formats/cvc/cvc.c src/formats/cvc/cvc.h \
	src/formats/cvc/cvc_key.c src/formats/cvc/cvc_key.h \
	src/formats/cvc/cvc_party.c src/formats/cvc/cvc_party.h \
	src/formats/cvc/cvc_pool.c src/formats/cvc/cvc_pool.h \
	src/formats/cvc/cvc_request.c src/formats/cvc/cvc_request.h \
	src/formats/cvc/trust_anchor.c src/formats/cvc/trust_anchor.h
