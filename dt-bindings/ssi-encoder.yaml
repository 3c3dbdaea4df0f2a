# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/ssi-encoder.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Absolute encoder with an SSI or BiSS-C interface

maintainers:
  - The siko-linux project <maintainers@siko-linux.invalid>

description: |
  An encoder whose clock and data reach SCLK and MISO of an SPI controller,
  directly or through an RS-422 transceiver. The clock idles high. A frame has at
  most 64 bits, and is sent with its most significant bit first:

    leading bits | position bits | trailing bits

  A BiSS-C frame follows the start bit and CDS. By default it is binary, and its
  trailing bits are an error and a warning bit, both active low, and the inverted
  CRC 0x43. Each of those two bits keeps its meaning unless a mask names it.

properties:
  compatible:
    enum:
      - biss-c-encoder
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
    description:
      Bits after the position; error, parity and CRC bits included. The default is
      0 for SSI, and two more than the CRC has for BiSS-C.
    maximum: 63

  output-code:
    $ref: /schemas/types.yaml#/definitions/string
    description:
      Code of the position bits; by default Gray for SSI and binary for BiSS-C.
      Gray excess is the Gray code of position + (2^bits - steps) / 2.
    enum: [gray, binary, gray-excess]

  position-inverted:
    type: boolean
    description:
      The position bits are sent inverted. They are put right before Gray
      decoding. Parity and a CRC cover the bits as they are sent.

  gray-covers-trailing-bits:
    description: A flag. The position and the trailing bits are one Gray number.

  signed-position:
    type: boolean
    description: The decoded position is in two's complement.

  sign-magnitude:
    type: boolean
    description: The decoded position is a sign bit and a magnitude.

  sign-outside-gray:
    type: boolean
    description: The sign bit is plain, and only the magnitude is Gray-coded.

  leading-error-mask:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      Leading bits that report a fault as 1. Bit 0 is the last before the
      position.
    minimum: 1

  leading-error-active-low-mask:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: Other leading bits, which report a fault as 0.
    minimum: 1

  error-mask:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: Trailing bits that report a fault as 1. Bit 0 is sent last.
    minimum: 1

  error-active-low-mask:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: Other trailing bits, which report a fault as 0.
    minimum: 1

  warning-mask:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: Trailing bits that warn as 1, and cost no position.
    minimum: 1

  warning-active-low-mask:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: Other trailing bits, which warn as 0.
    minimum: 1

  invalid-positions:
    $ref: /schemas/types.yaml#/definitions/uint32-array
    description:
      Decoded counts that stand for no position, signed where the position is.
    minItems: 1
    maxItems: 8

  valid-range:
    $ref: /schemas/types.yaml#/definitions/uint32-array
    description:
      Decoded counts outside this are no position. Signed where the position is.
    items:
      - description: least
      - description: greatest

  crc-polynomial:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      With its top bit, as 0x43 for x^6 + x + 1. The CRC ends the frame, and
      covers all frame bits before it.
    minimum: 3

  crc-inverted:
    type: boolean
    description: The CRC is sent inverted, as it always is in BiSS-C.

  crc-start:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: First value of the CRC's register.
    default: 0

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

  skip-idle-check:
    type: boolean
    description: The idle 1 before a frame cannot be seen.

  skip-closing-check:
    type: boolean
    description:
      Anything may follow the frame, such as the second word of BiSS Safety.

  max-busy-clocks:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: Most zeros before the start bit, the acknowledge included.
    minimum: 1
    maximum: 256
    default: 32

  refresh-on-read:
    type: boolean
    description: A frame holds the position of the one before.

  startup-time-ms:
    description:
      Its positions are worthless for this long after power comes on.
    maximum: 60000
    default: 0

  monoflop-time-us:
    description: Least pause between two frames; the time-out in BiSS-C.
    minimum: 1
    maximum: 10000
    default: 25

  resolution-nanometers:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: Length of one count of a linear encoder.
    minimum: 1

  resolution-divisor:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: A count is resolution-nanometers divided by this.
    minimum: 1

  single-turn-bits:
    description: In place of steps-per-revolution, as a power of two.
    minimum: 1
    maximum: 48

  steps-per-revolution:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: Counts in one revolution of a rotary encoder.
    minimum: 1

  revolutions:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      Revolutions after which a rotary encoder's position repeats. The default is
      the greatest power of two that fits position-bits, or 1 in Gray excess.
    minimum: 1

  travel-per-revolution-nanometers:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      Pitch of the screw, or circumference of the drum, that a rotary encoder
      sits on. The position is then a distance.
    minimum: 1

  gear-ratio:
    $ref: /schemas/types.yaml#/definitions/uint32-array
    description: The gear between a rotary encoder and its axis, screw or drum.
    items:
      - description: The encoder turns this many times
        minimum: 1
      - description: while the axis, screw or drum turns this many times.
        minimum: 1

  count-turns:
    type: boolean
    description:
      The axis travels further than a rotary encoder's range, so the passed
      ranges must be counted. This implies calibration-required.

  invert-direction:
    type: boolean
    description: The encoder is mounted so that it counts against the axis.

  calibration-required:
    type: boolean
    description:
      Its own zero point means nothing to the machine, so a position is valid
      only with an offset that was found on the machine.

  preset-gpios:
    description: The encoder's zeroing input.
    maxItems: 1

  vdd-supply: true

  interrupts:
    description:
      A trigger pin, such as a camera's or a probe's. Each edge takes one scan.
      The type must be an edge. Several nodes may name the same pin and edge.
    maxItems: 1

  label: true

  '#io-channel-cells':
    const: 0

required:
  - compatible
  - reg
  - spi-max-frequency

dependencies:
  leading-error-mask: [leading-bits]
  leading-error-active-low-mask: [leading-bits]
  gray-covers-trailing-bits: [trailing-bits]
  parity: [trailing-bits]
  resolution-divisor: [resolution-nanometers]
  sign-outside-gray: [sign-magnitude]

allOf:
  - $ref: /schemas/spi/spi-peripheral-props.yaml#

  - not:
      required:
        - signed-position
        - sign-magnitude

  - not:
      required:
        - parity
        - crc-polynomial

  - if:
      required:
        - resolution-nanometers
    then:
      properties:
        revolutions: false
        travel-per-revolution-nanometers: false
        gear-ratio: false
        count-turns: false

  - if:
      required:
        - output-code
      properties:
        output-code:
          const: gray-excess
    then:
      required:
        - steps-per-revolution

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
            enum:
              - biss-c-encoder
              - ssi-encoder
    then:
      required:
        - position-bits
      oneOf:
        - required:
            - resolution-nanometers
        - required:
            - steps-per-revolution
        - required:
            - single-turn-bits
    else:
      properties:
        spi-max-frequency:
          minimum: 62500
        position-bits: false
        leading-bits: false
        trailing-bits: false
        signed-position: false
        leading-error-mask: false
        leading-error-active-low-mask: false
        error-mask: false
        error-active-low-mask: false
        warning-mask: false
        warning-active-low-mask: false
        invalid-positions: false
        crc-polynomial: false
        crc-inverted: false
        crc-start: false
        refresh-on-read: false
        position-inverted: false
        skip-closing-check: false
        resolution-divisor: false
        single-turn-bits: false
        steps-per-revolution: false
        revolutions: false
        travel-per-revolution-nanometers: false
        gear-ratio: false
        count-turns: false

  - if:
      properties:
        compatible:
          contains:
            const: ssi-encoder
    then:
      dependencies:
        error-mask: [trailing-bits]
        error-active-low-mask: [trailing-bits]
        warning-mask: [trailing-bits]
        warning-active-low-mask: [trailing-bits]
        crc-polynomial: [trailing-bits]
        crc-inverted: [crc-polynomial]
        crc-start: [crc-polynomial]
    else:
      properties:
        gray-covers-trailing-bits: false
        parity: false
        double-read: false
        skip-frame-check: false
        skip-idle-check: false

  - if:
      not:
        properties:
          compatible:
            contains:
              const: biss-c-encoder
    then:
      properties:
        max-busy-clocks: false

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
            calibration-required;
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
            gear-ratio = <100 3>;
            travel-per-revolution-nanometers = <5000000>;
            calibration-required;
        };
    };
  - |
    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        encoder@0 {
            compatible = "biss-c-encoder";
            reg = <0>;
            spi-max-frequency = <2000000>;
            position-bits = <26>;
            resolution-nanometers = <50>;
            calibration-required;
        };
    };
