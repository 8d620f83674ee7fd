# SPDX-License-Identifier: GPL-2.0-only
# The kernel modules.

KDIR ?= /lib/modules/$(shell uname -r)/build

# Kbuild before 6.13 writes beside the sources, so it is given a tree of links to them.
# $(call kbuild,FOLDER,KERNEL_BUILD_DIR,ARGUMENTS)
define kbuild
	@mkdir -p $(BUILD)/modules/$(1)
	@find $(BUILD)/modules/$(1) -xtype l -delete
	@cp -rsn $(CURDIR)/Kbuild $(CURDIR)/driver $(BUILD)/modules/$(1)
	+$(Q)$(MAKE) --no-print-directory -C $(2) M=$(abspath $(BUILD)/modules/$(1)) \
		CONFIG_DEBUG_INFO_BTF_MODULES= $(3) modules
endef

.PHONY: modules
modules: ## the modules, for the running kernel or KDIR=
	@test -e $(KDIR)/Makefile || { \
		echo "No kernel headers in $(KDIR), so the modules cannot be built."; \
		echo "Install them (apt-get install linux-headers-$$(uname -r)) or set KDIR=."; \
		echo "'make tools', 'make demo' and 'make test' need none."; exit 1; } >&2
	$(call kbuild,host,$(KDIR))

# The guests' kernels and compiler are known, so there every warning is an error.
GUEST_KERNELS := 6.1 6.12 latest rt arm64 debug
.PHONY: $(GUEST_KERNELS:%=modules-%)
$(GUEST_KERNELS:%=modules-%): modules-%:
	@tests/vm/kernel $* >/dev/null
	$(call kbuild,$*,"$$(tests/vm/kernel $*)/build",W=1 KCFLAGS=-Werror)
