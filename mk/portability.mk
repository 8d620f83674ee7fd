# SPDX-License-Identifier: GPL-2.0-only
# Builds for 32-bit machines.

# Only the tests install this compiler; a guest for the demo does without the program.
ifneq ($(shell command -v i686-linux-gnu-gcc),)
test-programs: $(BUILD)/test-bin/every-ioctl-32
endif

$(BUILD)/test-bin/every-ioctl-32: tests/tools/every-ioctl.c driver/uapi/sound/ym3802.h
	@mkdir -p $(@D)
	$(say) CC $@
	$(Q)i686-linux-gnu-gcc -static -O2 $(WARNINGS) -Idriver/uapi -o $@ $<

# That kernel is prepared but not built, so nothing knows its symbols.
.PHONY: modules-arm test-cross
modules-arm:
	@tests/vm/kernel arm >/dev/null
	$(call kbuild,arm,"$$(tests/vm/kernel arm)/build",ARCH=arm \
		CROSS_COMPILE=arm-linux-gnueabihf- KBUILD_MODPOST_WARN=1 W=1 KCFLAGS=-Werror)

test-cross: ## build everything for 32-bit ARM, and run the tools' tests there
	@scripts/install-packages tools test source cross
	@tests/run cross
