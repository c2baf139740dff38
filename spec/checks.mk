# Development targets. .ci/run calls all but bench, and of cross only i386 and musl.
#
# make specs            the specs alone; SPECS='spec/neon_spec.lua' picks some
# make reference        writes the manual's tables of functions from their rows
# make lint             the order of the folders, luacheck, clang-format, clang-tidy, and both compilers with -Werror
# make annotations      the types in lua/, by LuaLS; if that is not installed, micromamba fetches it into the build folder
# make sanitize         the specs and the failing allocator, under AddressSanitizer and UBSan
# make threads          several states at once, under ThreadSanitizer
# make locale           the specs, in a locale that has a decimal comma
# make mpdecimal        the specs with the other decimal library, and its digits beside Intel's; micromamba fetches it
# make newer-pcre2      the specs of patterns on a PCRE2 that has more syntax, which micromamba fetches
# make lua5.5           the specs on Lua 5.5, which micromamba fetches
# make fuzz             each target for FUZZ_SECONDS
# make coverage         the share of csrc/ that the specs reach
# make embed-example    builds and runs docs/examples/embed.c
# make embed-in-cxx     raises errors through the module, in a Lua that is built as C++
# make dialect-example  builds the module with docs/examples/tiny.c for a sixth language, and tries it
# make rock             the rock, installed in three ways and run from outside the checkout; it leaves a source rock in
#                       the build folder. ROCK_FROM=checkout takes one way
# make cross            the specs on other machines; see spec/cross/cross.mk
# make bench            speed and memory, beside plain Lua; WORKLOADS='rule memory' picks some

SPEC_PATH := lua/?.lua;lua/?/init.lua;;
BUSTED ?= $(LUA) /usr/bin/busted
# A Lua that Debian did not build borrows the busted of Debian's 5.4, but none of its C modules. It needs an lfs.so.
ifdef BORROWS_BUSTED
  SPEC_PATH := lua/?.lua;lua/?/init.lua;./?.lua;/usr/share/lua/5.4/?.lua;/usr/share/lua/5.4/?/init.lua
  BUSTED := $(LUA) spec/cross/plain_busted.lua
endif
FUZZ_READERS := $(basename $(notdir $(wildcard spec/fuzz/readers/*.lua)))
FUZZ_TARGETS ?= autostore template gambas itp micromine $(if $(filter yes,$(WITH_NEON)),neon) $(FUZZ_READERS)
FUZZ_SECONDS ?= 300
LEAST_COVERAGE := 95
SANITIZERS := -O1 -g -fno-omit-frame-pointer -fsanitize=address,undefined -fno-sanitize-recover=all
DEVELOPMENT_SOURCES := $(wildcard csrc/*.c spec/*/*.c docs/examples/*.c)
EXCLUDED_TAGS := $(SKIPPED_TAGS) $(if $(filter no,$(WITH_NEON)),neon) $(if $(filter yes,$(WITH_PATTERNS)),without_pcre2,patterns) \
  $(if $(filter intel,$(DECIMAL_LIBRARY)),,intel) \
  $(shell $(LUA) -e 'require("cjson")' 2>/dev/null || echo cjson) \
  $(if $(filter lua5.1,$(LUA_NAME)),yields) $(if $(filter 5.1 5.2,$(LUA_VERSION)),integers)
again = +@$(MAKE) --no-print-directory BUILD=$(BUILD)/$(1)

.PHONY: specs reference lint annotations locale rock sanitize threads out-of-memory run-threads fuzz coverage embed-example \
  embed-in-cxx dialect-example bench mpdecimal newer-pcre2 lua5.5

$(BUILD)/decimal_oracle.so: spec/hosts/decimal_oracle.c $(BUILD)/settings
	@$(CC) $(OWN_FLAGS) -fPIC $(CPPFLAGS) $(CFLAGS) $(LIBFLAG) $< -o $@ $(LDFLAGS) $(DECIMAL_LIBS) -lm

$(BUILD)/floor.so: spec/bench/floor.c $(BUILD)/settings
	@$(COMPILE) -fvisibility=default $(LIBFLAG) $< -o $@ $(LDFLAGS)

$(BUILD)/hosts/%: spec/hosts/%.c spec/hosts/host.h $(OBJECTS)
	@mkdir -p $(@D)
	@$(COMPILE) $< $(OBJECTS) -o $@ -pthread $(LDFLAGS) $(LUA_LIBS) $(LIBS)

specs: $(MODULE) $(if $(filter intel,$(DECIMAL_LIBRARY)),$(BUILD)/decimal_oracle.so)
	@$(SPEC_ENVIRONMENT) LUA_PATH='$(SPEC_PATH)' LUA_CPATH='$(BUILD)/?.so;;' $(BUSTED) \
	  $(addprefix --exclude-tags=,$(EXCLUDED_TAGS)) $(SPECS)

reference: $(MODULE)
	@$(RUN_LUA) spec/reference.lua

lint:
	@echo folders; $(LUA) spec/folders.lua $(wildcard csrc/*/*.[ch] csrc/*/*/*.[ch])
	luacheck --quiet --no-color .
	@echo clang-format; clang-format --dry-run --Werror $(wildcard csrc/*/*.[ch] csrc/*/*/*.[ch] spec/*/*.h) $(DEVELOPMENT_SOURCES)
	@for compiler in gcc clang; do echo "$$compiler -Werror"; $$compiler $(OWN_FLAGS) -Werror -fsyntax-only $(SOURCES) || exit; done
	@echo clang-tidy; echo $(SOURCES) $(DEVELOPMENT_SOURCES) | xargs -n 8 -P "$$(nproc)" \
	  sh -c 'found=$$(clang-tidy --quiet "$$@" -- $(OWN_FLAGS) 2>&1) || { echo "$$found"; exit 1; }' -

# Fetches what Debian does not package from conda-forge, into a folder of the build folder.
from_conda = @command -v micromamba >/dev/null || { echo 'This needs micromamba, to fetch $(2).'; exit 1; }; \
  micromamba create -q -y -p '$(abspath $(BUILD))/$(1)' --override-channels -c conda-forge $(2)

FETCHED_LUALS := $(BUILD)/luals/bin/lua-language-server
$(FETCHED_LUALS):
	$(call from_conda,luals,lua-language-server=3.17)

annotations: $(or $(shell command -v lua-language-server),$(FETCHED_LUALS))
	@$< --check=. --checklevel=Hint --logpath=$(BUILD)/luals-work/log --metapath=$(BUILD)/luals-work/meta

$(BUILD)/conda-mpdecimal/include/mpdecimal.h:
	$(call from_conda,conda-mpdecimal,libmpdec-devel)

# `make lint` cannot read mpdecimal.c without the library's header, so that is done here.
MPDECIMAL := $(abspath $(BUILD))/conda-mpdecimal
mpdecimal: $(MODULE) $(BUILD)/conda-mpdecimal/include/mpdecimal.h
	@clang-tidy --quiet csrc/operations/decimal128/mpdecimal.c -- $(OWN_FLAGS) -isystem $(MPDECIMAL)/include 2>/dev/null
	$(call again,mpdecimal) DECIMALS=mpdecimal NEON=yes CFLAGS='-O1 -Werror' CPPFLAGS='-isystem $(MPDECIMAL)/include' \
	  MPDECIMAL_LIBS='$(MPDECIMAL)/lib/libmpdec.so -Wl,-rpath,$(MPDECIMAL)/lib' OTHER_BUILD=$(BUILD) specs

$(BUILD)/conda-pcre2/lib/libpcre2-8.so.0:
	$(call from_conda,conda-pcre2,pcre2=10.47)

newer-pcre2: $(BUILD)/conda-pcre2/lib/libpcre2-8.so.0
	+@$(MAKE) --no-print-directory specs SPECS=spec/library/patterns_spec.lua SPEC_ENVIRONMENT=LD_PRELOAD=$(abspath $<)

$(BUILD)/conda-lua5.5/bin/lua:
	$(call from_conda,conda-lua5.5,lua=5.5)

# busted needs LuaFileSystem, which compiles for 5.5 once it is allowed to.
LUA_5_5 := $(abspath $(BUILD))/conda-lua5.5
$(BUILD)/lua5.5/lfs.so: $(BUILD)/conda-lua5.5/bin/lua
	@bash spec/cross/fetch.sh $(@D)/sources source lua-filesystem
	@sed 's/LUA_VERSION_NUM <= 504/LUA_VERSION_NUM <= 505/' $(@D)/sources/lua-filesystem/src/lfs.c | \
	  $(CC) -O1 -fPIC -shared -I$(LUA_5_5)/include -I$(@D)/sources/lua-filesystem/src -x c - -o $@

lua5.5: $(BUILD)/lua5.5/lfs.so
	$(call again,lua5.5) LUA=$(LUA_5_5)/bin/lua CFLAGS='-O1 -Werror' BORROWS_BUSTED=yes specs

out-of-memory: $(BUILD)/hosts/out_of_memory
	@$<

# Lua itself is not built with the sanitizer, so that is loaded into it first. Its stack frames are far larger.
sanitize:
	$(call again,sanitize) CC=gcc CFLAGS='$(SANITIZERS)' specs out-of-memory \
	  SPEC_ENVIRONMENT="LD_PRELOAD=$$(gcc -print-file-name=libasan.so) ASAN_OPTIONS=detect_leaks=0 SPEC_STACK_KIB=8192"

# The locale is compiled into the build folder, so the system's own are left alone.
locale:
	@mkdir -p $(BUILD)/locale && localedef -i de_DE -f UTF-8 $(BUILD)/locale/de_DE.UTF-8
	+@$(MAKE) --no-print-directory specs SPEC_ENVIRONMENT='LOCPATH=$(abspath $(BUILD))/locale SPEC_LOCALE=de_DE.UTF-8'

rock:
	@LUA_INCDIR=$(LUA_INCDIR) bash spec/rock.sh $(LUA) $(LUA_VERSION) $(abspath $(BUILD)) $(ROCK_FROM)

# ThreadSanitizer cannot start where addresses are widely randomised.
run-threads: $(BUILD)/hosts/threads
	@if setarch -R true 2>/dev/null; then setarch -R $<; else $<; fi

threads:
	$(call again,threads) CC=clang CFLAGS='-O1 -g -fsanitize=thread' run-threads

$(BUILD)/fuzzer: spec/fuzz/target.c spec/hosts/host.h $(OBJECTS)
	@$(COMPILE) -fsanitize=fuzzer $< $(OBJECTS) -o $@ $(LDFLAGS) $(LUA_LIBS) $(LIBS)

# Tracing comparisons, the entropic schedule and a stack trace for each allocation together took half of the time. The
# dictionary stands in for the first. To see where a block came from, give the finding to the fuzzer by hand:
#   EXPR_FUZZ=neon build/fuzz/fuzzer build/fuzz/neon-crash-*
FUZZ_CFLAGS := $(SANITIZERS) -O2 -fsanitize-coverage=inline-8bit-counters,pc-table
fuzz-%: $(BUILD)/fuzzer
	@mkdir -p $(BUILD)/corpus/$*
	@$(RUN_SEEDER) spec/fuzz/$(if $(filter $*,$(FUZZ_READERS)),write_seeds,seed).lua $* $(BUILD)/corpus/$*
	@EXPR_FUZZ=$* ASAN_OPTIONS=malloc_context_size=0:quarantine_size_mb=4:detect_leaks=0 $< $(BUILD)/corpus/$* \
	  -dict=$(BUILD)/corpus/$*.words -entropic=0 -max_total_time=$(FUZZ_SECONDS) -timeout=10 -detect_leaks=0 \
	  -max_len=$(if $(filter $*,$(FUZZ_READERS)),1200,400) \
	  -print_final_stats=1 -artifact_prefix=$(BUILD)/$*- $(FUZZ_FLAGS) > $(BUILD)/$*.log 2>&1 || \
	  { tail -n 40 $(BUILD)/$*.log; exit 1; }
	@echo "fuzz $*: $$(sed -n 's/stat::number_of_executed_units: *//p' $(BUILD)/$*.log) executions, no finding"

fuzz: $(MODULE)
	$(call again,fuzz) CC=clang CPPFLAGS=-DEXPR_FENCED_ARENAS CFLAGS='$(FUZZ_CFLAGS)' RUN_SEEDER="$(RUN_LUA)" \
	  $(addprefix fuzz-,$(FUZZ_TARGETS))

coverage:
	@find $(BUILD)/coverage -name '*.gcda' -delete 2>/dev/null || true
	$(call again,coverage) CC=gcc CFLAGS='-O0 --coverage' specs SPEC_ENVIRONMENT=SPEC_STACK_KIB=8192
	@gcovr --root . --filter csrc/ --object-directory . $(BUILD)/coverage/objects --output $(BUILD)/coverage/lines.txt \
	  --print-summary --fail-under-line $(LEAST_COVERAGE)

embed-example: $(BUILD)/libexpr.a
	@$(CC) $(OWN_FLAGS) $(CPPFLAGS) $(CFLAGS) docs/examples/embed.c $< -o $(BUILD)/embed $(LDFLAGS) $(LUA_LIBS) $(LIBS)
	@LUA_PATH='lua/?.lua;lua/?/init.lua' LUA_CPATH= $(EMULATOR) $(BUILD)/embed docs/examples/scans.rules | \
	  grep 'goes to /archive/large/'

# Debian's C++ build of Lua has C names, so a C host can stand in for a C++ one.
embed-in-cxx: $(BUILD)/libexpr.a
	@$(CC) $(OWN_FLAGS) $(CPPFLAGS) $(CFLAGS) spec/hosts/exceptions.c $< -o $(BUILD)/exceptions $(LDFLAGS) $(LUA_LIBS)-c++ $(LIBS)
	@LUA_PATH='lua/?.lua;lua/?/init.lua' LUA_CPATH= $(EMULATOR) $(BUILD)/exceptions

dialect-example: $(OBJECTS)
	@mkdir -p $(BUILD)/tiny/expr
	@sed 's/^#define DIALECTS(X).*/& X(tiny)/' csrc/dialects/registry.c > $(BUILD)/tiny/registry.c
	@$(COMPILE) $(LIBFLAG) docs/examples/tiny.c $(BUILD)/tiny/registry.c $(filter-out %/registry.o,$^) \
	  -o $(BUILD)/tiny/expr/core.so $(LDFLAGS) $(LIBS)
	@LUA_PATH='lua/?.lua;lua/?/init.lua' LUA_CPATH='$(BUILD)/tiny/?.so' $(LUA) lua/lua-expr --dialect tiny --explain \
	  'abs(1 - n) * 2 < 9 and n < 7' --set n=5 | grep '^abs.* => TRUE'

# The default Lua is followed by LuaJIT, where that and its headers are installed.
BENCH_LUAJIT = $(and $(filter lua5.4,$(LUA_NAME)),$(shell command -v luajit),$(wildcard $(LUA_PREFIXES:%=%/include/luajit-*)))
bench: $(MODULE) $(BUILD)/floor.so
	$(if $(BENCH_LUAJIT),$(call again,luajit) LUA=luajit all)
	@echo '== $(LUA_NAME)'
	@$(if $(BENCH_LUAJIT),LUAJIT="LUA_CPATH='$(BUILD)/luajit/?.so' luajit") $(RUN_LUA) spec/bench/run.lua $(WORKLOADS)
	$(if $(BENCH_LUAJIT),$(call again,luajit) LUA=luajit bench)
