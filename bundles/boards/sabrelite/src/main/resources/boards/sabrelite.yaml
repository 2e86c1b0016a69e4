# Names follow the i.MX6 reference manual, which counts from 1 where Linux counts from 0.
description: Boundary Devices SABRE Lite (i.MX6)
compatible: ["fsl,imx6q-sabrelite"]
devices:
  i2c1: {driver: linux-i2c, controller: 21a0000.i2c}
  i2c2: {driver: linux-i2c, controller: 21a4000.i2c}
  i2c3: {driver: linux-i2c, controller: 21a8000.i2c}
  spi1.0:
    driver: linux-spi
    controller: 2008000.spi
    chip-select: 0
    advice: The stock device tree gives this chip select to the flash driver; put a spidev node in its place.
  gpio1: {driver: linux-gpio, controller: 209c000.gpio, registers: /dev/mem, register-base: 0x209c000, data-register: 0}
  gpio2: {driver: linux-gpio, controller: 20a0000.gpio, registers: /dev/mem, register-base: 0x20a0000, data-register: 0}
  gpio3: {driver: linux-gpio, controller: 20a4000.gpio, registers: /dev/mem, register-base: 0x20a4000, data-register: 0}
  gpio4: {driver: linux-gpio, controller: 20a8000.gpio, registers: /dev/mem, register-base: 0x20a8000, data-register: 0}
  gpio5: {driver: linux-gpio, controller: 20ac000.gpio, registers: /dev/mem, register-base: 0x20ac000, data-register: 0}
  gpio6: {driver: linux-gpio, controller: 20b0000.gpio, registers: /dev/mem, register-base: 0x20b0000, data-register: 0}
  gpio7: {driver: linux-gpio, controller: 20b4000.gpio, registers: /dev/mem, register-base: 0x20b4000, data-register: 0}
  pwm1: {driver: linux-pwm, controller: 2080000.pwm}
  pwm3: {driver: linux-pwm, controller: 2088000.pwm}
  pwm4: {driver: linux-pwm, controller: 208c000.pwm}
  uart1: {driver: linux-serial, controller: 2020000.serial}
defaults: {i2c: i2c1, spi: spi1.0}
# The pads that Linux's imx6qdl-sabrelite.dtsi gives each controller, by the GPIO lines that they also carry.
pins:
  i2c1: [gpio3.21, gpio3.28]
  i2c2: [gpio4.12, gpio4.13]
  i2c3: [gpio1.5, gpio7.11]
  spi1.0: [gpio3.16, gpio3.17, gpio3.18, gpio3.19]
  pwm1.0: [gpio1.21]
  pwm3.0: [gpio1.17]
  pwm4.0: [gpio1.18]
  uart1: [gpio6.17, gpio6.18]
