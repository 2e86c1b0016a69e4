# The 40-pin header, which every model has. Each model adds where its controllers are.
devices:
  gpio: {driver: linux-gpio, lines: 28}
  i2c1:
    driver: linux-i2c
    advice: Add dtparam=i2c_arm=on to config.txt and i2c-dev to /etc/modules, then reboot.
  spi0.0: {driver: linux-spi, chip-select: 0, advice: Add dtparam=spi=on to config.txt and reboot.}
  spi0.1: {driver: linux-spi, chip-select: 1, advice: Add dtparam=spi=on to config.txt and reboot.}
  spi1.0: {driver: linux-spi, chip-select: 0, advice: Add dtoverlay=spi1-1cs to config.txt and reboot.}
  spi1.1: {driver: linux-spi, chip-select: 1, advice: Add dtoverlay=spi1-2cs to config.txt and reboot.}
  spi1.2: {driver: linux-spi, chip-select: 2, advice: Add dtoverlay=spi1-3cs to config.txt and reboot.}
  pwmchip: {driver: linux-pwm, advice: Add dtoverlay=pwm-2chan to config.txt and reboot.}
  # Pins 8 and 10
  uart: {driver: linux-serial}
aliases:
  GPIO0: gpio.0
  GPIO1: gpio.1
  GPIO2: gpio.2
  GPIO3: gpio.3
  GPIO4: gpio.4
  GPIO5: gpio.5
  GPIO6: gpio.6
  GPIO7: gpio.7
  GPIO8: gpio.8
  GPIO9: gpio.9
  GPIO10: gpio.10
  GPIO11: gpio.11
  GPIO12: gpio.12
  GPIO13: gpio.13
  GPIO14: gpio.14
  GPIO15: gpio.15
  GPIO16: gpio.16
  GPIO17: gpio.17
  GPIO18: gpio.18
  GPIO19: gpio.19
  GPIO20: gpio.20
  GPIO21: gpio.21
  GPIO22: gpio.22
  GPIO23: gpio.23
  GPIO24: gpio.24
  GPIO25: gpio.25
  GPIO26: gpio.26
  GPIO27: gpio.27
  PIN3: gpio.2
  PIN5: gpio.3
  PIN7: gpio.4
  PIN8: gpio.14
  PIN10: gpio.15
  PIN11: gpio.17
  PIN12: gpio.18
  PIN13: gpio.27
  PIN15: gpio.22
  PIN16: gpio.23
  PIN18: gpio.24
  PIN19: gpio.10
  PIN21: gpio.9
  PIN22: gpio.25
  PIN23: gpio.11
  PIN24: gpio.8
  PIN26: gpio.7
  PIN27: gpio.0
  PIN28: gpio.1
  PIN29: gpio.5
  PIN31: gpio.6
  PIN32: gpio.12
  PIN33: gpio.13
  PIN35: gpio.19
  PIN36: gpio.16
  PIN37: gpio.26
  PIN38: gpio.20
  PIN40: gpio.21
  CE0: spi0.0
  CE1: spi0.1
  PWM0: pwmchip.0
  PWM1: pwmchip.1
  GPIO12_PWM: pwmchip.0
  GPIO13_PWM: pwmchip.1
defaults: {i2c: i2c1, spi: spi0.0}
pins:
  i2c1: [GPIO2, GPIO3]
  spi0.0: [GPIO8, GPIO9, GPIO10, GPIO11]
  spi0.1: [GPIO7, GPIO9, GPIO10, GPIO11]
  spi1.0: [GPIO18, GPIO19, GPIO20, GPIO21]
  spi1.1: [GPIO17, GPIO19, GPIO20, GPIO21]
  spi1.2: [GPIO16, GPIO19, GPIO20, GPIO21]
  uart: [GPIO14, GPIO15]
  GPIO12_PWM: [GPIO12]
  GPIO13_PWM: [GPIO13]
  GPIO18_PWM: [GPIO18]
  GPIO19_PWM: [GPIO19]
advice:
  PIN1: pin 1 is 3.3 V; did you mean GPIO1?
  PIN2: pin 2 is 5 V; did you mean GPIO2?
  PIN4: pin 4 is 5 V; did you mean GPIO4?
  PIN6: pin 6 is ground; did you mean GPIO6?
  PIN9: pin 9 is ground; did you mean GPIO9?
  PIN14: pin 14 is ground; did you mean GPIO14?
  PIN17: pin 17 is 3.3 V; did you mean GPIO17?
  PIN20: pin 20 is ground; did you mean GPIO20?
  PIN25: pin 25 is ground; did you mean GPIO25?
  PIN30: pin 30 is ground
  PIN34: pin 34 is ground
  PIN39: pin 39 is ground
  "GPIO#": the header has GPIO0 to GPIO27
  "PIN#": the header has PIN1 to PIN40
  "BCM#": "did you mean GPIO#?"
  "WPI#": wiringPi's numbers are not offered; use the GPIO number, or PIN and the position
  GPIO12_PWM: Add dtoverlay=pwm,pin=12,func=4 to config.txt and reboot.
  GPIO13_PWM: Add dtoverlay=pwm,pin=13,func=4 to config.txt and reboot.
  GPIO18_PWM: Add dtoverlay=pwm,pin=18,func=2 to config.txt and reboot.
  GPIO19_PWM: Add dtoverlay=pwm,pin=19,func=2 to config.txt and reboot.
  GPIO12_PWM + GPIO13_PWM: Add dtoverlay=pwm-2chan,pin=12,func=4,pin2=13,func2=4 to config.txt and reboot.
  GPIO12_PWM + GPIO19_PWM: Add dtoverlay=pwm-2chan,pin=12,func=4,pin2=19,func2=2 to config.txt and reboot.
  GPIO18_PWM + GPIO13_PWM: Add dtoverlay=pwm-2chan,pin=18,func=2,pin2=13,func2=4 to config.txt and reboot.
  GPIO18_PWM + GPIO19_PWM: Add dtoverlay=pwm-2chan,pin=18,func=2,pin2=19,func2=2 to config.txt and reboot.
