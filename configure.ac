AC_PREREQ([2.69])
AC_INIT([emrtdtest], [0.3.0])
AC_CONFIG_SRCDIR([src/cli/main.c])
AC_CONFIG_AUX_DIR([build-aux])
AC_REQUIRE_AUX_FILE([tap-driver.sh])
AC_CONFIG_HEADERS([config.h])
AM_INIT_AUTOMAKE([foreign subdir-objects tar-ustar -Wall -Wno-portability])
AM_SILENT_RULES([yes])

AC_PROG_CC
AC_PROG_CXX
dnl Only seals need C++. "no" is libtool's word for a missing compiler.
$CXX --version >/dev/null 2>&1 || CXX=no
dnl Automake's default, "cru", makes GNU ar warn.
: "${ARFLAGS=cr}"
AC_SUBST([ARFLAGS])
AM_PROG_AR
LT_INIT([disable-static])
AC_PROG_LN_S
AC_PROG_AWK
AC_SEARCH_LIBS([dladdr], [dl])
dnl Only the tests need Python. Without it, "make check" must fail rather than run nothing.
AM_PATH_PYTHON([3.9], [], [PYTHON=python3])

AC_DEFINE([_GNU_SOURCE], [1], [Declare the functions of POSIX and Linux.])
AC_DEFINE([OPENSSL_API_COMPAT], [30000], [Use the interface of OpenSSL 3.0.])
AC_DEFINE([OPENSSL_NO_DEPRECATED], [1], [Hide what OpenSSL 3.0 has deprecated.])

PKG_CHECK_MODULES([DEPS], [libpcsclite libcrypto >= 3.0 libxml-2.0 jansson >= 2.11 libjpeg])
DEPS_CFLAGS="$DEPS_CFLAGS -pthread"
DEPS_LIBS="$DEPS_LIBS -pthread"

AC_ARG_VAR([ISO_3166], [the file iso_3166-1.json of the iso-codes package])
AS_IF([test -z "$ISO_3166"],
    [ISO_3166=$($PKG_CONFIG --variable=prefix iso-codes)/share/iso-codes/json/iso_3166-1.json])
AS_IF([test -r "$ISO_3166"], [have_countries=yes], [have_countries=no])
AS_IF([test "$have_countries" = yes],
    [AC_DEFINE([HAVE_COUNTRIES], [1], [Define if the country codes are built in.])])
AM_CONDITIONAL([HAVE_COUNTRIES], [test "$have_countries" = yes])

dnl OPTIONAL_PART(name, NAME, MODULES): the option --disable-name, $have_name and HAVE_NAME.
AC_DEFUN([OPTIONAL_PART], [
    AC_ARG_ENABLE([$1],
        [AS_HELP_STRING([--disable-$1], [leave out $1, even if the libraries are there])])
    have_$1=no
    AS_IF([test "$enable_$1" != no],
        [PKG_CHECK_MODULES([$2], [$3], [have_$1=yes],
            [AS_IF([test "$enable_$1" = yes], [AC_MSG_ERROR([$$2_PKG_ERRORS])])])])
    AS_IF([test "$have_$1" = yes], [
        AC_DEFINE([HAVE_$2], [1], [Define if the build has $1.])
        DEPS_CFLAGS="$DEPS_CFLAGS $$2_CFLAGS"
        DEPS_LIBS="$DEPS_LIBS $$2_LIBS"])
    AM_CONDITIONAL([HAVE_$2], [test "$have_$1" = yes])])

AS_IF([test "$have_countries" = no || test "$CXX" = no], [
    AS_IF([test "$enable_seals" = yes], [AC_MSG_ERROR([seals need iso-codes and a C++ compiler])])
    enable_seals=no])
OPTIONAL_PART([seals], [SEALS], [libdmtx zxing libpng])
dnl The C compiler links, so that a build without seals needs no other.
AS_IF([test "$have_seals" = yes], [DEPS_LIBS="$DEPS_LIBS -lstdc++ -lm"])

OPTIONAL_PART([services], [SERVICES],
    [libcurl >= 7.77 libmicrohttpd >= 0.9.71 gnutls sqlite3 >= 3.32])

dnl "show" and "read" convert portraits in JPEG 2000, and "shell" edits lines.
OPTIONAL_PART([portraits], [PORTRAITS], [libopenjp2 >= 2.5 libpng >= 1.6.22])
OPTIONAL_PART([editing], [EDITING], [libedit])

dnl The strict warnings are for this project's code, not for other people's headers.
DEPS_CFLAGS=`echo " $DEPS_CFLAGS" | sed 's/ -I/ -isystem /g'`

dnl Only the tests need these. libeac is an independent implementation to test against.
PKG_CHECK_MODULES([TEST_DEPS], [check libeac], [have_test_deps=yes], [have_test_deps=no])
AM_CONDITIONAL([HAVE_TEST_DEPS], [test "$have_test_deps" = yes])

dnl For tests/sources.mk.
AC_SUBST([TEST_LIST], ['$(ORDERED_TESTS)'])

AC_ARG_ENABLE([werror],
    [AS_HELP_STRING([--enable-werror], [treat compiler warnings as errors])])
AC_ARG_ENABLE([sanitizers],
    [AS_HELP_STRING([--enable-sanitizers], [build with ASan and UBSan])])

WARNING_FLAGS="-Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wcast-qual -Wwrite-strings"
WARNING_FLAGS="$WARNING_FLAGS -Wmissing-prototypes -Wstrict-prototypes -Wformat=2 -Wvla"
AS_IF([test "$enable_werror" = yes], [WERROR_FLAG=-Werror])
WARNING_FLAGS="$WARNING_FLAGS $WERROR_FLAG"
AS_IF([test "$enable_sanitizers" = yes],
    [SANITIZER_FLAGS="-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer"])
AC_SUBST([WARNING_FLAGS])
AC_SUBST([WERROR_FLAG])
AC_SUBST([SANITIZER_FLAGS])

dnl The manual takes its lists of options from the program.
AM_CONDITIONAL([CAN_RUN_PROGRAM], [test "$cross_compiling" != yes])

AC_CONFIG_FILES([Makefile])
AC_OUTPUT

AS_IF([test "$have_countries" = no], [AC_MSG_WARN([this build lacks the command "pki"])])
AS_IF([test "$have_seals" = no], [AC_MSG_WARN([this build lacks the "seal" commands])])
AS_IF([test "$have_services" = no], [AC_MSG_WARN([this build lacks the "service" commands])])
AS_IF([test "$have_portraits" = no], [AC_MSG_WARN([this build cannot convert JPEG 2000])])
AS_IF([test "$have_editing" = no], [AC_MSG_WARN([this build's "shell" lacks history and completion])])
