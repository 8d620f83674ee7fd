# SPDX-License-Identifier: GPL-2.0-only
# Installing, and the Debian packages.

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share
DOCDIR ?= $(DATADIR)/doc/ym3802
UNITDIR ?= $(PREFIX)/lib/systemd/system
MODULEDIR ?= /lib/modules/$(KERNEL_RELEASE)/updates

LINK_UNIT := ym3802-seq-link.service
OVERLAY := $(BUILD)/overlays/ym3802.dtbo
HAVE_DTC := $(shell command -v dtc)
KERNEL_RELEASE = $(shell cut -d'"' -f2 $(KDIR)/include/generated/utsrelease.h)

# dtc cannot see what a fragment is laid over, so three of its checks would only mislead.
$(OVERLAY): dts/ym3802-overlay.dts
	@mkdir -p $(@D)
	$(say) DTC $@
	$(Q)dtc -@ -Wno-gpios_property -Wno-interrupts_property -Wno-unit_address_vs_reg -o $@ $<

.PHONY: overlays
overlays: $(OVERLAY) ## the Raspberry Pi overlay

# Both directions work from one list. $(1) is called with a source, a folder and a name.
each_in = $(foreach file,$(2),$(call $(1),$(file),$(3),$(notdir $(file))))
define installed_files
	$(call each_in,$(1)_program,$(PROGRAMS),$(BINDIR))
	$(call each_in,$(1)_file,$(SHARED_LIB),$(LIBDIR))
	$(call $(1)_link,$(SONAME),$(LIBDIR),libym3802.so)
	$(call $(1)_template,userspace/lib/ym3802.pc.in,$(LIBDIR)/pkgconfig,ym3802.pc)
	$(call each_in,$(1)_file,userspace/lib/ym3802.h,$(INCLUDEDIR))
	$(call each_in,$(1)_file,driver/uapi/sound/ym3802.h,$(INCLUDEDIR)/sound)
	$(call each_in,$(1)_file,$(wildcard userspace/ctl/*.1 alsa/*.1),$(DATADIR)/man/man1)
	$(call each_in,$(1)_file,$(wildcard alsa/*.7),$(DATADIR)/man/man7)
	$(foreach file,$(wildcard userspace/ctl/*.bash alsa/*.bash),\
		$(call $(1)_file,$(file),$(DATADIR)/bash-completion/completions,$(basename $(notdir $(file)))))
	$(call $(1)_template,userspace/systemd/ym3802-seq.service.in,$(UNITDIR),ym3802-seq.service)
	$(call $(1)_template,userspace/systemd/ym3802-seq.service.in,$(UNITDIR),$(LINK_UNIT))
	$(call each_in,$(1)_file,userspace/systemd/network.conf,$(UNITDIR)/$(LINK_UNIT).d)
	$(call each_in,$(1)_file,$(wildcard dts/*) $(2),$(DATADIR)/ym3802/overlays)
	$(call each_in,$(1)_file,$(wildcard docs/*),$(DOCDIR))
endef

define newline


endef
target = "$(DESTDIR)$(1)/$(2)"
put_program = $(Q)install -D -m 755 $(1) $(call target,$(2),$(3))$(newline)
put_file = $(Q)install -D -m 644 $(1) $(call target,$(2),$(3))$(newline)
put_link = $(Q)ln -sf $(1) $(call target,$(2),$(3))$(newline)
put_template = $(Q)sed $(foreach name,VERSION BINDIR LIBDIR INCLUDEDIR,-e 's|@$(name)@|$($(name))|') \
	$(1) | install -D -m 644 /dev/stdin $(call target,$(2),$(3))$(newline)
remove_file = $(Q)rm -f $(call target,$(2),$(3))$(newline)
remove_program = $(remove_file)
remove_link = $(remove_file)
remove_template = $(remove_file)

# A staged install leaves the system's caches alone, and only root can renew them.
on_live_system = $(if $(DESTDIR),,$(Q)[ "$$(id -u)" != 0 ] || PATH=$$PATH:/sbin $(1))

.PHONY: install uninstall install-modules uninstall-modules deb
install: tools $(if $(HAVE_DTC),overlays) ## all but the modules [PREFIX=/usr/local] [DESTDIR=]
	$(call installed_files,put,$(if $(HAVE_DTC),$(OVERLAY)))
	$(call on_live_system,ldconfig)
	$(if $(HAVE_DTC),,@echo "No dtc (device-tree-compiler): the overlay is installed only as source.")
	@echo "Installed in $(DESTDIR)$(PREFIX). For the driver: make install-modules, or DKMS."

uninstall: ## remove what install put there
	$(call installed_files,remove,$(OVERLAY))
	$(Q)for folder in "$(DATADIR)/ym3802/overlays" "$(DATADIR)/ym3802" "$(DOCDIR)" \
		"$(UNITDIR)/$(LINK_UNIT).d"; do \
		[ ! -d "$(DESTDIR)$$folder" ] || rmdir --ignore-fail-on-non-empty "$(DESTDIR)$$folder"; \
	done
	$(call on_live_system,ldconfig)

MODULES := $(addprefix $(BUILD)/modules/host/driver/,snd-ym3802.ko sim/snd-ym3802-sim.ko)

install-modules: modules ## the modules, for the running kernel or KDIR= [DESTDIR=]
	$(call each_in,put_file,$(MODULES),$(MODULEDIR))
	$(call on_live_system,depmod $(KERNEL_RELEASE))

uninstall-modules: ## remove what install-modules put there
	$(call each_in,remove_file,$(MODULES),$(MODULEDIR))
	$(call on_live_system,depmod $(KERNEL_RELEASE))

# dpkg-buildpackage writes into the tree and beside it, so it gets a copy.
deb: ## Debian packages, in build/deb/
	@scripts/install-packages tools sync deb
	$(Q)rm -rf $(BUILD)/deb && mkdir -p $(BUILD)/deb/ym3802
	$(Q)tar -c --exclude-vcs --exclude=./build --exclude=./$(BUILD) . | tar -xC $(BUILD)/deb/ym3802
	$(Q)cd $(BUILD)/deb/ym3802 && env -u MAKEFLAGS -u MAKELEVEL -u BUILD dpkg-buildpackage --no-sign
	$(Q)rm -r $(BUILD)/deb/ym3802
	@ls $(BUILD)/deb/*.deb

.PHONY: test-deb
test-deb: ## build the packages from a clone, and play MIDI with them in the guest
	@scripts/install-packages tools guest demo test deb distro
	@tests/run deb
