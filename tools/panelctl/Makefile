# SPDX-License-Identifier: GPL-2.0-or-later
#
# make O=FOLDER [CC=... PKG_CONFIG=...]: build panelctl.

O ?= ../../build/panelctl
PKG_CONFIG ?= pkg-config
CFLAGS ?= -O2

version := $(shell sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' ../../dkms.conf)
libraries := libdrm libpng
own_flags := -std=gnu11 -Wall -Wextra -Wshadow -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 \
	-DVERSION='"$(version)"'

$(O)/panelctl: $(wildcard *.c *.h) ../../dkms.conf ../../drivers/panel/foreign-table.h
	@$(PKG_CONFIG) --exists $(libraries) || { \
		echo "panelctl needs: apt install pkg-config libdrm-dev libpng-dev" >&2; exit 1; }
	@mkdir -p $(O)
	$(CC) $(own_flags) $(CPPFLAGS) $(CFLAGS) $(shell $(PKG_CONFIG) --cflags $(libraries)) \
		$(LDFLAGS) -o $@ $(filter %.c,$^) $(shell $(PKG_CONFIG) --libs $(libraries))
