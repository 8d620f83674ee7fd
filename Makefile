# SPDX-License-Identifier: GPL-2.0-only

VERSION := 1.0.0
BUILD ?= build

Q := $(if $(V),,@)
say := $(if $(V),@:,@printf '  %-4s%s\n')

include mk/user.mk
