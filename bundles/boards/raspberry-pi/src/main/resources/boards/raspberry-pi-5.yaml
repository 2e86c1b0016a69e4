# The header hangs off the RP1 chip, whose GPIO and PWM chip numbers differ between kernels.
description: Raspberry Pi 5, 500 and Compute Module 5
compatible: ["raspberrypi,5-model-b"]
also-compatible: ["raspberrypi,500", "raspberrypi,5-compute-module"]
also-called: [pi5, pi5b, pi500, cm5]
include: [header.yaml]
devices:
  gpio: {label: pinctrl-rp1, registers: /dev/gpiomem0, set-register: 0x12000, clear-register: 0x13000}
  i2c1: {controller: 1f00074000.i2c}
  spi0.0: {controller: 1f00050000.spi}
  spi0.1: {controller: 1f00050000.spi}
  spi1.0: {controller: 1f00054000.spi}
  spi1.1: {controller: 1f00054000.spi}
  spi1.2: {controller: 1f00054000.spi}
  # Not 1f0009c000.pwm, which runs the processor's fan.
  pwmchip: {controller: 1f00098000.pwm, channels: 4}
  # Not /dev/serial0, which is the debug connector on this model.
  uart: {controller: 1f00030000.serial, advice: Add dtparam=uart0=on to config.txt and reboot.}
  i2c2: {driver: linux-i2c, controller: 1f00078000.i2c, advice: Add dtoverlay=i2c2-pi5 to config.txt and reboot.}
  i2c3: {driver: linux-i2c, controller: 1f0007c000.i2c, advice: Add dtoverlay=i2c3-pi5 to config.txt and reboot.}
  uart1: {driver: linux-serial, controller: 1f00034000.serial, advice: Add dtoverlay=uart1-pi5 to config.txt and reboot.}
  uart2: {driver: linux-serial, controller: 1f00038000.serial, advice: Add dtoverlay=uart2-pi5 to config.txt and reboot.}
  uart3: {driver: linux-serial, controller: 1f0003c000.serial, advice: Add dtoverlay=uart3-pi5 to config.txt and reboot.}
  uart4: {driver: linux-serial, controller: 1f00040000.serial, advice: Add dtoverlay=uart4-pi5 to config.txt and reboot.}
aliases:
  PWM2: pwmchip.2
  PWM3: pwmchip.3
  GPIO18_PWM: pwmchip.2
  GPIO19_PWM: pwmchip.3
# As the overlays have them by default
pins:
  pwmchip.0: [GPIO12]
  pwmchip.1: [GPIO13]
  pwmchip.2: [GPIO18]
  pwmchip.3: [GPIO19]
  i2c2: [GPIO4, GPIO5]
  i2c3: [GPIO6, GPIO7]
  uart1: [GPIO0, GPIO1]
  uart2: [GPIO4, GPIO5]
  uart3: [GPIO8, GPIO9]
  uart4: [GPIO12, GPIO13]
advice:
  GPIO12_PWM + GPIO18_PWM: Add dtoverlay=pwm-2chan,pin=12,func=4,pin2=18,func2=2 to config.txt and reboot.
  GPIO13_PWM + GPIO19_PWM: Add dtoverlay=pwm-2chan,pin=13,func=4,pin2=19,func2=2 to config.txt and reboot.
