AC_PREREQ([2.69])
AC_INIT([scansearch], [1.0.0])
AC_CONFIG_SRCDIR([proto/base/error.h])
AC_CONFIG_AUX_DIR([.autotools])
AM_INIT_AUTOMAKE([foreign subdir-objects tar-ustar -Wall -Wno-portability])
AM_SILENT_RULES([yes])

AC_PROG_CC
AM_PROG_AR
AC_PROG_RANLIB
AC_SEARCH_LIBS([sqrt], [m])

PKG_CHECK_MODULES([JANSSON], [jansson >= 2.13])
PKG_CHECK_MODULES([MHD], [libmicrohttpd >= 0.9.71])
PKG_CHECK_MODULES([CURL], [libcurl])
PKG_CHECK_MODULES([SQLITE], [sqlite3])
PKG_CHECK_MODULES([PQ], [libpq])
PKG_CHECK_MODULES([PNG], [libpng])
PKG_CHECK_MODULES([YAML], [yaml-0.1])
PKG_CHECK_MODULES([CHECK], [check >= 0.15], [],
  [AC_MSG_NOTICE([libcheck is missing: the programs build, the unit tests do not])])

AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [treat warnings as errors])])
AS_IF([test "x$enable_werror" = xyes], [AC_SUBST([WERROR_CFLAGS], [-Werror])])

AC_ARG_WITH([sanitizers],
  [AS_HELP_STRING([--with-sanitizers=LIST], [build with -fsanitize=LIST, such as address,undefined])],
  [], [with_sanitizers=no])
AS_IF([test "x$with_sanitizers" != xno],
  [AC_SUBST([SANITIZER_CFLAGS],
    ["-fsanitize=$with_sanitizers -fno-sanitize-recover=all -fno-omit-frame-pointer"])])

# The system's own comes first, since that is the one that its packages install modules for.
AC_ARG_VAR([PYTHON], [the Python 3 that runs the tests])
AC_PATH_PROG([PYTHON], [python3], [python3], [/usr/bin:$PATH])

AC_CHECK_PROG([HELP2MAN], [help2man], [help2man])
AM_CONDITIONAL([HAVE_HELP2MAN], [test -n "$HELP2MAN" && test "x$cross_compiling" = xno])

AC_CONFIG_FILES([Makefile])
AC_OUTPUT
