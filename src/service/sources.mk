if HAVE_SERVICES
libengine_a_SOURCES += \
	src/service/centre_client.c src/service/centre_client.h \
	src/service/client.c src/service/client.h \
	src/service/receiver.c src/service/receiver.h \
	src/service/cases/cases.c src/service/cases/cases.h \
	src/service/cases/certificates.c \
	src/service/cases/control_centre.c \
	src/service/cases/distribution.c \
	src/service/cases/holder.c src/service/cases/holder.h \
	src/service/cases/messages.c \
	src/service/cases/steps.c src/service/cases/steps.h \
	src/service/http/address.c src/service/http/address.h \
	src/service/http/client.c src/service/http/client.h \
	src/service/http/credentials.c src/service/http/credentials.h \
	src/service/http/server.c src/service/http/server.h \
	src/service/http/watchdog.c src/service/http/watchdog.h \
	src/service/messages/input.c src/service/messages/input.h \
	src/service/messages/message.c src/service/messages/message.h \
	src/service/messages/output.c src/service/messages/output.h \
	src/service/messages/protocol.c src/service/messages/protocol.h \
	src/service/messages/soap.h \
	src/service/messages/soap_decode.c \
	src/service/messages/soap_encode.c \
	src/service/server/call.c src/service/server/call.h \
	src/service/server/callbacks.c src/service/server/callbacks.h \
	src/service/server/control_centre.c \
	src/service/server/distribution.c \
	src/service/server/fault.c src/service/server/fault.h \
	src/service/server/foreign.c \
	src/service/server/issuing.c \
	src/service/server/request_checks.c src/service/server/request_checks.h \
	src/service/server/send_messages.c \
	src/service/server/server.c src/service/server/server.h \
	src/service/test_pki/admin.c src/service/test_pki/admin.h \
	src/service/test_pki/authority.c src/service/test_pki/authority.h \
	src/service/test_pki/black_lists.c src/service/test_pki/black_lists.h \
	src/service/test_pki/hierarchy.c src/service/test_pki/hierarchy.h \
	src/service/test_pki/peers.c src/service/test_pki/peers.h \
	src/service/test_pki/pki_folder.c src/service/test_pki/pki_folder.h \
	src/service/test_pki/registry.c src/service/test_pki/registry.h \
	src/service/test_pki/status.c src/service/test_pki/status.h \
	src/service/test_pki/store.c src/service/test_pki/store.h
endif
