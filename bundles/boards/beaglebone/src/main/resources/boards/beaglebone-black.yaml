# Linux 5.15 rotated the GPIO chips' numbers and labels, so everything is found by its controller's address.
description: BeagleBone Black
compatible: ["ti,am335x-bone-black"]
also-called: [bbb, beaglebone]
devices:
  # A bank has one debounce time for all its lines, of at most 7.936 ms.
  gpio0: {driver: linux-gpio, controller: 44e07000.gpio, software-debounce: on}
  gpio1: {driver: linux-gpio, controller: 4804c000.gpio, software-debounce: on}
  gpio2: {driver: linux-gpio, controller: 481ac000.gpio, software-debounce: on}
  gpio3: {driver: linux-gpio, controller: 481ae000.gpio, software-debounce: on}
  i2c1: {driver: linux-i2c, controller: 4802a000.i2c, advice: Load the BB-I2C1 overlay in /boot/uEnv.txt and reboot.}
  i2c2: {driver: linux-i2c, controller: 4819c000.i2c}
  spi0.0:
    driver: linux-spi
    controller: 48030000.spi
    chip-select: 0
    advice: Load the BB-SPIDEV0 overlay in /boot/uEnv.txt and reboot.
  spi1.0:
    driver: linux-spi
    controller: 481a0000.spi
    chip-select: 0
    advice: Load the BB-SPIDEV1 overlay in /boot/uEnv.txt and reboot.
  spi1.1:
    driver: linux-spi
    controller: 481a0000.spi
    chip-select: 1
    advice: Load the BB-SPIDEV1 overlay in /boot/uEnv.txt and reboot.
  uart1: {driver: linux-serial, controller: 48022000.serial, advice: Load the BB-UART1 overlay in /boot/uEnv.txt and reboot.}
  uart2: {driver: linux-serial, controller: 48024000.serial, advice: Load the BB-UART2 overlay in /boot/uEnv.txt and reboot.}
  uart4: {driver: linux-serial, controller: 481a8000.serial, advice: Load the BB-UART4 overlay in /boot/uEnv.txt and reboot.}
  uart5: {driver: linux-serial, controller: 481aa000.serial, advice: Load the BB-UART5 overlay in /boot/uEnv.txt and reboot.}
  ehrpwm0:
    driver: linux-pwm
    controller: 48300200.pwm
    channels: 2
    shared-period: 2
    advice: Load an overlay that enables ehrpwm0 and its pins in /boot/uEnv.txt and reboot.
  ehrpwm1:
    driver: linux-pwm
    controller: 48302200.pwm
    channels: 2
    shared-period: 2
    advice: Load an overlay that enables ehrpwm1 and its pins in /boot/uEnv.txt and reboot.
  ehrpwm2:
    driver: linux-pwm
    controller: 48304200.pwm
    channels: 2
    shared-period: 2
    advice: Load an overlay that enables ehrpwm2 and its pins in /boot/uEnv.txt and reboot.
  ecap0:
    driver: linux-pwm
    controller: [48300100.pwm, 48300100.ecap]
    advice: Load an overlay that enables ecap0 and its pin in /boot/uEnv.txt and reboot.
  ecap2:
    driver: linux-pwm
    controller: [48304100.pwm, 48304100.ecap]
    advice: Load an overlay that enables ecap2 and its pin in /boot/uEnv.txt and reboot.
  tscadc: {driver: linux-iio, controller: 44e0d000.tscadc, channels: 7, advice: Load the BB-ADC overlay in /boot/uEnv.txt and reboot.}
aliases:
  P8_3: gpio1.6
  P8_03: gpio1.6
  P8_4: gpio1.7
  P8_04: gpio1.7
  P8_5: gpio1.2
  P8_05: gpio1.2
  P8_6: gpio1.3
  P8_06: gpio1.3
  P8_7: gpio2.2
  P8_07: gpio2.2
  P8_8: gpio2.3
  P8_08: gpio2.3
  P8_9: gpio2.5
  P8_09: gpio2.5
  P8_10: gpio2.4
  P8_11: gpio1.13
  P8_12: gpio1.12
  P8_13: gpio0.23
  P8_14: gpio0.26
  P8_15: gpio1.15
  P8_16: gpio1.14
  P8_17: gpio0.27
  P8_18: gpio2.1
  P8_19: gpio0.22
  P8_20: gpio1.31
  P8_21: gpio1.30
  P8_22: gpio1.5
  P8_23: gpio1.4
  P8_24: gpio1.1
  P8_25: gpio1.0
  P8_26: gpio1.29
  P8_27: gpio2.22
  P8_28: gpio2.24
  P8_29: gpio2.23
  P8_30: gpio2.25
  P8_31: gpio0.10
  P8_32: gpio0.11
  P8_33: gpio0.9
  P8_34: gpio2.17
  P8_35: gpio0.8
  P8_36: gpio2.16
  P8_37: gpio2.14
  P8_38: gpio2.15
  P8_39: gpio2.12
  P8_40: gpio2.13
  P8_41: gpio2.10
  P8_42: gpio2.11
  P8_43: gpio2.8
  P8_44: gpio2.9
  P8_45: gpio2.6
  P8_46: gpio2.7
  P9_11: gpio0.30
  P9_12: gpio1.28
  P9_13: gpio0.31
  P9_14: gpio1.18
  # P9_15, P9_41 and P9_42 are each wired to two lines, A and B. Leave the one that you do not use an input.
  P9_15: gpio1.16
  P9_15A: gpio1.16
  P9_15B: gpio2.0
  P9_16: gpio1.19
  P9_17: gpio0.5
  P9_18: gpio0.4
  P9_19: gpio0.13
  P9_20: gpio0.12
  P9_21: gpio0.3
  P9_22: gpio0.2
  P9_23: gpio1.17
  P9_24: gpio0.15
  P9_25: gpio3.21
  P9_26: gpio0.14
  P9_27: gpio3.19
  P9_28: gpio3.17
  P9_29: gpio3.15
  P9_30: gpio3.16
  P9_31: gpio3.14
  P9_41: gpio0.20
  P9_41A: gpio3.20
  P9_41B: gpio0.20
  P9_42: gpio0.7
  P9_42A: gpio0.7
  P9_42B: gpio3.18
  EHRPWM0A: ehrpwm0.0
  EHRPWM0B: ehrpwm0.1
  EHRPWM1A: ehrpwm1.0
  EHRPWM1B: ehrpwm1.1
  EHRPWM2A: ehrpwm2.0
  EHRPWM2B: ehrpwm2.1
  P8_13_PWM: ehrpwm2.1
  P8_19_PWM: ehrpwm2.0
  P9_14_PWM: ehrpwm1.0
  P9_16_PWM: ehrpwm1.1
  P9_21_PWM: ehrpwm0.1
  P9_22_PWM: ehrpwm0.0
  P9_28_PWM: ecap2.0
  P9_42_PWM: ecap0.0
  AIN0: tscadc.0
  AIN1: tscadc.1
  AIN2: tscadc.2
  AIN3: tscadc.3
  AIN4: tscadc.4
  AIN5: tscadc.5
  AIN6: tscadc.6
  P9_33: tscadc.4
  P9_35: tscadc.6
  P9_36: tscadc.5
  P9_37: tscadc.2
  P9_38: tscadc.3
  P9_39: tscadc.0
  P9_40: tscadc.1
defaults: {i2c: i2c2, spi: spi0.0}
# As the usual overlays have them
pins:
  i2c1: [P9_17, P9_18]
  i2c2: [P9_19, P9_20]
  spi0.0: [P9_17, P9_18, P9_21, P9_22]
  spi1.0: [P9_28, P9_29, P9_30, P9_31]
  spi1.1: [P9_42, P9_42B, P9_29, P9_30, P9_31]
  uart1: [P9_24, P9_26]
  uart2: [P9_21, P9_22]
  uart4: [P9_11, P9_13]
  uart5: [P8_37, P8_38]
  ehrpwm2.1: [P8_13]
  ehrpwm2.0: [P8_19]
  ehrpwm1.0: [P9_14]
  ehrpwm1.1: [P9_16]
  ehrpwm0.1: [P9_21]
  ehrpwm0.0: [P9_22]
  ecap2.0: [P9_28]
  ecap0.0: [P9_42, P9_42B]
joined:
  P9_15: [P9_15A, P9_15B]
  P9_41: [P9_41A, P9_41B]
  P9_42: [P9_42A, P9_42B]
reserved:
  HDMI audio:
    pins: [P9_25, P9_28, P9_29, P9_31]
    controller: 48038000.mcasp
    advice: set disable_uboot_overlay_audio=1 in /boot/uEnv.txt and reboot, or use another pin
  HDMI video:
    pins: [P8_27, P8_28, P8_29, P8_30, P8_31, P8_32, P8_33, P8_34, P8_35, P8_36,
           P8_37, P8_38, P8_39, P8_40, P8_41, P8_42, P8_43, P8_44, P8_45, P8_46]
    controller: 4830e000.lcdc
    advice: set disable_uboot_overlay_video=1 in /boot/uEnv.txt and reboot, or use another pin
  the eMMC:
    pins: [P8_3, P8_4, P8_5, P8_6, P8_20, P8_21, P8_22, P8_23, P8_24, P8_25]
    controller: 481d8000.mmc
    advice: use another pin, or boot from a card and set disable_uboot_overlay_emmc=1 in /boot/uEnv.txt
ignored:
  bias: "the kernel drops it without a word. Fit a resistor or set the pad's in the device tree, and write bias: as-is"
advice:
  "GPIO#": "name the header's pin, or the bank and the line. Such a number is 32 × bank + line, so GPIO60 is gpio1.28, or P9_12"
  P8_1: that pin is ground
  P8_2: that pin is ground
  P9_1: that pin is ground
  P9_2: that pin is ground
  P9_43: that pin is ground
  P9_44: that pin is ground
  P9_45: that pin is ground
  P9_46: that pin is ground
  P9_3: that pin is 3.3 V
  P9_4: that pin is 3.3 V
  P9_5: that pin is 5 V
  P9_6: that pin is 5 V
  P9_7: that pin is 5 V
  P9_8: that pin is 5 V
  P9_9: that pin is the power button
  P9_10: that pin is the reset line
  P9_32: that pin is the ADC's 1.8 V
  P9_34: that pin is the ADC's ground
