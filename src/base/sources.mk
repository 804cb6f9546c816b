libengine_a_SOURCES += \
	src/base/ber.c src/base/ber.h \
	src/base/bytes.c src/base/bytes.h \
	src/base/date.c src/base/date.h \
	src/base/der.c src/base/der.h \
	src/base/encoding.c src/base/encoding.h \
	src/base/error.c src/base/error.h \
	src/base/file.c src/base/file.h \
	src/base/file_system.c src/base/file_system.h \
	src/base/json.c src/base/json.h \
	src/base/lazy.c src/base/lazy.h \
	src/base/markup.c src/base/markup.h \
	src/base/memo.c src/base/memo.h \
	src/base/memory.c src/base/memory.h \
	src/base/parallel.c src/base/parallel.h \
	src/base/process.c src/base/process.h \
	src/base/program.c src/base/program.h \
	src/base/resource.c \
	src/base/stream.c src/base/stream.h \
	src/base/text.c src/base/text.h \
	src/base/text_list.c src/base/text_list.h \
	src/base/thread.c src/base/thread.h \
	src/base/thread_locale.c src/base/thread_locale.h \
	src/base/tlv.c src/base/tlv.h \
	src/base/version.c \
	src/base/xml.c src/base/xml.h \
	src/base/xml_file.c src/base/xml_file.h \
	src/base/xml_text.c src/base/xml_text.h
