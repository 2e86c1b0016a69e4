# The controllers of the models before the Pi 4. They are at 3f000000, but at 20000000 on the BCM2835.
devices:
  gpio: {label: pinctrl-bcm2835, registers: /dev/gpiomem, set-register: 0x1C, clear-register: 0x28}
  i2c1: {controller: [3f804000.i2c, 20804000.i2c]}
  spi0.0: {controller: [3f204000.spi, 20204000.spi]}
  spi0.1: {controller: [3f204000.spi, 20204000.spi]}
  spi1.0: {controller: [3f215080.spi, 20215080.spi]}
  spi1.1: {controller: [3f215080.spi, 20215080.spi]}
  spi1.2: {controller: [3f215080.spi, 20215080.spi]}
  pwmchip: {controller: [3f20c000.pwm, 2020c000.pwm], channels: 2}
  # The link follows the header pins, whichever UART the Bluetooth module leaves for them.
  uart:
    device: /dev/serial0
    advice: Add enable_uart=1 to config.txt, take console=serial0 out of cmdline.txt and reboot.
aliases:
  GPIO18_PWM: pwmchip.0
  GPIO19_PWM: pwmchip.1
