libengine_a_SOURCES += \
	src/link/answer.c src/link/answer.h \
	src/link/deadline.c src/link/deadline.h \
	src/link/glitch.c src/link/glitch.h \
	src/link/link.c src/link/link.h \
	src/link/pcsc.c src/link/pcsc.h \
	src/link/repeats.c src/link/repeats.h \
	src/link/replay.c src/link/replay.h \
	src/link/replay_compare.c \
	src/link/replay_link.c \
	src/link/replay_segment.c src/link/replay_segment.h \
	src/link/socket.c src/link/socket.h \
	src/link/tcp.c src/link/tcp.h \
	src/link/trace.c src/link/trace.h \
	src/link/transport.h \
	src/link/vpcd.c src/link/vpcd.h
