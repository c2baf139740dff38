# What is found out about the machine that the module is built for: how to compile and link, and which libraries it has.

NEON ?= auto
PATTERNS ?= auto
UTF8PROC_LIBS ?= -lutf8proc
DECIMAL_LIBS ?= -lbidgcc000
PATTERN_LIBS ?= -lpcre2-8
$(foreach choice,NEON PATTERNS,$(if $(filter auto yes no,$($(choice))),,$(error $(choice) must be auto, yes or no)))

# The compiler is asked, not uname, since it may build for another machine.
TARGET_FLAGS := $(filter -m% --target=% --sysroot=%,$(CFLAGS))
TARGET := $(filter __APPLE__ _WIN32 __i386__,$(shell $(CC) $(TARGET_FLAGS) -dM -E -x c /dev/null 2>/dev/null))

# Each result is rounded once, to a double: no fused multiply and add, and none of the x87's longer numbers.
MACHINE_FLAGS := -ffp-contract=off $(if $(filter __i386__,$(TARGET)),-msse2 -mfpmath=sse)

# ONE_EXPORT keeps the symbols of static libraries out of the module. LOCALISE does as much for `make static`.
OBJCOPY ?= $(shell $(CC) -print-prog-name=objcopy)
MODULE_SUFFIX := so
ifneq ($(filter __APPLE__,$(TARGET)),)
  LIBFLAG ?= -bundle -undefined dynamic_lookup
  ONE_EXPORT := -Wl,-exported_symbol,_luaopen_expr_core
  # Apple's linker has made the hidden symbols local already.
  LOCALISE := true
  ifeq ($(origin HOMEBREW_PREFIX),undefined)
    HOMEBREW_PREFIX := $(shell brew --prefix 2>/dev/null)
  endif
  override CPPFLAGS += $(HOMEBREW_PREFIX:%=-I%/include)
  override LDFLAGS += $(HOMEBREW_PREFIX:%=-L%/lib)
else ifneq ($(filter _WIN32,$(TARGET)),)
  MODULE_SUFFIX := dll
  ONE_EXPORT := csrc/exports.def
  LOCALISE = $(OBJCOPY) --wildcard --keep-global-symbol='*luaopen_expr_core' --keep-global-symbol='.refptr.*'
  # A DLL can leave no symbol for its host to supply.
  MODULE_LIBS = $(LUA_LIBS) -static-libgcc
else
  ONE_EXPORT := -Wl,--exclude-libs,ALL
  # The host's linker would drop a group that the host has too, such as i386's thunks, and with it our local symbols.
  LOCALISE = $(OBJCOPY) --localize-hidden --remove-section=.group
endif
LIBFLAG ?= -shared

TRY_COMPILING = $(CC) $(TARGET_FLAGS) $(CPPFLAGS)

# The words "linked started right", as far as they are true. EMULATOR runs another machine's programs.
ifneq ($(NEON),no)
  DECIMAL_PROBE := $(shell exec 2>/dev/null; folder=$$(mktemp -d) || exit; ulimit -c 0; \
    $(TRY_COMPILING) csrc/decimal_probe.c -o "$$folder/probe.exe" $(LDFLAGS) $(DECIMAL_LIBS) -lm && echo linked && \
    $(EMULATOR) "$$folder/probe.exe" | tr -d '\r'; rm -rf "$$folder")
endif
ifeq ($(DECIMAL_PROBE),)
  NEON_OBSTACLE := it needs libintelrdfpmath-dev
else ifeq ($(DECIMAL_PROBE),linked started)
  NEON_OBSTACLE := $(DECIMAL_LIBS) gives wrong results on this machine
else ifeq ($(NEON) $(DECIMAL_PROBE),auto linked)
  NEON_OBSTACLE := its library cannot be tried here: set EMULATOR, or vouch for it with NEON=yes
endif
WITH_NEON := $(if $(NEON_OBSTACLE),no,yes)

ifeq ($(PATTERNS),auto)
  WITH_PATTERNS := $(shell exec 2>/dev/null; folder=$$(mktemp -d) || exit; echo 'int main(void) { return 0; }' | \
    $(TRY_COMPILING) -DPCRE2_CODE_UNIT_WIDTH=8 -include pcre2.h -x c - -o "$$folder/probe.exe" $(LDFLAGS) $(PATTERN_LIBS) \
    && echo yes || echo no; rm -rf "$$folder")
else
  WITH_PATTERNS := $(PATTERNS)
endif
