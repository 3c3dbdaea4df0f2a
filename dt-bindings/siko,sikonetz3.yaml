# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/siko,sikonetz3.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: SIKO position sensors on a SIKONETZ3 bus

maintainers:
  - The siko-linux project <maintainers@siko-linux.invalid>

description:
  SIKONETZ3 is an RS-485 bus at 19200 baud with one master and up to 31 sensors
  and displays. This node is a child of the master's UART, and has a child node
  for each sensor, whose reg is the sensor's address on the bus. The UART's node
  must switch RS-485 mode on, unless the transceiver changes between sending and
  receiving by itself.

properties:
  compatible:
    const: siko,sikonetz3

  '#address-cells':
    const: 1

  '#size-cells':
    const: 0

  '#io-channel-cells':
    description:
      The cell selects a sensor. The sensor with the lowest address is 0, the
      next is 1, and so on.
    const: 1

  label: true

  vdd-supply:
    description: The regulator that powers the sensors.

  interrupts:
    description:
      A trigger pin, driven for example by a camera or a touch probe. Each edge
      on the pin takes one reading of the sensors. The interrupt's type must be
      an edge, not a level. Several nodes may name the same pin if they name the
      same edge.
    maxItems: 1

  siko,reply-timeout-ms:
    description:
      How long the master waits for the reply to a request. The time must
      include the delays of the UART and of any repeater.
    minimum: 30
    maximum: 1000
    default: 40

  siko,broadcast-gap-us:
    description:
      The pause that the sensors need between a broadcast and the next request.
    maximum: 100000
    default: 0

  siko,reply-gap-us:
    description:
      The pause that the sensors need between any sensor's reply and the next
      request.
    maximum: 100000
    default: 0

patternProperties:
  '^sensor@[0-9a-f]+$':
    type: object
    additionalProperties: false

    properties:
      compatible:
        description:
          Use siko,sikonetz3-node for a model that is not listed. Such a device
          is asked only for its position and its identity. Support for
          siko,msa501 and siko,msac501 is based on excerpts of their manuals.
        enum:
          - siko,aea111-1
          - siko,ma10-4
          - siko,ma501
          - siko,msa111c
          - siko,msa501
          - siko,msa510-1
          - siko,msac501
          - siko,sikonetz3-node

      reg:
        items:
          - minimum: 1
            maximum: 31

      label: true

      calibration-required:
        type: boolean
        description:
          The sensor's position is not valid until its zero point has been
          confirmed, by a calibration or by a check against saved settings. This
          guards against a sensor that was replaced while the power was off.

      siko,variant:
        $ref: /schemas/types.yaml#/definitions/string
        description: The version of an MA10/4 display, as on its type plate.
        enum: [incremental, ssi, speed, pieces]
        default: incremental

      siko,check-status:
        type: boolean
        description:
          An AEA111/1's position is valid only if its status, which is read
          after each position, shows no fault. Some faults show only in the
          status, such as moving faster than 0.3 m/s.

      siko,resolution-nanometers:
        $ref: /schemas/types.yaml#/definitions/uint32
        description:
          The length of one count. For an MSA510/1, this value is used only if
          the sensor does not report its own resolution.
        minimum: 1
        maximum: 0x7fffffff

      siko,steps-per-revolution:
        $ref: /schemas/types.yaml#/definitions/uint32
        description:
          The number of counts in one revolution, for a device that measures an
          angle.
        minimum: 1
        maximum: 0x7fffffff

      siko,resolution-nanometers-per-second:
        $ref: /schemas/types.yaml#/definitions/uint32
        description:
          The linear speed that one count stands for, on an MA10/4 of the
          variant speed.
        minimum: 1
        maximum: 0x7fffffff

      siko,steps-per-revolution-per-second:
        $ref: /schemas/types.yaml#/definitions/uint32
        description:
          The count that an MA10/4 of the variant speed gives at one revolution
          a second. It is 60 if the display shows rpm.
        minimum: 1
        maximum: 0x7fffffff

      siko,resolution-pieces:
        $ref: /schemas/types.yaml#/definitions/uint32
        description:
          The number of pieces that one count stands for, on an MA10/4 of the
          variant pieces.
        minimum: 1
        maximum: 0x7fffffff

    required:
      - compatible
      - reg

    allOf:
      - not:
          required:
            - siko,resolution-nanometers
            - siko,steps-per-revolution

      - not:
          required:
            - siko,resolution-nanometers-per-second
            - siko,steps-per-revolution-per-second

      - if:
          required:
            - siko,variant
        then:
          properties:
            compatible:
              const: siko,ma10-4

      - if:
          required:
            - siko,check-status
        then:
          properties:
            compatible:
              const: siko,aea111-1

      - if:
          properties:
            compatible:
              contains:
                enum:
                  - siko,aea111-1
                  - siko,msa111c
        then:
          properties:
            siko,resolution-nanometers: false
            siko,steps-per-revolution: false

      - if:
          properties:
            compatible:
              contains:
                enum:
                  - siko,msa501
                  - siko,msa510-1
        then:
          properties:
            siko,steps-per-revolution: false

      - if:
          properties:
            compatible:
              contains:
                const: siko,msac501
        then:
          properties:
            siko,resolution-nanometers: false

      - if:
          properties:
            siko,variant:
              contains:
                const: speed
          required:
            - siko,variant
        then:
          properties:
            siko,resolution-nanometers: false
            siko,steps-per-revolution: false
        else:
          properties:
            siko,resolution-nanometers-per-second: false
            siko,steps-per-revolution-per-second: false

      - if:
          properties:
            siko,variant:
              contains:
                const: pieces
          required:
            - siko,variant
        then:
          properties:
            siko,resolution-nanometers: false
            siko,steps-per-revolution: false
        else:
          properties:
            siko,resolution-pieces: false

required:
  - compatible
  - '#address-cells'
  - '#size-cells'

additionalProperties: false

examples:
  - |
    serial {
        linux,rs485-enabled-at-boot-time;

        sikonetz3 {
            compatible = "siko,sikonetz3";
            #address-cells = <1>;
            #size-cells = <0>;

            sensor@7 {
                compatible = "siko,msa510-1";
                reg = <7>;
                label = "saw-fence";
            };

            sensor@c {
                compatible = "siko,ma10-4";
                reg = <12>;
                label = "spindle";
                siko,variant = "speed";
                siko,steps-per-revolution-per-second = <60>;
            };
        };
    };
