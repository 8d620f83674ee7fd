# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/sound/yamaha,ym3802.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Yamaha YM3802 MIDI Communication and Service Controller

# Whoever takes this into the kernel's tree adds "maintainers", with their own name.

description:
  A MIDI port with a clock generator, counters, timers, an FSK modem for tape
  and eight I/O pins. Its eight bus addresses are either mapped into memory, or
  reached by working each pin of its bus from a GPIO line.

properties:
  compatible:
    const: yamaha,ym3802

  reg:
    maxItems: 1

  reg-shift:
    description: Bus address N lies (N << reg-shift) + reg-offset bytes into reg.
    $ref: /schemas/types.yaml#/definitions/uint32
    default: 0

  reg-offset:
    description: The distance in bytes from the start of reg to bus address 0.
    $ref: /schemas/types.yaml#/definitions/uint32
    default: 0

  data-gpios:
    description: D0 to D7, in that order.
    minItems: 8
    maxItems: 8

  addr-gpios:
    description: A0 to A2, in that order.
    minItems: 3
    maxItems: 3

  cs-gpios:
    description: /CS, active low.
    maxItems: 1

  rd-gpios:
    description: /RD, active low.
    maxItems: 1

  wr-gpios:
    description: /WR, active low.
    maxItems: 1

  reset-gpios:
    description: /IC, active low. Without it, the chip is reset through a register.
    maxItems: 1

  interrupts:
    description: /IRQ, which is open drain and level low. It may be shared.
    maxItems: 1

  clocks:
    minItems: 2
    items:
      - description:
          CLK, the system clock; 1 to 4 MHz, and at least twice CLKM. Where it is
          exactly twice, CLKM must be made from it.
      - description: CLKM, for the MIDI rate and the timers; 0.5 or 1 MHz
      - description: CLKF, for tape, active sensing and other rates; 614.4 kHz

  clock-names:
    minItems: 2
    items:
      - const: clk
      - const: clkm
      - const: clkf

  gpio-controller:
    description: The lines are P0 to P7.

  '#gpio-cells':
    const: 2

  gpio-line-names:
    maxItems: 8

required:
  - compatible
  - clocks
  - clock-names

oneOf:
  - required: [ reg ]
  - required: [ data-gpios ]

dependencies:
  reg-shift: [ reg ]
  reg-offset: [ reg ]
  data-gpios: [ addr-gpios, cs-gpios, rd-gpios, wr-gpios ]
  addr-gpios: [ data-gpios ]
  cs-gpios: [ data-gpios ]
  rd-gpios: [ data-gpios ]
  wr-gpios: [ data-gpios ]

additionalProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    midi {
        compatible = "yamaha,ym3802";
        data-gpios = <&gpio 0 GPIO_ACTIVE_HIGH>, <&gpio 1 GPIO_ACTIVE_HIGH>,
                     <&gpio 2 GPIO_ACTIVE_HIGH>, <&gpio 3 GPIO_ACTIVE_HIGH>,
                     <&gpio 4 GPIO_ACTIVE_HIGH>, <&gpio 5 GPIO_ACTIVE_HIGH>,
                     <&gpio 6 GPIO_ACTIVE_HIGH>, <&gpio 7 GPIO_ACTIVE_HIGH>;
        addr-gpios = <&gpio 8 GPIO_ACTIVE_HIGH>, <&gpio 9 GPIO_ACTIVE_HIGH>,
                     <&gpio 10 GPIO_ACTIVE_HIGH>;
        cs-gpios = <&gpio 11 GPIO_ACTIVE_LOW>;
        rd-gpios = <&gpio 12 GPIO_ACTIVE_LOW>;
        wr-gpios = <&gpio 13 GPIO_ACTIVE_LOW>;
        clocks = <&clk_4mhz>, <&clk_1mhz>;
        clock-names = "clk", "clkm";
    };
