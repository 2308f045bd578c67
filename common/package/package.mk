# The rules of `make install`, `uninstall`, `dist` and `deb`.

PREFIX     ?= /usr/local
BINDIR     ?= $(PREFIX)/bin
LIBDIR     ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR    ?= $(PREFIX)/share
MANDIR     ?= $(DATADIR)/man
DOCDIR     ?= $(DATADIR)/doc/hs-toolkit
INSTALL    ?= install

DEB_MAINTAINER ?= hs-toolkit
DEB_VERSION    ?= $(VERSION)
DEB_FOLDER      = $(BUILD)/deb

PROGRAMS    = $(notdir $(TOOLS) $(SCRIPTS))
COMPLETIONS = $(DATADIR)/bash-completion/completions
UMBRELLA    = common/package/hs-stream.h

# The installed library is the plumbing alone. Its headers are those that the umbrella brings in.
PLUMBING       = base cli io result stats stream table units
STREAM_LIBRARY = $(BUILD)/libhs-stream.a
PUBLIC_HEADERS = $(patsubst common/%,%,$(filter-out $(UMBRELLA),\
    $(sort $(filter common/%.h,$(shell $(CC) -Icommon -MM -x c $(UMBRELLA))))))

# Prints "PAGE NAME.SECTION" for each name in the NAME section of each man page, its own first.
PAGE_NAMES = awk 'FNR == 1 { page = section = substr(FILENAME, 5); sub(/.*\./, ".", section); \
    print page, page } /^\.Sh/ { on = $$2 == "NAME" } \
    on && $$1 == ".Nm" && $$2 section != page { print page, $$2 section }' man/*.[157]

$(STREAM_LIBRARY): $(filter $(PLUMBING:%=$(BUILD)/obj/common/%/%),$(OBJECTS))
	rm -f $@
	$(AR) qcs $@ $^

# hs-import looks for its helper from the folder that it is in.
HELPER = ../libexec/hs-toolkit/read_md.py
$(BUILD)/bin/hs-import: | $(BUILD)/libexec/hs-toolkit/read_md.py
all: $(BUILD)/libexec/hs-toolkit/read_md.py
$(BUILD)/libexec/hs-toolkit/read_md.py: common/formats/read_md.py
	@mkdir -p $(@D)
	cp $< $@

# So that `make && sudo make install` builds nothing as root.
all: $(STREAM_LIBRARY)

.PHONY: install uninstall dist deb install-files install-programs install-manual install-library \
    uninstall-files
install-files: install-programs install-manual install-library

# $(call put,FOLDER,NAME) writes standard input to that file.
put = $(INSTALL) -d "$(DESTDIR)$(1)" && $(INSTALL) -m 644 /dev/null "$(DESTDIR)$(1)/$(2)" && \
    cat >"$(DESTDIR)$(1)/$(2)"

install-programs: all
	$(INSTALL) -d "$(DESTDIR)$(BINDIR)"
	$(INSTALL) -m 755 $(TOOLS) $(SCRIPTS) "$(DESTDIR)$(BINDIR)"
	@{ $(call put,$(dir $(BINDIR)/$(HELPER)),$(notdir $(HELPER))); } <common/formats/read_md.py
	@sed 's/@PROGRAMS@/$(PROGRAMS)/' common/package/completion.bash | { $(call put,$(COMPLETIONS),hs-toolkit); }
	@for name in $(PROGRAMS); do ln -sf hs-toolkit "$(DESTDIR)$(COMPLETIONS)/$$name" || exit; done

install-manual:
	@$(PAGE_NAMES) | while read -r page name; do \
	    to="$(DESTDIR)$(MANDIR)/man$${page##*.}"; \
	    if [ $$page != $$name ]; then ln -sf $$page "$$to/$$name"; \
	    else $(INSTALL) -d "$$to" && $(INSTALL) -m 644 man/$$page "$$to"; fi || exit; \
	done
	$(INSTALL) -d "$(DESTDIR)$(DOCDIR)"
	$(INSTALL) -m 644 README.md pipelines/stage.c "$(DESTDIR)$(DOCDIR)"

# Includes become relative, so that no folder called io/ or base/ gets on the user's search path.
install-library: $(STREAM_LIBRARY)
	$(INSTALL) -d "$(DESTDIR)$(LIBDIR)"
	$(INSTALL) -m 644 $< "$(DESTDIR)$(LIBDIR)"
	@sed 's|^#include "|&hs-stream/|' $(UMBRELLA) | { $(call put,$(INCLUDEDIR),hs-stream.h); }
	@for h in $(PUBLIC_HEADERS); do \
	    sed 's|^#include "|&../|' common/$$h | { $(call put,$(INCLUDEDIR)/hs-stream/$${h%/*},$${h#*/}); } || exit; \
	done
	@sed 's|@INCLUDEDIR@|$(INCLUDEDIR)|; s|@LIBDIR@|$(LIBDIR)|; s|@VERSION@|$(VERSION)|; /dir=/s/ /\\ /g' \
	    common/package/hs-stream.pc.in | { $(call put,$(LIBDIR)/pkgconfig,hs-stream.pc); }

uninstall-files:
	@for name in $(PROGRAMS); do rm -f "$(DESTDIR)$(BINDIR)/$$name" "$(DESTDIR)$(COMPLETIONS)/$$name" || exit; done
	@$(PAGE_NAMES) | while read -r page name; do rm -f "$(DESTDIR)$(MANDIR)/man$${page##*.}/$$name" || exit; done
	rm -f "$(DESTDIR)$(COMPLETIONS)/hs-toolkit" "$(DESTDIR)$(DOCDIR)/README.md" "$(DESTDIR)$(DOCDIR)/stage.c"
	rm -rf "$(DESTDIR)$(dir $(BINDIR)/$(HELPER))"
	rm -f "$(DESTDIR)$(LIBDIR)/libhs-stream.a" "$(DESTDIR)$(LIBDIR)/pkgconfig/hs-stream.pc"
	rm -rf "$(DESTDIR)$(INCLUDEDIR)/hs-stream.h" "$(DESTDIR)$(INCLUDEDIR)/hs-stream"
	-@[ ! -d "$(DESTDIR)$(DOCDIR)" ] || rmdir "$(DESTDIR)$(DOCDIR)"

# The same sources give the same bytes: files carry the date of the last commit.
SOURCE_DATE_EPOCH ?= $(shell { [ -e .git ] && git log -1 --format=%ct; } 2>/dev/null || stat -c %Y Makefile)
TARBALL    = $(BUILD)/hs-toolkit-$(VERSION).tar.gz
DIST_FILES = $(wildcard Makefile README.md tools common man tests pipelines .ci .clang-* .gitignore .gitattributes)

.PHONY: $(TARBALL)
$(TARBALL):
	@mkdir -p $(@D)
	tar -c -f $@ -I 'gzip -9n' --sort=name --owner=0 --group=0 --numeric-owner --mode=go=u-w \
	    --mtime=@$(SOURCE_DATE_EPOCH) --exclude=__pycache__ --exclude='*~' \
	    --transform='s|^|hs-toolkit-$(VERSION)/|S' $(DIST_FILES)

.PHONY: debian-package
debian-package: all
	rm -rf "$(DEB_FOLDER)"
	$(MAKE) install DESTDIR="$(DEB_FOLDER)/debian/hs-toolkit" PREFIX=/usr
	SOURCE_DATE_EPOCH=$(SOURCE_DATE_EPOCH) common/package/deb "$(DEB_FOLDER)" '$(DEB_VERSION)' "$(DEB_MAINTAINER)"
