# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/ssi-encoder.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Absolute encoder with an SSI or BiSS-C interface

maintainers:
  - The siko-linux project <maintainers@siko-linux.invalid>

description: |
  An encoder whose clock and data lines are connected to SCLK and MISO of an SPI
  controller, directly or through an RS-422 transceiver. The clock idles high.
  For each reading the encoder sends a frame of at most 64 bits, with the most
  significant bit first:

    leading bits | position bits | trailing bits

  In BiSS-C, the frame is what follows the start bit and the CDS bit. By default
  its position is binary, and its trailing bits are an error bit, a warning bit
  and an inverted CRC with the polynomial 0x43. The error bit and the warning
  bit are active low. Each of the two keeps that meaning unless one of the masks
  below includes the bit. If trailing-bits is not the CRC's width plus two, only
  the masks say which bits are errors and warnings.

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
    description:
      The clock rate. One clock period must be shorter than the encoder's
      shortest monoflop time.

  spi-cpha:
    description:
      Sample each bit half a clock period later, which allows for the delay of a
      long cable.

  spi-cpol: true

  position-bits:
    description:
      The number of bits in the position, including a sign bit and a multi-turn
      encoder's turns.
    minimum: 1
    maximum: 48

  leading-bits:
    description: The number of bits before the position.
    maximum: 63
    default: 0

  trailing-bits:
    description:
      The number of bits after the position, including error, warning, parity
      and CRC bits. The default is 0 for SSI. For BiSS-C it is the width of the
      CRC plus two.
    maximum: 63

  output-code:
    $ref: /schemas/types.yaml#/definitions/string
    description:
      The code of the position bits. The default is Gray for SSI and binary for
      BiSS-C. Gray excess is for a range of counts that is no power of two, and
      is the Gray code of position + (2^position-bits - range) / 2.
    enum: [gray, binary, gray-excess]

  position-inverted:
    type: boolean
    description:
      The position bits are sent inverted, and must be inverted again before a
      Gray code is decoded. Parity and a CRC cover the bits as they are sent.

  gray-covers-trailing-bits:
    description:
      The position and the trailing bits are Gray-coded together, as one number.
      This property is a flag, and takes no value.

  signed-position:
    type: boolean
    description:
      After any Gray code is decoded, the position is in two's complement.

  sign-magnitude:
    type: boolean
    description:
      After any Gray code is decoded, the position is a sign bit followed by a
      magnitude.

  sign-outside-gray:
    type: boolean
    description:
      With sign-magnitude, only the magnitude is Gray-coded. The sign bit is not
      part of the Gray code.

  leading-error-mask:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      The leading bits that are 1 when the encoder has an error. Bit 0 of the
      mask is the last bit before the position.
    minimum: 1

  leading-error-active-low-mask:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      The leading bits that are 0 when the encoder has an error. They are
      numbered as in leading-error-mask.
    minimum: 1

  error-mask:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      The trailing bits that are 1 when the encoder has an error. Bit 0 of the
      mask is the last bit of the frame.
    minimum: 1

  error-active-low-mask:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      The trailing bits that are 0 when the encoder has an error. They are
      numbered as in error-mask.
    minimum: 1

  warning-mask:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      The trailing bits that are 1 when the encoder gives a warning. The
      position stays valid. The bits are numbered as in error-mask.
    minimum: 1

  warning-active-low-mask:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      The trailing bits that are 0 when the encoder gives a warning. The
      position stays valid. The bits are numbered as in error-mask.
    minimum: 1

  invalid-positions:
    $ref: /schemas/types.yaml#/definitions/uint32-array
    description:
      Counts that the encoder sends when it has no position. Give them as they
      are after decoding. They are signed if the position is signed.
    minItems: 1
    maxItems: 8

  valid-range:
    $ref: /schemas/types.yaml#/definitions/uint32-array
    description:
      A count outside this range is an error and not a position. Give the two
      ends as they are after decoding. They are signed if the position is
      signed.
    items:
      - description: The least valid count
      - description: The greatest valid count

  crc-polynomial:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      The CRC's polynomial, including its top bit, such as 0x43 for x^6 + x + 1.
      The CRC is the last part of the frame, and covers all the frame's bits
      before it.
    minimum: 3

  crc-inverted:
    type: boolean
    description: The CRC is sent inverted, as it always is in BiSS-C.

  crc-start:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The value with which the calculation of the CRC starts.
    default: 0

  parity:
    $ref: /schemas/types.yaml#/definitions/string
    description:
      The last trailing bit is a parity bit, which makes the number of ones in
      the whole frame even or odd.
    enum: [even, odd]

  double-read:
    type: boolean
    description:
      The encoder sends its frame a second time if the clock keeps running. A
      position is valid only if the two copies agree.

  skip-frame-check:
    type: boolean
    description:
      Neither the 1 before a frame nor the 0 after it can be seen on the data
      line. A broken cable then cannot be told from a position.

  skip-idle-check:
    type: boolean
    description:
      The 1 that the data line normally has before a frame cannot be seen.

  skip-closing-check:
    type: boolean
    description:
      The frame is not followed by the usual 0. Any bits may follow it, such as
      the second word of BiSS Safety.

  max-busy-clocks:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      The greatest number of zeros that a BiSS-C encoder sends before its start
      bit, including the acknowledge bit.
    minimum: 1
    maximum: 256
    default: 32

  refresh-on-read:
    type: boolean
    description:
      The encoder takes a new position only when it is read, so each frame holds
      the position from the time of the previous frame.

  startup-time-ms:
    description:
      For this long after its power comes on, the encoder's positions are not
      valid.
    maximum: 60000
    default: 0

  monoflop-time-us:
    description:
      How long the clock must rest after a frame before the encoder is ready for
      the next frame. Give the longest time in the data sheet. BiSS-C calls this
      time the time-out.
    minimum: 1
    maximum: 10000
    default: 25

  resolution-nanometers:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The length of one count of a linear encoder.
    minimum: 1

  resolution-divisor:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      The length of one count is resolution-nanometers divided by this number.
      Use it if a count is no whole number of nanometres.
    minimum: 1

  single-turn-bits:
    description:
      The number of position bits that count the steps of one revolution, such
      as 13 for 8192 steps. Give either this or steps-per-revolution.
    minimum: 1
    maximum: 48

  steps-per-revolution:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The number of counts in one revolution of a rotary encoder.
    minimum: 1

  revolutions:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      The number of revolutions after which a rotary encoder's position repeats.
      The default is the greatest power of two that fits in position-bits. With
      Gray excess, the default is 1.
    minimum: 1

  travel-per-revolution-nanometers:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      The pitch of the screw, or the circumference of the drum, that a rotary
      encoder sits on. The position is then a distance and not an angle.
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
      The axis travels further than the rotary encoder can count, so software
      must count how often the encoder's position wraps. This property implies
      calibration-required.

  invert-direction:
    type: boolean
    description:
      The encoder is mounted so that it counts down when the axis moves
      forwards.

  calibration-required:
    type: boolean
    description:
      The encoder's own zero point is not the machine's. A position is valid
      only once an offset has been set that was measured on the machine.

  preset-gpios:
    description: The pin that drives the encoder's zeroing input.
    maxItems: 1

  vdd-supply: true

  interrupts:
    description:
      A trigger pin, driven for example by a camera or a touch probe. Each edge
      on the pin takes one reading of the encoder. The interrupt's type must be
      an edge, not a level. Several nodes may name the same pin if they name the
      same edge.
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
