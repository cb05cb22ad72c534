# make              the release library and program, in target/release
# make example      the paper's Example 5.3, from C
# make test         the Rust tests and the C interface
# make test-hosts   an installation, used from C, GP, Sage and as Magma uses it
# make install      into PREFIX, under DESTDIR; WITH_GP=no leaves out the GP package
# make wheel        the Sage and Python package, as a wheel and an sdist in target/wheel
# Also: uninstall, test-new-sage, lint, header, fuzz, soak, soak-periods, cases, bench, clean.
#
# This file is for BSD make and for GNU make from 3.81, which macOS has: so it has no conditionals
# and no pattern rules. 3.81 passes over `!=`, which is why `$(shell)` follows it.

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
GP ?= gp
WITH_GP ?= auto
WITH_STATIC ?= $(STATIC)
CARGO ?= cargo
CFLAGS ?= -O2
FUZZ_SECONDS ?= 60

UNAME_S != uname -s
UNAME_S ?= $(shell uname -s)
VERSION != sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml
VERSION ?= $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
RUST_FILES != find src -name '*.rs'
RUST_FILES ?= $(shell find src -name '*.rs')
# build.rs has the same number.
ABI = 0
include tools/platform/default.mk
-include tools/platform/$(UNAME_S).mk

HERE = $(CURDIR)$(.CURDIR)
OUT = target/release
TOOLS = target/venv/tools/bin
# The C that is shipped is held to this by the tests, but no warning may stop an installation.
STRICT = -Wall -Wextra -Wpedantic -Werror
LINK = -Iinclude -L$(OUT) -lpadicheights -Wl,-rpath,"$(HERE)/$(OUT)"
REQUIRE = CC='$(CC)' CPPFLAGS='$(CPPFLAGS)' GP='$(GP)' tools/require
# Homebrew, MacPorts, conda and the BSDs keep PARI's headers in the prefix that has gp.
PARI_HEADERS = $$(dirname "$$(command -v $(GP))")/../include
FILL = tools/fill "$(PREFIX)" "$(LIBDIR)" "$(VERSION)"
export CARGO_TARGET_DIR=$(HERE)/target

.PHONY: all build-tools example test test-rust test-c host-tools test-hosts test-new-sage \
	install install-static-yes install-static-no install-gp-yes install-gp-no install-gp-auto \
	uninstall wheel lint header fuzz soak soak-periods cases bench clean
.DELETE_ON_ERROR:
# Two package managers must not run at once, and cargo uses every core by itself.
.NOTPARALLEL:

all: target/built

# GMP is built from source, with these.
BUILD_TOOLS = $(REQUIRE) m4 diffutils
build-tools:
	@$(BUILD_TOOLS)

# A stamp, so that `sudo make install` after `make` needs no cargo.
target/built: Cargo.toml Cargo.lock build.rs cbindgen.toml $(RUST_FILES)
	@$(BUILD_TOOLS)
	$(CARGO) build --release
	ln -sf $(SHARED) $(OUT)/$(SONAME)
	@mkdir -p target/c && touch $@

# Cargo's archive exports GMP and the Rust runtime, which would clash with the user's own.
target/c/libpadicheights.a: target/built
	@$(REQUIRE) binutils
	$(LD) -r --gc-sections --force-group-allocation -o $@.o $(OUT)/libpadicheights.a \
		$$(nm -D --defined-only $(OUT)/$(SONAME) | sed 's/.* /-u /')
	objcopy -w --keep-global-symbol='pht_*' --strip-debug -R .llvmbc -R .llvmcmd $@.o
	rm -f $@ && $(AR) rcs $@ $@.o

target/c/height: examples/height.c include/padicheights.h target/built
	$(CC) -std=c99 $(CFLAGS) -o $@ examples/height.c $(LINK)

example: target/c/height
	@target/c/height

test: test-rust test-c

test-rust: build-tools
	$(CARGO) test --release

test-c: target/built target/c/libpadicheights.a
	@$(REQUIRE) g++ valgrind
	$(CXX) $(STRICT) -fsyntax-only -x c++ include/padicheights.h
	$(CC) -std=c99 $(STRICT) -o target/c/released tests/c/released.c $(LINK)
	target/c/released
	tests/c/check-symbols $(OUT)/$(SONAME) target/c/libpadicheights.a
	$(CC) -std=c99 $(STRICT) -g -pthread -o target/c/interface tests/c/interface.c $(LINK)
	valgrind -q --error-exitcode=1 --leak-check=full --fair-sched=yes \
		--suppressions=tests/c/valgrind.supp target/c/interface

# Nothing here needs the library, so it can be fetched while that is built.
host-tools: target/venv/passagemath/ready
	@$(REQUIRE) pkg-config pari-gp libpari-dev sagemath python3-pip git bmake
	@tools/conda-environment target/conda/pari pari=2.17 || echo "PARI 2.17 will not be tested"

test-hosts: target/built wheel host-tools
	MAKE='$(MAKE)' tests/hosts/run

# Sage 10.9 has new models of curves and Jacobians. It is too large a download for CI.
test-new-sage: wheel
	tools/conda-environment target/conda/sage sage=10.9
	tests/hosts/run-sage "$(HERE)/target/conda/sage/bin/python"

D = $(DESTDIR)$(PREFIX)
L = $(DESTDIR)$(LIBDIR)
S = $D/share/padicheights

install: target/built install-static-$(WITH_STATIC) install-gp-$(WITH_GP)
	install -d "$D/bin" "$D/include" "$L/pkgconfig" "$S/magma"
	install -m 755 $(OUT)/padicheights "$D/bin"
	install -m 644 include/padicheights.h "$D/include"
	install -m 755 $(OUT)/$(SHARED) "$L/$(VERSIONED)"
	ln -sf $(VERSIONED) "$L/$(SONAME)"
	ln -sf $(SONAME) "$L/$(SHARED)"
	$(FILL) "$L/pkgconfig" tools/padicheights.pc.in
	$(FILL) "$S/magma" bindings/magma/*.m bindings/magma/*.txt bindings/magma/spec
	$(FILL) "$S" bindings/magma/load/*
	$(REGISTER)

install-static-no install-gp-no:

install-static-yes: target/c/libpadicheights.a
	install -d "$L"
	install -m 644 target/c/libpadicheights.a "$L"

# The shim is compiled each time, for the PARI of that day. It is not linked with libpari: its
# symbols come from the gp that loads it.
INSTALL_GP = CPATH="$${CPATH:+$$CPATH:}$(PARI_HEADERS)" $(REQUIRE) pari-gp libpari-dev && \
	install -d "$L/padicheights" "$S" && \
	$(CC) $(CPPFLAGS) -Iinclude -I"$(PARI_HEADERS)" $(CFLAGS) -Wall -Wextra -pthread $(MODULE) \
		-o "$L/padicheights/padicheights-gp.so" bindings/gp/shim.c \
		-L$(OUT) $(LDFLAGS) -lpadicheights -Wl,-rpath,"$(LIBDIR)" && \
	chmod 755 "$L/padicheights/padicheights-gp.so" && $(FILL) "$S" bindings/gp/*.gp

install-gp-yes: target/built
	$(INSTALL_GP)

install-gp-auto: target/built
	if command -v $(GP) >/dev/null || command -v apt-get >/dev/null; then $(INSTALL_GP); \
	else echo "There is no gp, so the GP package is left out"; fi

uninstall:
	rm -f "$D/bin/padicheights" "$D/include/padicheights.h" "$L/pkgconfig/padicheights.pc" \
		"$L/libpadicheights.a" "$L/$(SHARED)" "$L/$(SONAME)" "$L/$(VERSIONED)"
	rm -rf "$L/padicheights" "$S"

# Python environments, one for each file of requirements.
target/venv/tools/ready: tools/requirements/tools.txt
target/venv/passagemath/ready: tools/requirements/passagemath.txt
target/venv/tools/ready target/venv/passagemath/ready:
	@$(REQUIRE) python3 python3-venv
	python3 -m venv --clear $(@D)
	$(@D)/bin/python -m pip install --quiet --disable-pip-version-check \
		-r tools/requirements/$$(basename $(@D)).txt
	@touch $@

wheel: target/built target/venv/tools/ready
	rm -rf target/wheel bindings/sage/build
	$(TOOLS)/python -m build --quiet --no-isolation --sdist --wheel -o target/wheel bindings/sage
	$(TAG_WHEEL)

# In the release profile, clippy shares GMP and the build scripts with the other targets.
lint: build-tools target/venv/tools/ready
	$(CARGO) fmt --check
	$(CARGO) fmt --check --manifest-path fuzz/Cargo.toml
	$(CARGO) clippy --release --all-targets -- -D warnings
	$(CARGO) clippy --release --no-default-features --manifest-path fuzz/Cargo.toml -- -D warnings
	RUSTDOCFLAGS=-Dwarnings $(CARGO) doc --release --no-deps --lib
	$(TOOLS)/ruff check
	$(TOOLS)/ruff format --check
	$(TOOLS)/mypy

header: build-tools
	PADICHEIGHTS_HEADER=include/padicheights.h $(CARGO) check --release

fuzz: build-tools
	@$(REQUIRE) g++
	CARGO='$(CARGO)' fuzz/run $(FUZZ_SECONDS)

soak: build-tools
	$(CARGO) run --release --example soak -- $(SOAK)

# Whole tables in the format of tests/cases: make cases CASES='chabauty.jsonl groups.jsonl'
cases: build-tools
	CASES="$$(echo $(CASES))" $(CARGO) test --release --test cases -- --ignored tables

soak-periods: build-tools
	SEEDS=20 $(CARGO) test --release --lib periods

bench: target/built
	@$(REQUIRE) python3 pari-gp sagemath
	$(CARGO) build --release --example bench --example soak
	python3 benches/bench.py
	python3 benches/points.py $(CASES)
	python3 benches/sweeps.py

clean:
	rm -rf target bindings/sage/build
