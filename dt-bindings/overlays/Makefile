# SPDX-License-Identifier: GPL-2.0-or-later
#
# make O=FOLDER: compile the Raspberry Pi overlays, under the names that config.txt uses.

O ?= ../../build/overlays

presets := $(filter-out generic,$(basename $(wildcard *.dtso)))

# dtc knows neither dormant fragments nor parameters whose names end in -gpio.
DTC_FLAGS := -Wno-unit_address_vs_reg -Wno-gpios_property

.DELETE_ON_ERROR:
.PHONY: all
all: $(O)/sitronix-dbi.dtbo $(presets:%=$(O)/sitronix-dbi-%.dtbo)
all: $(O)/mainline/sitronix-mainline-labels.dtbo $(O)/mainline/sitronix-mainline-spi0.dtbo

define compile
	@mkdir -p $(@D)
	$(CPP) -nostdinc -undef -x assembler-with-cpp -o $@.dts $<
	dtc $(DTC_FLAGS) -I dts -O dtb -o $@ $@.dts
	@rm $@.dts
endef

$(O)/sitronix-dbi.dtbo: generic.dtso sitronix-dbi.dtsi
	$(compile)

$(O)/sitronix-dbi-%.dtbo: %.dtso $(wildcard *.dtsi)
	$(compile)

$(O)/mainline/sitronix-mainline-%.dtbo: mainline/%.dtso
	$(compile)
