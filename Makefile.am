# One non-recursive build. Each folder lists its own files in a module.am.

AM_CPPFLAGS = -I$(top_srcdir) -I$(top_builddir) -D_POSIX_C_SOURCE=200809L -D_DEFAULT_SOURCE \
	$(JANSSON_CFLAGS) $(MHD_CFLAGS) $(CURL_CFLAGS) $(SQLITE_CFLAGS) $(PQ_CFLAGS) \
	$(PNG_CFLAGS) $(YAML_CFLAGS)
# Without contraction, every machine plans the same tour from the same scans.
AM_CFLAGS = -std=c11 -pthread -ffp-contract=off -fno-math-errno \
	-Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wformat=2 -Wvla \
	$(WERROR_CFLAGS) $(SANITIZER_CFLAGS)
ARFLAGS = cr

bin_PROGRAMS =
check_PROGRAMS =
EXTRA_PROGRAMS =
TESTS =
BUILT_SOURCES =
CLEANFILES =
EXTRA_DIST = docs quickstart
dist_doc_DATA = LICENSE README.md

noinst_LIBRARIES = libproto.a libplanner.a
libproto_a_SOURCES =
libplanner_a_SOURCES =

UNIT_RUNNER = tests/unit/runner.c tests/unit/runner.h

include proto/module.am
include proto/json/module.am
include server/map/module.am
include server/map/grid/module.am
include server/strategy/module.am
include server/strategy/scansearch/module.am
include server/tour/module.am
include server/planner/module.am
include server/module.am
include server/dashboard/module.am
include client/module.am
include tests/module.am
include tests/browser/module.am
include tests/fuzz/module.am
include tests/e2e/module.am
include tests/bench/module.am

# The manual is installed whole, so that a new page or figure needs no entry here.
install-data-local:
	(cd $(srcdir) && find docs -type f) | while read -r file; do \
		$(MKDIR_P) "$(DESTDIR)$(docdir)/$${file%/*}" && \
		$(INSTALL_DATA) "$(srcdir)/$$file" "$(DESTDIR)$(docdir)/$$file" || exit; \
	done

uninstall-local:
	rm -rf "$(DESTDIR)$(docdir)/docs"
