# Other machines, from Debian on x86-64. Their libraries are unpacked under build/cross/, and never installed.
#
# make cross          all of these
# make cross-i386     the specs and the examples that link the module in, on this processor
# make cross-arm64    the same under qemu-user; so too cross-armhf and cross-s390x
# make cross-musl     the specs against musl, the C library of Alpine
# make cross-windows  builds a DLL with mingw-w64, and runs under Wine the specs that need no Unix shell
# make cross-macos    links the module as for macOS, with LLVM's linker; nothing runs
# make narrowing      finds any 64-bit number that a 32-bit machine would cut without a cast

CROSS := build/cross
LINUXES := i386 arm64 armhf s390x
CROSS_CHECKS ?= specs embed-example embed-in-cxx

# For each: the prefix of its compiler, and its name in qemu.
TRIPLET_i386 := i686-linux-gnu
TRIPLET_arm64 := aarch64-linux-gnu
TRIPLET_armhf := arm-linux-gnueabihf
TRIPLET_s390x := s390x-linux-gnu
QEMU_arm64 := aarch64
QEMU_armhf := arm
QEMU_s390x := s390x

.PHONY: cross $(LINUXES:%=cross-%) cross-musl cross-windows cross-macos narrowing

cross:
	+@for machine in $(LINUXES) musl windows macos; do echo "== $$machine"; $(MAKE) --no-print-directory cross-$$machine || exit; done

$(CROSS)/%/fetched: spec/cross/fetch.sh
	@bash $< $(@D)/root $* lua5.4 liblua5.4-dev libutf8proc-dev libpcre2-dev libintelrdfpmath-dev lua-filesystem lua-system lua-term
	@touch $@

# Neon is demanded wherever it can be right, so that a probe that wrongly refuses it does not pass unseen.
$(LINUXES:%=cross-%): cross-%:
	$(call need,$(TEST_PACKAGES) gcc-$(TRIPLET_$*) libc6-dev-$*-cross $(if $(QEMU_$*),qemu-user))
	+@$(MAKE) --no-print-directory $(CROSS)/$*/fetched
	+@bash spec/cross/linux.sh $(CROSS)/$* $(TRIPLET_$*) '$(QEMU_$*)' \
	  $(MAKE) --no-print-directory NEON=$(if $(filter s390x,$*),auto,yes) PATTERNS=yes $(CROSS_CHECKS)

narrowing:
	$(call need,clang libc6-dev-i386-cross)
	@clang --target=i686-linux-gnu -msse2 -mfpmath=sse $(OWN_FLAGS) -idirafter /usr/include/x86_64-linux-gnu \
	  -Wshorten-64-to-32 -Werror -fsyntax-only $(SOURCES)

cross-musl:
	$(call need,$(TEST_PACKAGES) dpkg-dev musl-tools)
	+@bash spec/cross/musl.sh $(CROSS)/musl $(MAKE) --no-print-directory specs

cross-windows:
	$(call need,$(TEST_PACKAGES) dpkg-dev gcc-mingw-w64-x86-64-win32 wine wine64)
	+@bash spec/cross/windows.sh $(CROSS)/windows $(SPECS)

cross-macos:
	$(call need,$(BUILD_PACKAGES) clang lld llvm)
	+@bash spec/cross/macos.sh $(CROSS)/macos
