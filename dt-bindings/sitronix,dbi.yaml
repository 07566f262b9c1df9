# SPDX-License-Identifier: GPL-2.0-only OR BSD-2-Clause
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/sitronix,dbi.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Sitronix display controllers on a command bus

maintainers:
  - The sitronix-dbi project <maintainers@sitronix-dbi.invalid>

description: |
  These controllers hold a frame in their own memory, and take commands and
  pixels on one of these buses:

    4-line SPI      an SPI device with dc-gpios
    3-line SPI      an SPI device without dc-gpios; 9-bit words
    start-byte SPI  an ST7781R as an SPI device
    8080            a platform device with data-gpios and wr-gpios
    6800            a platform device with data-gpios and enable-gpios

  A panel is such a controller and its glass, the visible part.

  The controllers' RGB video inputs are not covered. Panels on one SPI
  controller may share dc-gpios, and any panels may share reset-gpios.

properties:
  compatible:
    enum:
      - sitronix,st7687s
      - sitronix,st7713
      - sitronix,st7735s
      - sitronix,st7781r
      - sitronix,st7787
      - sitronix,st7789vw
      - sitronix,st7796s

  reg:
    maxItems: 1

  spi-max-frequency:
    minimum: 1000000

  spi-3wire: true
  spi-cpha: true
  spi-cpol: true

  write-only:
    type: boolean
    description: The controller must not be read.

  sitronix,sda-readback:
    type: boolean
    description:
      The controller's SDA pin is wired straight to the SPI controller's data
      output, so it may answer there. Unlike spi-3wire this does not need an SPI
      controller that has a 3-wire mode. It overrides write-only.

  dc-gpios:
    maxItems: 1
    description: Data or command select; active for data.

  reset-gpios:
    maxItems: 1
    description:
      The reset pin. It is active low on all of these controllers, so it is
      driven low to reset whatever the polarity flag says.

  te-gpios:
    maxItems: 1
    description: The TE output, or FMARK on the ST7781R; active during its pulse.

  data-gpios:
    description: The data lines of a parallel bus, bit 0 first.
    oneOf:
      - minItems: 8
        maxItems: 8
      - minItems: 16
        maxItems: 16

  cs-gpios:
    maxItems: 1
    description: Chip select of a parallel bus; active low at the controller.

  wr-gpios:
    maxItems: 1
    description: Write strobe of the 8080 bus; active low at the controller.

  rd-gpios:
    maxItems: 1
    description: Read strobe of the 8080 bus; active low at the controller.

  enable-gpios:
    maxItems: 1
    description: Strobe E of the 6800 bus; active high at the controller.

  rw-gpios:
    maxItems: 1
    description: Direction of the 6800 bus; active for a read.

  io-supply:
    description: The interface supply, VDDI.

  width-mm:
    maximum: 1000

  height-mm:
    maximum: 1000

  panel-timing:
    description:
      The size of the glass in hactive and vactive, and its offset within the
      controller's memory in hback-porch and vback-porch, all at rotation 0. The
      front porches and sync lengths are 0, and the clock is ignored. Without
      this node the glass shows the whole memory.

  format:
    $ref: /schemas/types.yaml#/definitions/string
    description: The pixel format on the wire, in the order of its bits.
    enum: [r4g4b4, r5g6b5, b5g6r5, r6x2g6x2b6x2, b6x2g6x2r6x2]
    default: r5g6b5

  sitronix,dither:
    type: boolean
    description: Colours that the format lacks are to be shown by ordered dithering.

  firmware-name:
    maxItems: 1
    description:
      A file in the format of panel-mipi-dbi-spi, with the gamma and voltage
      settings of the glass.

  sitronix,init-commands:
    $ref: /schemas/types.yaml#/definitions/uint8-array
    description:
      The gamma and voltage settings of the glass, for use if there is no
      firmware-name. Each is a command, a count and that many parameters.
      Command 0 with one parameter is a delay in milliseconds.
    minItems: 2
    maxItems: 4080

  sitronix,inverted:
    type: boolean
    description: The glass shows a negative unless the controller inverts.

  sitronix,bgr:
    type: boolean
    description: The glass has its blue subpixel first.

  sitronix,mirrored:
    type: boolean
    description: The glass is wired with its columns in reverse.

  sitronix,refresh-hz:
    description: The only refresh rate at which the glass is to be run.

  sitronix,min-refresh-hz:
    description: The lowest refresh rate at which the glass does not flicker.

  sitronix,no-console:
    type: boolean
    description:
      The panel is for one program's pictures, as a status screen is, and never
      shows the system's console. It keeps a program's last picture until the
      next one comes.

  sitronix,plain:
    type: boolean
    description:
      The controller is to keep its own refresh rate, and to get each update at
      once and as one window, without scrolling or unasked repeats.

  sitronix,virtual-size:
    $ref: /schemas/types.yaml#/definitions/uint32-array
    description:
      The size of a picture, after rotation, that is to be scaled to the glass.
      It is at most 8 times smaller or larger than the glass.
    items:
      - description: width
        minimum: 8
        maximum: 2048
      - description: height
        minimum: 8
        maximum: 2048

  sitronix,keep-timing:
    type: boolean
    description:
      The module specifies the porch and frame rate commands otherwise than the
      datasheet, so only the init file may send them.

  sitronix,on-chip-backlight:
    type: boolean
    description: The controller's LED_PWM output drives the backlight.

  sitronix,spi-id:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The level of the ID strap, which is a part of the start byte.
    enum: [0, 1]
    default: 0

  sitronix,vop-microvolt:
    description: The drive voltage V0 of the glass, at mid contrast and 24 C.
    minimum: 3600000
    maximum: 18000000
    default: 12000000

  sitronix,bias-ratio:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: N, where the glass needs a bias of 1/N.
    minimum: 6
    maximum: 12
    default: 9

required:
  - compatible

dependencies:
  rd-gpios: [wr-gpios]
  rw-gpios: [enable-gpios]
  cs-gpios: [data-gpios]
  wr-gpios: [data-gpios]
  enable-gpios: [data-gpios]

allOf:
  - $ref: /schemas/display/panel/panel-common.yaml#
  - $ref: /schemas/spi/spi-peripheral-props.yaml#

  - if:
      required:
        - data-gpios
    then:
      properties:
        reg: false
        sitronix,sda-readback: false
      required:
        - dc-gpios
      oneOf:
        - required:
            - wr-gpios
        - required:
            - enable-gpios
    else:
      required:
        - reg

  - if:
      required:
        - backlight
    then:
      properties:
        sitronix,on-chip-backlight: false

  - if:
      required:
        - sitronix,keep-timing
    then:
      properties:
        sitronix,min-refresh-hz: false
        sitronix,refresh-hz: false

  - if:
      properties:
        compatible:
          enum: [ 'sitronix,st7781r', 'sitronix,st7787' ]
      required:
        - reg
    then:
      properties:
        dc-gpios: false

  - if:
      properties:
        compatible:
          const: sitronix,st7687s
    then:
      properties:
        data-gpios:
          maxItems: 8
        format:
          enum: [r4g4b4, r5g6b5, b5g6r5]
        sitronix,min-refresh-hz: false
        sitronix,refresh-hz: false
    else:
      properties:
        sitronix,bias-ratio: false
        sitronix,vop-microvolt: false

  - if:
      properties:
        compatible:
          const: sitronix,st7713
    then:
      properties:
        sitronix,min-refresh-hz: false
        sitronix,refresh-hz: false

  - if:
      properties:
        compatible:
          const: sitronix,st7735s
    then:
      properties:
        sitronix,min-refresh-hz:
          minimum: 43
          maximum: 76
        sitronix,refresh-hz:
          minimum: 43
          maximum: 76

  - if:
      properties:
        compatible:
          const: sitronix,st7781r
    then:
      properties:
        enable-gpios: false
        format:
          enum: [r5g6b5, b5g6r5, r6x2g6x2b6x2, b6x2g6x2r6x2]
        sitronix,min-refresh-hz: false
        sitronix,refresh-hz: false
    else:
      properties:
        sitronix,spi-id: false

  - if:
      properties:
        compatible:
          const: sitronix,st7787
    then:
      properties:
        sitronix,min-refresh-hz:
          minimum: 57
          maximum: 63
        sitronix,refresh-hz:
          minimum: 57
          maximum: 63

  - if:
      properties:
        compatible:
          const: sitronix,st7789vw
    then:
      properties:
        sitronix,min-refresh-hz:
          minimum: 39
          maximum: 119
        sitronix,refresh-hz:
          minimum: 39
          maximum: 119
    else:
      properties:
        sitronix,keep-timing: false

  - if:
      properties:
        compatible:
          const: sitronix,st7796s
    then:
      properties:
        enable-gpios: false
        format:
          enum: [r5g6b5, b5g6r5, r6x2g6x2b6x2, b6x2g6x2r6x2]
        sitronix,min-refresh-hz:
          minimum: 31
          maximum: 78
        sitronix,refresh-hz:
          minimum: 31
          maximum: 78

  - if:
      not:
        properties:
          compatible:
            enum: [ 'sitronix,st7789vw', 'sitronix,st7796s' ]
    then:
      properties:
        sitronix,on-chip-backlight: false

unevaluatedProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        display@0 {
            compatible = "sitronix,st7789vw";
            reg = <0>;
            spi-max-frequency = <62500000>;
            dc-gpios = <&gpio 25 GPIO_ACTIVE_HIGH>;
            reset-gpios = <&gpio 27 GPIO_ACTIVE_LOW>;
            te-gpios = <&gpio 22 GPIO_ACTIVE_HIGH>;
            backlight = <&backlight>;
            rotation = <90>;
            width-mm = <15>;
            height-mm = <25>;
            sitronix,inverted;
            sitronix,init-commands = [bb 01 19  c3 01 12];
            sitronix,min-refresh-hz = <50>;
            sitronix,virtual-size = <480 270>;

            panel-timing {
                hactive = <135>;
                vactive = <240>;
                hback-porch = <52>;
                vback-porch = <40>;
                hfront-porch = <0>;
                vfront-porch = <0>;
                hsync-len = <0>;
                vsync-len = <0>;
                clock-frequency = <0>;
            };
        };

        display@1 {
            compatible = "sitronix,st7781r";
            reg = <1>;
            spi-max-frequency = <10000000>;
            spi-cpha;
            spi-cpol;
            reset-gpios = <&gpio 27 GPIO_ACTIVE_LOW>;
            firmware-name = "st7781r-glass.bin";
            sitronix,spi-id = <1>;
        };
    };

  - |
    #include <dt-bindings/gpio/gpio.h>

    display {
        compatible = "sitronix,st7687s";
        data-gpios = <&gpio 8 GPIO_ACTIVE_HIGH>, <&gpio 9 GPIO_ACTIVE_HIGH>,
                     <&gpio 10 GPIO_ACTIVE_HIGH>, <&gpio 11 GPIO_ACTIVE_HIGH>,
                     <&gpio 12 GPIO_ACTIVE_HIGH>, <&gpio 13 GPIO_ACTIVE_HIGH>,
                     <&gpio 14 GPIO_ACTIVE_HIGH>, <&gpio 15 GPIO_ACTIVE_HIGH>;
        dc-gpios = <&gpio 4 GPIO_ACTIVE_HIGH>;
        cs-gpios = <&gpio 5 GPIO_ACTIVE_LOW>;
        wr-gpios = <&gpio 6 GPIO_ACTIVE_LOW>;
        format = "r4g4b4";
        sitronix,vop-microvolt = <13440000>;
        sitronix,bias-ratio = <9>;
    };
