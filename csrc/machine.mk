# What is found out about the machine that the module is built for: how to compile and link, and which libraries it has.

NEON ?= auto
PATTERNS ?= auto
DECIMALS ?= auto
UTF8PROC_LIBS ?= -lutf8proc
DECIMAL_LIBS ?= -lbidgcc000
MPDECIMAL_LIBS ?= -lmpdec
PATTERN_LIBS ?= -lpcre2-8
$(foreach choice,NEON PATTERNS,$(if $(filter auto yes no,$($(choice))),,$(error $(choice) must be auto, yes or no)))
$(if $(filter auto intel mpdecimal,$(DECIMALS)),,$(error DECIMALS must be auto, intel or mpdecimal))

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

# The words "linked started right", as far as they are true of a decimal library. EMULATOR runs another machine's programs.
probe_decimals = $(shell exec 2>/dev/null; folder=$$(mktemp -d) || exit; ulimit -c 0; \
  $(TRY_COMPILING) csrc/decimal_probe.c -o "$$folder/probe.exe" $(LDFLAGS) $(1) -lm && echo linked && \
  $(EMULATOR) "$$folder/probe.exe" | tr -d '\r'; rm -rf "$$folder")

# DECIMAL_LIBRARY is the one that Neon is built on, if any. Intel's comes first, as its digits are Neon's own; but it
# must be seen to work, or be vouched for. mpdecimal need only link.
NEON_OBSTACLE := it needs a decimal library
ifeq ($(filter no,$(NEON))$(filter mpdecimal,$(DECIMALS)),)
  INTEL_PROBE := $(call probe_decimals,$(DECIMAL_LIBS))
  ifeq ($(INTEL_PROBE),linked started)
    NEON_OBSTACLE := $(DECIMAL_LIBS) gives wrong results on this machine
  else ifeq ($(NEON) $(INTEL_PROBE),auto linked)
    NEON_OBSTACLE := Intel's decimal library cannot be tried here: set EMULATOR, or vouch for it with NEON=yes
  else ifneq ($(INTEL_PROBE),)
    DECIMAL_LIBRARY := intel
  endif
endif
ifeq ($(filter no,$(NEON))$(filter intel,$(DECIMALS))$(DECIMAL_LIBRARY),)
  DECIMAL_LIBRARY := $(if $(call probe_decimals,-DPROBE_MPDECIMAL $(MPDECIMAL_LIBS)),mpdecimal)
endif
WITH_NEON := $(if $(DECIMAL_LIBRARY),yes,no)

ifeq ($(PATTERNS),auto)
  WITH_PATTERNS := $(shell exec 2>/dev/null; folder=$$(mktemp -d) || exit; \
    echo '_Static_assert(PCRE2_MAJOR * 100 + PCRE2_MINOR >= 1032, ""); int main(void) { return pcre2_config(0, 0); }' | \
    $(TRY_COMPILING) -DPCRE2_CODE_UNIT_WIDTH=8 -include pcre2.h -x c - -o "$$folder/probe.exe" $(LDFLAGS) $(PATTERN_LIBS) \
    && echo yes || echo no; rm -rf "$$folder")
else
  WITH_PATTERNS := $(PATTERNS)
endif
