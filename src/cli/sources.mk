include src/cli/look/sources.mk

emrtdtest_SOURCES += \
	src/cli/arguments.c src/cli/arguments.h \
	src/cli/cli.h \
	src/cli/commands.c src/cli/commands.h \
	src/cli/common.c \
	src/cli/conclude.c src/cli/conclude.h \
	src/cli/help.c src/cli/help.h \
	src/cli/link_options.c src/cli/link_options.h \
	src/cli/main.c \
	src/cli/audit/audit.c \
	src/cli/audit/verify.c \
	src/cli/certs/certs.c \
	src/cli/certs/import.c src/cli/certs/import.h \
	src/cli/certs/request.c \
	src/cli/certs/set_report.c src/cli/certs/set_report.h \
	src/cli/pki/lists.c \
	src/cli/pki/pki.c \
	src/cli/read/control_centre.c src/cli/read/control_centre.h \
	src/cli/read/lds.c \
	src/cli/read/passwords.c src/cli/read/passwords.h \
	src/cli/read/probe.c \
	src/cli/read/read.c \
	src/cli/run/apdu_log.c src/cli/run/apdu_log.h \
	src/cli/report/report.c \
	src/cli/run/chip.c \
	src/cli/run/follow_up.c src/cli/run/follow_up.h \
	src/cli/run/job.c src/cli/run/job.h \
	src/cli/run/list.c \
	src/cli/run/processes.c src/cli/run/processes.h \
	src/cli/run/readers.c \
	src/cli/run/resume.c src/cli/run/resume.h \
	src/cli/run/run.c \
	src/cli/run/run_progress.c src/cli/run/run_progress.h \
	src/cli/run/run_report.c src/cli/run/run_report.h \
	src/cli/run/status_line.c src/cli/run/status_line.h \
	src/cli/run/samples.c src/cli/run/samples.h \
	src/cli/run/subject.c src/cli/run/subject.h

if HAVE_SEALS
emrtdtest_SOURCES += \
	src/cli/seal/kit.c src/cli/seal/kit.h \
	src/cli/seal/seal.c
endif

if HAVE_SERVICES
emrtdtest_SOURCES += \
	src/cli/service/admin.c \
	src/cli/service/call.c \
	src/cli/service/options.c src/cli/service/options.h \
	src/cli/service/service.c \
	src/cli/service/test.c
endif
