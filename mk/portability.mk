# SPDX-License-Identifier: GPL-2.0-only
# Builds for other machines.

CC32 ?= i686-linux-gnu-gcc

# Only the tests install this compiler; a guest for the demo does without the program.
ifneq ($(shell command -v $(CC32)),)
test-programs: $(BUILD)/test-bin/every-ioctl-32
endif

$(BUILD)/test-bin/every-ioctl-32: tests/tools/every-ioctl.c driver/uapi/sound/ym3802.h
	@mkdir -p $(@D)
	$(say) CC $@
	$(Q)$(CC32) -static -O2 $(WARNINGS) -Idriver/uapi -o $@ $<

# That kernel is prepared but not built, so nothing knows its symbols.
.PHONY: modules-arm test-cross
modules-arm:
	@tests/vm/kernel arm >/dev/null
	$(call kbuild,arm,"$$(tests/vm/kernel arm)/build",ARCH=arm \
		CROSS_COMPILE=arm-linux-gnueabihf- KBUILD_MODPOST_WARN=1 W=1 KCFLAGS=-Werror)

test-cross: ## build everything for 32-bit ARM, and run the tools' tests there
	@scripts/install-packages tools test source cross
	@tests/run cross

# The programs of the arm64 guest, with its kernel's compiler and against its own libraries
.PHONY: test-programs-arm64 test-kernels
test-programs-arm64:
	+$(Q)$(MAKE) --no-print-directory BUILD=build/arm64 CC32=arm-linux-gnueabihf-gcc \
		CC="$$(tests/vm/kernel arm64)/toolchain/gcc --sysroot=$$(tests/vm/userland arm64)" \
		test-programs

test-kernels: ## guest tests on the newest kernel, PREEMPT_RT and arm64 [ONLY=pattern]
	@scripts/install-packages tools guest demo test tree arm64
	@tests/run kernels pi
