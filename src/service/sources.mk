if HAVE_SERVICES
libengine_a_SOURCES += \
	src/service/address.c src/service/address.h \
	src/service/alarm.c src/service/alarm.h \
	src/service/client.c src/service/client.h \
	src/service/credentials.c src/service/credentials.h \
	src/service/http_client.c src/service/http_client.h \
	src/service/http_server.c src/service/http_server.h \
	src/service/message.c src/service/message.h \
	src/service/message_output.c src/service/message_output.h \
	src/service/protocol.c src/service/protocol.h \
	src/service/receiver.c src/service/receiver.h \
	src/service/soap.h \
	src/service/soap_decode.c \
	src/service/soap_encode.c \
	src/service/watchdog.c src/service/watchdog.h \
	src/service/cases/applicant.c src/service/cases/applicant.h \
	src/service/cases/certificates.c \
	src/service/cases/control_centre.c \
	src/service/cases/distribution.c \
	src/service/cases/exam.c src/service/cases/exam.h \
	src/service/cases/messages.c \
	src/service/cases/probe.c src/service/cases/probe.h \
	src/service/server/application.c src/service/server/application.h \
	src/service/server/authority.c src/service/server/authority.h \
	src/service/server/black_lists.c src/service/server/black_lists.h \
	src/service/server/callbacks.c src/service/server/callbacks.h \
	src/service/server/distribution.c \
	src/service/server/fault.c src/service/server/fault.h \
	src/service/server/foreign.c \
	src/service/server/hierarchy.c src/service/server/hierarchy.h \
	src/service/server/inquiry.c src/service/server/inquiry.h \
	src/service/server/issuing.c \
	src/service/server/pki_folder.c src/service/server/pki_folder.h \
	src/service/server/reception.c \
	src/service/server/registry.c src/service/server/registry.h \
	src/service/server/server.c src/service/server/server.h \
	src/service/server/signing.c \
	src/service/server/status.c src/service/server/status.h \
	src/service/server/store.c src/service/server/store.h
endif
