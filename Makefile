CARGO ?= cargo
PYTHON ?= python3
export CARGO_TARGET_DIR ?= $(CURDIR)/target

ifeq ($(OS),Windows_NT)
  BUILT_LIBRARY := mdrender.dll
  LIBRARY := lua/mdrender.dll
  EXE := .exe
else
  BUILT_LIBRARY := libmdrender.$(if $(filter Darwin,$(shell uname -s)),dylib,so)
  LIBRARY := lua/mdrender.so
endif

# What `make peers` and `make released` fill. The tests that need a folder skip without it.
export PEERS ?= $(CURDIR)/.build/peers
export RELEASED ?= $(CURDIR)/.build/released
# `wildcard` would split a path at its spaces.
if_present = $(shell [ -d "$(1)" ] && echo "$(1)")
export MD_RENDER_SPEC ?= $(call if_present,$(PEERS)/commonmark-spec)
export MD_RENDER_DIAGRAMS ?= $(call if_present,$(PEERS)/cursor-memory-bank)
export MD_RENDER_CJK ?= $(call if_present,$(PEERS)/markdown-cjk-friendly/testcases)

# Where `make peers` finds `owner/name`: an address, or a folder of clones.
PEERS_BASE ?= https://github.com

# The Neovim that NVIM names, else a recent one from PATH, else the pinned one, fetched into .build/ on first use.
FIND_NVIM = "$$($(PYTHON) tests/tools/find_nvim.py)"

# Their names in git say which sources a build is from, as in lua/md-render/_stamp.lua.
SOURCES := crates queries Cargo.toml Cargo.lock .cargo

HELPER := .build/md-render-media$(EXE)
TOOLS := $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/md-render/tools
# On each line, as the make of macOS does not search a PATH that a Makefile has exported.
WITH_TOOLS := PATH="$$PATH:$(TOOLS)/bin"

# By rename: a running Neovim may have the old file mapped.
install = mkdir -p $(dir $(2)) && cp "$(CARGO_TARGET_DIR)/$(1)" $(2).new && mv -f $(2).new $(2)

# The stamp speaks for every built file that is in place, unless its last line says otherwise.
STAMP := .build/sources
sources = git --git-dir=.git rev-parse $(addprefix HEAD:,$(SOURCES)) 2>/dev/null
write_stamp = mkdir -p .build && { $(sources) > $(STAMP) || rm $(STAMP); }
write_library_stamp = $(write_stamp); echo "library only" >> $(STAMP); touch -t 200001010000 $(STAMP)
has_other_helper = [ -e $(HELPER) ] && ! $(sources) | cmp -s - $(STAMP)

# Each takes a profile of Cargo.toml.
define build_library
	$(CARGO) build --profile $(1) --locked -p mdrender
	@$(call install,$(1)/$(BUILT_LIBRARY),$(LIBRARY))
	@if $(has_other_helper); then $(write_library_stamp); else $(write_stamp); fi
endef

define build_helper
	$(CARGO) build --profile $(1) --locked -p md-render-media $(2)
	@$(call install,$(1)/md-render-media$(EXE),$(HELPER))
	@$(write_stamp)
endef

.PHONY: all core library demo test test-rust test-lua peers released walk linters lint format audit bench fuzz dist clean

all: library
	$(call build_helper,helper,--features diagrams)

# Everything but Mermaid and typeset math.
core: library
	$(call build_helper,helper)

library:
	$(call build_library,library)

# The page needs only the library. The helper is built while it is read, unless that takes a cargo which is not on PATH.
demo: $(if $(filter cargo,$(CARGO)),library,all)
	@$(FIND_NVIM) --clean -n --cmd 'set runtimepath^=.' --cmd 'lua vim.g.md_render = { prebuilt = false }' \
	  '+MdRender build' '+MdRender pager' assets/showcase.md

# ONLY=words runs just the Lua tests whose file or name has those words.
test: $(if $(ONLY),,test-rust) test-lua

# With the helper's features and profile, merman is not built again for the tests of drawings.
WITH_DIAGRAMS := -p mdrender-diagram -p md-render-media --features md-render-media/diagrams

# The tests that need a folder of texts show as ignored, and then run if their variable names one.
test-rust:
	$(CARGO) test --locked -p mdrender-core
	$(if $(MD_RENDER_SPEC),$(CARGO) test --locked -p mdrender-core --test engine commonmark -- --ignored)
	$(if $(MD_RENDER_TEXTS),$(CARGO) test --locked -p mdrender-core --test engine real_texts -- --ignored)
	$(if $(MD_RENDER_CJK),$(CARGO) test --locked -p mdrender-core --test engine amendment -- --ignored)
	$(CARGO) test --locked --profile helper $(WITH_DIAGRAMS) --test drawings $(if $(MD_RENDER_DIAGRAMS),-- --include-ignored)

test-lua: all
	@$(FIND_NVIM) --clean -l tests/run.lua "$$ONLY"

# The other plugins and the examples that tests/peers.txt names.
peers:
	@$(PYTHON) tests/tools/peers.py tests/peers.txt "$(PEERS)" "$(PEERS_BASE)"

# The library of the latest release, for the test of an update from it.
released:
	tests/tools/released.sh "$(RELEASED)"

# A long random walk through the views. `make test` takes a short one.
STEPS ?= 20000
SEED ?= 1
walk: all
	@$(FIND_NVIM) --clean -l tests/walk/run.lua $(STEPS) $(SEED)

linters:
	@tests/tools/linters.sh "$(TOOLS)"

lint:
	$(CARGO) fmt --all --check
	rustfmt --check --edition 2024 tests/fuzz/document.rs
	$(CARGO) clippy --locked --workspace --exclude mdrender-diagram --all-targets -- -D warnings
	$(CARGO) clippy --locked --manifest-path tests/fuzz/Cargo.toml -- -D warnings
	$(CARGO) clippy --locked $(WITH_DIAGRAMS) --all-targets -- -D warnings
	$(WITH_TOOLS) stylua --check lua plugin tests
	luacheck --quiet lua plugin tests
	VIMRUNTIME="$$($(FIND_NVIM) --clean --headless '+lua io.write(vim.env.VIMRUNTIME)' +q)" \
	  $(WITH_TOOLS) emmylua_check --config .emmyrc.json --warnings-as-errors .

format:
	$(CARGO) fmt --all
	rustfmt --edition 2024 tests/fuzz/document.rs
	$(WITH_TOOLS) stylua lua plugin tests

# Advisories and licences. Needs cargo-deny, which fetches the advisories.
audit:
	$(CARGO) deny check advisories licenses sources

bench: all
	@$(FIND_NVIM) --clean -l tests/bench/run.lua "$$ONLY"

# Needs cargo-fuzz. Keep each finding as a test in crates/core/tests.
FUZZ_SECONDS ?= 300
fuzz:
	mkdir -p .build/corpus && cp assets/showcase.md crates/core/tests/engine/notations/*.md .build/corpus
	$(CARGO) fuzz run --fuzz-dir tests/fuzz --sanitizer none document .build/corpus -- \
	  -max_total_time=$(FUZZ_SECONDS) -max_len=200 -dict=tests/fuzz/markdown.dict -timeout=5 -artifact_prefix=.build/

dist:
	@git diff --quiet HEAD -- $(SOURCES) || { echo "Commit the Rust sources first: an archive is named after them." >&2; exit 1; }
	$(call build_library,dist)
	$(call build_helper,dist,--features diagrams)
	@$(PYTHON) tests/tools/dist.py $(LIBRARY) $(HELPER) $(STAMP)

clean:
	rm -rf .build target $(LIBRARY)
