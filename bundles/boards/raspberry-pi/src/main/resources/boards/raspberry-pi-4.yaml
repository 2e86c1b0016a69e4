description: Raspberry Pi 4, 400 and Compute Module 4
compatible: ["raspberrypi,4-model-b", "raspberrypi,400"]
also-compatible: ["raspberrypi,4-compute-module", "raspberrypi,4-compute-module-s"]
also-called: [pi4, pi4b, pi400, cm4, cm4s]
include: [header.yaml]
devices:
  gpio: {label: pinctrl-bcm2711, registers: /dev/gpiomem, set-register: 0x1C, clear-register: 0x28}
  i2c1: {controller: fe804000.i2c}
  spi0.0: {controller: fe204000.spi}
  spi0.1: {controller: fe204000.spi}
  spi1.0: {controller: fe215080.spi}
  spi1.1: {controller: fe215080.spi}
  spi1.2: {controller: fe215080.spi}
  pwmchip: {controller: fe20c000.pwm, channels: 2}
  # The link follows the header pins, whichever UART the Bluetooth module leaves for them.
  uart:
    device: /dev/serial0
    advice: Add enable_uart=1 to config.txt, take console=serial0 out of cmdline.txt and reboot.
  i2c3: {driver: linux-i2c, controller: fe205600.i2c, advice: Add dtoverlay=i2c3 to config.txt and reboot.}
  i2c4: {driver: linux-i2c, controller: fe205800.i2c, advice: Add dtoverlay=i2c4 to config.txt and reboot.}
  i2c5: {driver: linux-i2c, controller: fe205a00.i2c, advice: Add dtoverlay=i2c5 to config.txt and reboot.}
  i2c6: {driver: linux-i2c, controller: fe205c00.i2c, advice: Add dtoverlay=i2c6 to config.txt and reboot.}
  uart2: {driver: linux-serial, controller: fe201400.serial, advice: Add dtoverlay=uart2 to config.txt and reboot.}
  uart3: {driver: linux-serial, controller: fe201600.serial, advice: Add dtoverlay=uart3 to config.txt and reboot.}
  uart4: {driver: linux-serial, controller: fe201800.serial, advice: Add dtoverlay=uart4 to config.txt and reboot.}
  uart5: {driver: linux-serial, controller: fe201a00.serial, advice: Add dtoverlay=uart5 to config.txt and reboot.}
aliases:
  GPIO18_PWM: pwmchip.0
  GPIO19_PWM: pwmchip.1
# As the overlays have them by default
pins:
  i2c3: [GPIO4, GPIO5]
  i2c4: [GPIO8, GPIO9]
  i2c5: [GPIO12, GPIO13]
  i2c6: [GPIO22, GPIO23]
  uart2: [GPIO0, GPIO1]
  uart3: [GPIO4, GPIO5]
  uart4: [GPIO8, GPIO9]
  uart5: [GPIO12, GPIO13]
