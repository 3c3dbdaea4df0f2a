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
  and displays. This node is a child of the master's UART. The UART's node
  switches RS-485 mode on, unless the transceiver turns by itself.

properties:
  compatible:
    const: siko,sikonetz3

  '#address-cells':
    const: 1

  '#size-cells':
    const: 0

  '#io-channel-cells':
    description: Counts the sensors in order of address, from 0.
    const: 1

  label: true

  vdd-supply:
    description: Powers the sensors.

  interrupts:
    description:
      A trigger pin, such as a camera's or a probe's. Each edge takes one scan.
      The type must be an edge. Several nodes may name the same pin and edge.
    maxItems: 1

  siko,reply-timeout-ms:
    description:
      How long after a request its reply may take to arrive, with the latency of
      the UART and of any repeater.
    minimum: 30
    maximum: 1000
    default: 40

  siko,broadcast-gap-us:
    description: Silence that the sensors need after a broadcast.
    maximum: 100000
    default: 0

  siko,reply-gap-us:
    description:
      Least silence that the sensors need between any reply and the next request.
    maximum: 100000
    default: 0

patternProperties:
  '^sensor@[0-9a-f]+$':
    type: object
    additionalProperties: false

    properties:
      compatible:
        description:
          siko,sikonetz3-node is any other device. It is only ever asked for its
          position and identity. siko,msa501 and siko,msac501 are written from
          excerpts of their manuals.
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
          The sensor may have been replaced while the power was off, so its
          position is valid only once the machine has confirmed its zero point.

      siko,variant:
        $ref: /schemas/types.yaml#/definitions/string
        description: Which version of the MA10/4 it is.
        enum: [incremental, ssi, speed, pieces]
        default: incremental

      siko,check-status:
        type: boolean
        description:
          The AEA111/1 may move faster than 0.3 m/s, or have another fault that
          only its status shows. A position counts only with a good status.

      siko,resolution-nanometers:
        $ref: /schemas/types.yaml#/definitions/uint32
        description:
          Length of one count. For an MSA510/1 it is used only if the sensor
          does not report its resolution.
        minimum: 1
        maximum: 0x7fffffff

      siko,steps-per-revolution:
        $ref: /schemas/types.yaml#/definitions/uint32
        description: Counts in one revolution, where an angle is measured.
        minimum: 1
        maximum: 0x7fffffff

      siko,resolution-nanometers-per-second:
        $ref: /schemas/types.yaml#/definitions/uint32
        description: Linear speed that one count stands for.
        minimum: 1
        maximum: 0x7fffffff

      siko,steps-per-revolution-per-second:
        $ref: /schemas/types.yaml#/definitions/uint32
        description: Counts at one revolution a second; 60 for a display in rpm.
        minimum: 1
        maximum: 0x7fffffff

      siko,resolution-pieces:
        $ref: /schemas/types.yaml#/definitions/uint32
        description: Pieces that one count stands for.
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
