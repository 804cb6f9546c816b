EXTRA_DIST += README.md NEWS doc

exampledir = $(docdir)/examples
dist_example_DATA = examples/tcp_emulator.c

dist_man_MANS = doc/man/libemrtd.3
if CAN_RUN_PROGRAM
man_MANS = emrtdtest.1
endif
CLEANFILES += emrtdtest.1
emrtdtest.1: doc/man/emrtdtest.1.in doc/man/commands.awk emrtdtest$(EXEEXT)
	$(AM_V_GEN)$(AWK) -v program=./emrtdtest$(EXEEXT) -v version=$(VERSION) \
		-f $(srcdir)/doc/man/commands.awk $(srcdir)/doc/man/emrtdtest.1.in >$@.new && \
		mv $@.new $@
