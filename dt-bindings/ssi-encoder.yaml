# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/ssi-encoder.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Absolute encoder with a synchronous serial interface (SSI)

maintainers:
  - The siko-linux project <maintainers@siko-linux.invalid>

description: |
  An SSI encoder whose clock and data pairs reach SCLK and MISO of an SPI
  controller through an RS-422 transceiver. The clock idles high. A frame has at
  most 64 bits, and is sent with its most significant bit first:

    leading bits | position bits | trailing bits

properties:
  compatible:
    enum:
      - siko,aea111-1-ssi
      - siko,msa510-1-ssi
      - ssi-encoder

  reg:
    maxItems: 1

  spi-max-frequency:
    description: One clock period must be shorter than the monoflop time.

  spi-cpha:
    description: Sample half a period later, for a long cable.

  spi-cpol: true

  position-bits:
    description: Width of the position, with its sign.
    minimum: 1
    maximum: 48

  leading-bits:
    description: Bits before the position.
    maximum: 63
    default: 0

  trailing-bits:
    description: Bits after the position, error and parity bits included.
    maximum: 63
    default: 0

  output-code:
    $ref: /schemas/types.yaml#/definitions/string
    description: Code of the position bits, and of those alone.
    enum: [gray, binary]
    default: gray

  signed-position:
    type: boolean
    description: The decoded position is in two's complement.

  sign-magnitude:
    type: boolean
    description: The decoded position is a sign bit and a magnitude.

  error-mask:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: Trailing bits that report a fault as 1. Bit 0 is sent last.
    minimum: 1

  error-active-low-mask:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: Other trailing bits, which report a fault as 0.
    minimum: 1

  parity:
    $ref: /schemas/types.yaml#/definitions/string
    description: The last trailing bit gives the whole frame this parity.
    enum: [even, odd]

  double-read:
    type: boolean
    description: The encoder repeats its frame while the clock goes on.

  skip-frame-check:
    type: boolean
    description: The wiring hides the idle 1 before a frame and the 0 after it.

  monoflop-time-us:
    description: Least pause between two frames.
    minimum: 1
    maximum: 10000
    default: 25

  resolution-nanometers:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: Length of one count of a linear encoder.
    minimum: 1

  steps-per-revolution:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: Counts in one revolution of a rotary encoder.
    minimum: 1

  revolutions:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      Revolutions after which a rotary encoder's position repeats. The default is
      the greatest power of two that fits position-bits.
    minimum: 1

  invert-direction:
    type: boolean
    description: The encoder is mounted so that it counts against the axis.

  preset-gpios:
    description: The encoder's zeroing input.
    maxItems: 1

  vdd-supply: true

  label: true

required:
  - compatible
  - reg
  - spi-max-frequency

dependencies:
  error-mask: [trailing-bits]
  error-active-low-mask: [trailing-bits]
  parity: [trailing-bits]
  revolutions: [steps-per-revolution]

allOf:
  - $ref: /schemas/spi/spi-peripheral-props.yaml#

  - not:
      required:
        - signed-position
        - sign-magnitude

  - if:
      required:
        - sign-magnitude
    then:
      properties:
        position-bits:
          minimum: 2

  - if:
      properties:
        compatible:
          contains:
            const: ssi-encoder
    then:
      required:
        - position-bits
      oneOf:
        - required:
            - resolution-nanometers
        - required:
            - steps-per-revolution
    else:
      properties:
        spi-max-frequency:
          minimum: 62500
        position-bits: false
        leading-bits: false
        trailing-bits: false
        signed-position: false
        error-mask: false
        error-active-low-mask: false
        parity: false
        double-read: false
        skip-frame-check: false
        monoflop-time-us: false
        steps-per-revolution: false
        revolutions: false

  - if:
      properties:
        compatible:
          contains:
            const: siko,aea111-1-ssi
    then:
      properties:
        preset-gpios: false

unevaluatedProperties: false

examples:
  - |
    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        encoder@0 {
            compatible = "siko,msa510-1-ssi";
            reg = <0>;
            spi-max-frequency = <250000>;
            label = "table";
        };
    };
  - |
    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        encoder@0 {
            compatible = "ssi-encoder";
            reg = <0>;
            spi-max-frequency = <500000>;
            position-bits = <25>;
            trailing-bits = <2>;
            error-mask = <0x2>;
            parity = "even";
            double-read;
            steps-per-revolution = <8192>;
        };
    };
