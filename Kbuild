# SPDX-License-Identifier: GPL-2.0-only
# Out of tree there is no Kconfig, so every driver is a module.

export CONFIG_SIKONETZ3 := m
export CONFIG_SIKONETZ3_LDISC := m
export CONFIG_SSI_ENCODER := $(if $(CONFIG_SPI_MASTER),m)

obj-m += drivers/
