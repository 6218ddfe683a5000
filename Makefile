# Targets: all deps demo test papers bench coverage growth stress audit fuzz lint install uninstall dist deb clean
# Settings: CC CPPFLAGS CFLAGS LDFLAGS BUILD PREFIX DESTDIR, STATIC=1, WERROR=1, and REPS for the papers

VERSION = 1.0.0
BUILD = build
PREFIX = /usr/local
CFLAGS ?= -O2 -g

# pass-failed is clang's remark that it left a loop scalar: only gcc is given the vector maths.
WARNINGS = -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes -Wmissing-prototypes \
	-Wcast-qual -Wwrite-strings -Wformat=2 -Wundef -Wvla -Wno-pass-failed $(if $(WERROR),-Werror)
# Without the last three flags the likelihood's loops stay scalar.
REQUIRED = -std=c11 -D_GNU_SOURCE -DVERSION=\"$(VERSION)\" -Ilib -pthread \
	-fopenmp-simd -fno-math-errno -fno-trapping-math
COMPILE = $(CC) $(REQUIRED) $(WARNINGS) $(CPPFLAGS) $(CFLAGS)
LINK = $(CC) -pthread $(CFLAGS) $(LDFLAGS) $(if $(filter 1,$(STATIC)),-static)
LIBS = -lgsl -lgslcblas -lRmath -lm

LIBRARY_SOURCES = $(sort $(wildcard lib/*/*.c lib/*/*/*.c))
TEST_SOURCES = $(wildcard tests/*/*.c tests/*/*/*.c)
SOURCES = $(LIBRARY_SOURCES) $(wildcard cmd/*/*.c) $(TEST_SOURCES)
HEADERS = $(wildcard cmd/*/*.h lib/*/*.h lib/*/*/*.h tests/*/*.h tests/*/*/*.h)
SCRIPTS = $(wildcard .ci/* cmd/*.bash tests/*.bats tests/*.bash tests/*.sh tests/*/*.sh tests/*/*.bash)
PAGES = $(wildcard man/*.[157])
NAMES = $(patsubst cmd/%/main.c,%,$(wildcard cmd/*/main.c))
UNITS = $(patsubst tests/%.c,$(BUILD)/%,$(wildcard tests/unit/*.c)) $(BUILD)/audit
SUPPORT = $(call objects,$(wildcard tests/unit/support/*.c)) $(BUILD)/libcensor.a
FUZZERS = $(patsubst tests/%.c,$(BUILD)/%,$(wildcard tests/fuzz/targets/*.c))
objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))

CORES = $(shell nproc 2>/dev/null || echo 1)
ON_ALL_CORES = --no-print-directory -s $(if $(findstring -j,$(MAKEFLAGS)),,-j $(CORES))
WITH_TOOLS = PATH="$(abspath $(BUILD))/bin:$$PATH"

.PHONY: all units fuzzers built deps demo test test-sanitized papers bench coverage growth stress audit fuzz \
	stress-combined stress-causes stress-regressions audit-regressions \
	lint lint-format lint-shell lint-man lint-layers lint-clang lint-tidy \
	install uninstall dist deb clean FORCE
.SECONDARY: $(call objects,$(SOURCES))
.DELETE_ON_ERROR:

# Building

all: $(NAMES:%=$(BUILD)/bin/%)
units: $(UNITS)
fuzzers: $(FUZZERS)

# These files change only when their text does, so new flags or a removed source rebuild what they must.
$(BUILD)/compile.txt: export TEXT = $(filter-out -Werror,$(COMPILE))
$(BUILD)/link.txt: export TEXT = $(LINK) $(LIBRARY_SOURCES)
$(BUILD)/compile.txt $(BUILD)/link.txt: FORCE | $(filter deps,$(MAKECMDGOALS))
	@mkdir -p $(@D)
	@echo "$$TEXT" | cmp -s - $@ || echo "$$TEXT" >$@

$(BUILD)/obj/%.o: %.c $(BUILD)/compile.txt
	@mkdir -p $(@D)
	$(COMPILE) -MMD -MP -c -o $@ $<

$(BUILD)/libcensor.a: $(call objects,$(LIBRARY_SOURCES)) $(BUILD)/link.txt
	@rm -f $@
	@$(AR) qcs $@ $(filter %.o,$^)

.SECONDEXPANSION:
$(BUILD)/bin/%: $$(call objects,$$(wildcard cmd/$$*/*.c)) $(BUILD)/libcensor.a
	@mkdir -p $(@D)
	$(LINK) -o $@ $^ $(LIBS)

$(BUILD)/unit/%: $(BUILD)/obj/tests/unit/%.o $(SUPPORT)
	@mkdir -p $(@D)
	$(LINK) -o $@ $^ $(LIBS)

$(BUILD)/audit: $(call objects,$(wildcard tests/audit/*.c)) $(SUPPORT)
	$(LINK) -o $@ $^ $(LIBS)

$(BUILD)/fuzz/targets/%: $(BUILD)/obj/tests/fuzz/targets/%.o $(BUILD)/libcensor.a
	@mkdir -p $(@D)
	$(LINK) -fsanitize=fuzzer -o $@ $(filter %.o,$^) $(filter %.a,$^) $(LIBS)

$(BUILD)/fuzz/targets/reader: $(call objects,$(filter-out %/main.c,$(wildcard cmd/censor-summary/*.c)))

-include $(wildcard $(patsubst %.c,$(BUILD)/obj/%.d,$(SOURCES)))

deps:
	@.ci/packages gcc libc6-dev libgsl-dev r-mathlib gnuplot-nox bats parallel

built: | $(filter deps,$(MAKECMDGOALS))
	@test -d $(BUILD)/bin || echo 'Building into $(BUILD)/bin' >&2
	@$(MAKE) $(ON_ALL_CORES) all

clean:
	rm -rf $(BUILD)

# Trying and measuring

demo: built
	@$(WITH_TOOLS) tests/demo.sh

# Within a file, Bats looks for a free core only once a second, which is longer than most tests take.
FILES_IN_PARALLEL = --jobs $$(($(CORES) + 1)) --no-parallelize-within-files
test: built
	@$(MAKE) $(ON_ALL_CORES) units
	CENSOR_BUILD="$(abspath $(BUILD))" bats $(if $(filter 1,$(CORES)),,$(FILES_IN_PARALLEL)) tests

SANITIZE = -O1 -g1 -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all
# A finding must not pass for one of the tools' own exit statuses.
test-sanitized:
	ASAN_OPTIONS=exitcode=70 UBSAN_OPTIONS=exitcode=70 CENSOR_SANITIZED=1 \
		$(MAKE) test BUILD=$(BUILD)/sanitized CFLAGS='$(SANITIZE)'

papers: built
	@$(WITH_TOOLS) tests/papers/all.sh $(BUILD)/papers

bench: built
	@.ci/packages r-base-core r-cran-survival r-cran-rjags r-cran-coda jags time
	@$(WITH_TOOLS) tests/bench/speed.sh

coverage: built
	@$(WITH_TOOLS) tests/bench/coverage.sh

growth: built
	@.ci/packages time
	@$(WITH_TOOLS) tests/bench/growth.sh

# About 71% of random samples have an MLE, so this fits a million.
stress:
	@$(MAKE) stress-combined stress-causes
	@$(MAKE) $(ON_ALL_CORES) $(BUILD)/unit/stress
	$(BUILD)/unit/stress 1410000 2
	@$(MAKE) stress-regressions

stress-combined:
	@$(MAKE) $(ON_ALL_CORES) $(BUILD)/unit/stress_combined
	$(BUILD)/unit/stress_combined 2000 5

stress-causes:
	@$(MAKE) $(ON_ALL_CORES) $(BUILD)/unit/stress_causes
	$(BUILD)/unit/stress_causes 2000 7

stress-regressions:
	@$(MAKE) $(ON_ALL_CORES) $(BUILD)/unit/stress_regressions
	$(BUILD)/unit/stress_regressions 200000 2

audit:
	@$(MAKE) $(ON_ALL_CORES) $(BUILD)/audit
	$(BUILD)/audit 19000 1
	$(BUILD)/audit 140 1 0 combined
	@$(MAKE) audit-regressions

audit-regressions:
	@$(MAKE) $(ON_ALL_CORES) $(BUILD)/audit
	$(BUILD)/audit 4000 1 0 regression

FUZZ_SECONDS = 600
fuzz:
	@.ci/packages clang libclang-rt-dev
	@$(MAKE) $(ON_ALL_CORES) fuzzers CC=clang BUILD=$(BUILD)/fuzzing CFLAGS='$(SANITIZE) -fsanitize=fuzzer-no-link'
	@tests/fuzz/run.sh $(BUILD)/fuzzing $(FUZZ_SECONDS)

# Linting

lint: lint-format lint-shell lint-man lint-layers lint-clang lint-tidy

lint-format:
	clang-format --dry-run --Werror $(SOURCES) $(HEADERS)

lint-shell:
	shellcheck --external-sources --source-path=SCRIPTDIR $(SCRIPTS)
	.ci/lint-bats tests/*.bats tests/*.bash

lint-man:
	mandoc -T lint -W warning $(PAGES)

lint-layers: $(call objects,$(LIBRARY_SOURCES))
	@.ci/lint-layers $^

lint-clang:
	@$(MAKE) $(ON_ALL_CORES) all CC=clang BUILD=$(BUILD)/clang WERROR=1

lint-tidy: $(SOURCES:%=$(BUILD)/tidy/%.ok)
$(BUILD)/tidy/%.ok: % $(HEADERS) .clang-tidy
	@clang-tidy --quiet $< -- $(REQUIRED) 2>/dev/null || { echo "clang-tidy failed on $<"; exit 1; }
	@mkdir -p $(@D) && touch $@

# Shipping

ROOT = $(DESTDIR)$(PREFIX)
COMPLETIONS = $(ROOT)/share/bash-completion/completions

install: built
	install -d "$(ROOT)/bin" "$(ROOT)/share/censor" "$(ROOT)/share/doc/censor" "$(COMPLETIONS)"
	install -m 755 $(NAMES:%=$(BUILD)/bin/%) "$(ROOT)/bin"
	for section in 1 5 7; do install -D -m 644 -t "$(ROOT)/share/man/man$$section" man/*.$$section || exit; done
	for name in $(NAMES); do install -m 644 cmd/completion.bash "$(COMPLETIONS)/$$name" || exit; done
	install -m 644 README.md LICENSE "$(ROOT)/share/doc/censor"
	cp -R tests/data tests/papers "$(ROOT)/share/censor"
	chmod -R u=rwX,go=rX "$(ROOT)/share/censor"

uninstall:
	for name in $(NAMES); do rm -f "$(ROOT)/bin/$$name" "$(COMPLETIONS)/$$name"; done
	for page in $(notdir $(PAGES)); do rm -f "$(ROOT)/share/man/man$${page##*.}/$$page"; done
	rm -rf "$(ROOT)/share/censor" "$(ROOT)/share/doc/censor"

dist:
	@mkdir -p $(BUILD)
	tar -czf $(BUILD)/censor-$(VERSION).tar.gz --sort=name --owner=0 --group=0 --transform 's,^,censor-$(VERSION)/,' \
		.ci .clang-format .clang-tidy LICENSE Makefile README.md cmd lib man tests

deb: | $(filter deps,$(MAKECMDGOALS))
	@.ci/packages dpkg-dev
	rm -rf $(BUILD)/stage
	@$(MAKE) $(ON_ALL_CORES) install DESTDIR=$(BUILD)/stage PREFIX=/usr
	.ci/deb $(BUILD)/stage $(VERSION) $(BUILD)
