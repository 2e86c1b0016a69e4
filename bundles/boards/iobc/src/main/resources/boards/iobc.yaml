# Kubos Linux has one kernel (4.4) and one device tree, so nodes keep their numbers and GPIO is sysfs only.
description: ISIS iOBC (AT91SAM9G20) under Kubos Linux
compatible: ["kubos,at91sam9g20isis"]
devices:
  pioA: {driver: linux-gpio, base: 0, interface: sysfs}
  pioB: {driver: linux-gpio, base: 32, interface: sysfs}
  i2c: {driver: linux-i2c, device: /dev/i2c-0, speed: 100 kHz}
  spi1.0: {driver: linux-spi, device: /dev/spidev1.0}
  spi1.1: {driver: linux-spi, device: /dev/spidev1.1}
  spi1.2: {driver: linux-spi, device: /dev/spidev1.2}
  pwmchip0: {driver: linux-pwm, device: pwmchip0, channels: 6, shared-period: 2}
  iio0: {driver: linux-iio, device: "iio:device0", channels: 4}
  # The yellow LEDs. Until they are written, ds1 shows Linux's heartbeat and ds2 the SD card's activity.
  ds1: {driver: linux-led, name: ds1}
  ds2: {driver: linux-led, name: ds2}
  ds3: {driver: linux-led, name: ds3}
  ds4: {driver: linux-led, name: ds4}
  # TX0 and RX0. Kubos Linux runs SLIP on this port unless told not to.
  uart0: {driver: linux-serial, device: /dev/ttyS1}
  # TX2, RX2, RTS2 and CTS2
  uart2: {driver: linux-serial, device: /dev/ttyS3}
aliases:
  GPIO0: pioB.10
  GPIO1: pioB.11
  GPIO2: pioB.12
  GPIO3: pioB.13
  GPIO4: pioB.20
  GPIO5: pioB.21
  GPIO6: pioB.22
  GPIO7: pioB.23
  GPIO8: pioB.24
  GPIO9: pioB.25
  GPIO10: pioB.26
  GPIO11: pioB.27
  GPIO12: pioB.28
  GPIO13: pioB.29
  GPIO14: pioB.30
  GPIO15: pioB.31
  GPIO16: pioA.12
  GPIO17: pioA.13
  GPIO18: pioA.14
  GPIO19: pioA.15
  GPIO20: pioA.16
  GPIO21: pioA.17
  GPIO22: pioA.18
  GPIO23: pioA.19
  GPIO24: pioA.20
  GPIO25: pioA.21
  GPIO26: pioA.22
  PWM0: pwmchip0.0
  PWM1: pwmchip0.1
  PWM2: pwmchip0.2
  PWM3: pwmchip0.3
  PWM4: pwmchip0.4
  PWM5: pwmchip0.5
  AIN4: iio0.0
  AIN5: iio0.1
  AIN6: iio0.2
  AIN7: iio0.3
  K_I2C1: i2c
  SPI1_NPCS0: spi1.0
  SPI1_NPCS1: spi1.1
  SPI1_NPCS2: spi1.2
defaults: {i2c: i2c, spi: spi1.0}
