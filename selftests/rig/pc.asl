// SPDX-License-Identifier: GPL-2.0-only
/*
 * A PC has no devicetree, so this ACPI table gives it the rig's UART, and the rig's SPI
 * controller with an encoder. PRP0001 makes Linux match a device by its "compatible".
 */

DefinitionBlock ("", "SSDT", 2, "SIKO", "RIG", 1)
{
	Device (\_SB.LINE)
	{
		Name (_HID, "PRP0001")
		Name (_DSD, Package () {
			ToUUID ("daffd814-6eba-4d8c-8a91-bc9bbf4aa301"),
			Package () {
				Package () { "compatible", "rig,line" },
			}
		})
	}

	Device (\_SB.SPI0)
	{
		Name (_HID, "PRP0001")
		Name (_DSD, Package () {
			ToUUID ("daffd814-6eba-4d8c-8a91-bc9bbf4aa301"),
			Package () {
				Package () { "compatible", "rig,spi" },
			}
		})

		Device (ENC0)
		{
			Name (_HID, "PRP0001")
			Name (_CRS, ResourceTemplate () {
				SpiSerialBus (0, PolarityLow, FourWireMode, 8, ControllerInitiated, 250000,
					ClockPolarityHigh, ClockPhaseFirst, "\\_SB.SPI0")
			})
			Name (_DSD, Package () {
				ToUUID ("daffd814-6eba-4d8c-8a91-bc9bbf4aa301"),
				Package () {
					Package () { "compatible", "siko,msa510-1-ssi" },
					Package () { "spi-max-frequency", 250000 },
					Package () { "label", "table" },
				}
			})
		}
	}
}
