# One device for each driver, named after it. The reference page takes its examples and ports from here.
board: none
devices:
  linux-i2c: {driver: linux-i2c, device: /dev/i2c-1}
  linux-spi: {driver: linux-spi, device: /dev/spidev0.0}
  linux-gpio: {driver: linux-gpio, label: pinctrl-bcm2711}
  linux-pwm: {driver: linux-pwm, device: pwmchip0}
  linux-iio: {driver: linux-iio, name: ads1015}
  linux-hwmon: {driver: linux-hwmon, name: nct6775}
  linux-thermal: {driver: linux-thermal, name: cpu-thermal}
  linux-led: {driver: linux-led, name: ACT}
  linux-dimmable-led: {driver: linux-dimmable-led, name: PWR}
  linux-can: {driver: linux-can, device: can0}
  can-device: {driver: can-device, bus: linux-can, signals: {speed: {receive: 0x181, bits: 16, unit: rpm}}}
  linux-serial: {driver: linux-serial, device: /dev/ttyS1}
  linux-watchdog: {driver: linux-watchdog}
  spi1: {driver: linux-spi, device: /dev/spidev0.1}
  spi2: {driver: linux-spi, device: /dev/spidev0.2}
  spi3: {driver: linux-spi, device: /dev/spidev0.3}

  pca9548: {driver: pca9548, bus: linux-i2c, address: 0x70}
  pca9546: {driver: pca9546, bus: linux-i2c, address: 0x71}
  lm75: {driver: lm75, bus: pca9548.0}
  lm75a: {driver: lm75a, bus: pca9548.1}
  tmp102: {driver: tmp102, bus: pca9546.0}
  tmp105: {driver: tmp105, bus: pca9546.1}
  tmp421: {driver: tmp421, bus: pca9548.0}
  tmp422: {driver: tmp422, bus: pca9548.1}
  tmp423: {driver: tmp423, bus: pca9548.2}
  bme280: {driver: bme280, bus: linux-i2c}
  bmp280: {driver: bmp280, bus: spi1}
  sht3x: {driver: sht3x, bus: linux-i2c}
  ds18b20: {driver: ds18b20}
  ina219: {driver: ina219, bus: pca9548.0, shunt: 0.1 ohm}
  ads1115: {driver: ads1115, bus: pca9548.2}
  ads1015: {driver: ads1015, bus: pca9548.3}
  mcp3008: {driver: mcp3008, bus: spi2}
  mcp3004: {driver: mcp3004, bus: spi3}
  linear: {driver: linear, input: ads1115.0, quantity: pressure, from: [0 V, 4 V], to: [0 Pa, 400 kPa]}
  ntc: {driver: ntc, input: mcp3008.0, beta: 3950 K}

  uart2: {driver: linux-serial, device: /dev/ttyS2}
  uart3: {driver: linux-serial, device: /dev/ttyS3}
  uart4: {driver: linux-serial, device: /dev/ttyS4}
  probe-spi0: {driver: linux-spi, device: /dev/spidev6.0}
  probe-spi1: {driver: linux-spi, device: /dev/spidev6.1}
  air-i2c: {driver: linux-i2c, device: /dev/i2c-6}
  emc2101: {driver: emc2101, bus: air-i2c}
  emc2301: {driver: emc2301, bus: air-i2c}
  emc2302: {driver: emc2302, bus: air-i2c, address: 0x2e}
  emc2303: {driver: emc2303, bus: air-i2c, address: 0x2c}
  emc2305: {driver: emc2305, bus: air-i2c, address: 0x2d}
  max31790: {driver: max31790, bus: air-i2c}
  mcp4725: {driver: mcp4725, bus: air-i2c}
  sdp8xx: {driver: sdp8xx, bus: air-i2c}
  sht4x: {driver: sht4x, bus: air-i2c}
  aht20: {driver: aht20, bus: air-i2c}
  scd4x: {driver: scd4x, bus: air-i2c}
  bme680: {driver: bme680, bus: air-i2c}
  bme688: {driver: bme688, bus: air-i2c, address: 0x77}
  pms5003: {driver: pms5003, bus: uart2, warm-up: 0 s}
  pms7003: {driver: pms7003, bus: uart3, warm-up: 0 s}
  mh-z19: {driver: mh-z19, bus: uart4, warm-up: 0 s}
  max31855: {driver: max31855, bus: probe-spi0}
  max31865: {driver: max31865, bus: probe-spi1, reference: 430 ohm}
  mcp9808: {driver: mcp9808, bus: air-i2c}
  ina226: {driver: ina226, bus: air-i2c}
  ina3221: {driver: ina3221, bus: air-i2c, address: 0x41}

  at24c01: {driver: at24c01, bus: pca9548.0}
  at24c02: {driver: at24c02, bus: pca9548.1}
  at24c04: {driver: at24c04, bus: pca9548.2}
  at24c08: {driver: at24c08, bus: pca9548.3}
  at24c16: {driver: at24c16, bus: pca9548.4}
  at24c32: {driver: at24c32, bus: pca9548.5}
  at24c64: {driver: at24c64, bus: pca9548.6}
  at24c128: {driver: at24c128, bus: pca9548.7}
  at24c256: {driver: at24c256, bus: pca9546.0}
  at24c512: {driver: at24c512, bus: pca9546.1}
  spi-nor: {driver: spi-nor, bus: linux-spi}
  ds1307: {driver: ds1307, bus: pca9548.0}
  ds1338: {driver: ds1338, bus: pca9548.1}
  ds3231: {driver: ds3231, bus: pca9548.2}

  max31785: {driver: max31785, bus: pca9546.2}
  pca9685: {driver: pca9685, bus: pca9546.2}
  mcp23017: {driver: mcp23017, bus: linux-i2c, address: 0x20}
  mcp23008: {driver: mcp23008, bus: linux-i2c, address: 0x21}
  pcf8574: {driver: pcf8574, bus: linux-i2c, address: 0x22}
  pcf8574a: {driver: pcf8574a, bus: linux-i2c}
  binary-output: {driver: binary-output, pin: mcp23017.12}
  binary-input: {driver: binary-input, pin: mcp23017.3}
  relay: {driver: binary-output, pin: pcf8574.0, active: low}
  pwm-output: {driver: pwm-output, channel: pca9685.0, frequency: 50 Hz}
  servo: {driver: servo, channel: pca9685.1}
  tachometer: {driver: tachometer, pin: linux-gpio.4}

  modbus-rtu: {driver: modbus-rtu, port: linux-serial}
  modbus-tcp: {driver: modbus-tcp, host: 127.0.0.1}
  modbus-device:
    driver: modbus-device
    bus: modbus-tcp
    address: 1
    points:
      demand: {holding: 0, full: 1000}
      speed: {input: 0, unit: rpm}

  ssd1306: {driver: ssd1306, bus: pca9548.0}
  ssd1309: {driver: ssd1309, bus: pca9548.1}
  sh1106: {driver: sh1106, bus: pca9548.2}
  ssd1327: {driver: ssd1327, bus: pca9548.3}

  bh1750: {driver: bh1750, bus: pca9548.5}
  adxl345: {driver: adxl345, bus: pca9548.5}
  mpu6050: {driver: mpu6050, bus: pca9548.5}
  hmc5883l: {driver: hmc5883l, bus: pca9548.5}
  front: {driver: linux-gpio, label: front-panel}
  front-spi0: {driver: linux-spi, device: /dev/spidev7.0}
  front-spi1: {driver: linux-spi, device: /dev/spidev7.1}
  front-spi2: {driver: linux-spi, device: /dev/spidev7.2}
  front-spi3: {driver: linux-spi, device: /dev/spidev7.3}
  front-spi4: {driver: linux-spi, device: /dev/spidev7.4}
  hd44780: {driver: hd44780, rs: front.0, enable: front.1, d4: front.4, d5: front.5, d6: front.6, d7: front.7}
  hd44780-pcf8574: {driver: hd44780-pcf8574, bus: pca9548.5}
  max7219: {driver: max7219, bus: front-spi0}
  max7219-digits: {driver: max7219-digits, bus: front-spi1}
  st7789: {driver: st7789, bus: front-spi2, dc: front.8}
  apa102: {driver: apa102, bus: front-spi3, leds: 8}
  ws2812: {driver: ws2812, bus: front-spi4, leds: 8}
  rotary-encoder: {driver: rotary-encoder, a: front.9, b: front.10}
  bridge-power: {driver: pwm-output, channel: pca9685.7, frequency: 50 Hz, safe: 0%}
  h-bridge: {driver: h-bridge, power: bridge-power, in1: front.11}
  stepper: {driver: stepper, step: front.12, direction: front.13, travel: 200}
  stepper-speed: {driver: stepper-speed, step: front.14, direction: front.15}
  heater-relay: {driver: binary-output, pin: front.16, safe: off}
  time-proportioning: {driver: time-proportioning, relay: heater-relay}

  maximum: {driver: maximum, of: [tmp105, ds18b20, ntc], needs: 2}
  minimum: {driver: minimum, of: [tmp105, ds18b20, ntc]}
  mean: {driver: mean, of: [tmp105, ds18b20, ntc]}
  median: {driver: median, of: [tmp105, ds18b20, ntc]}
  difference: {driver: difference, of: [maximum, minimum]}
  filter: {driver: filter, input: mean, offset: -0.5 K, smoothing: 2 s, plausible: [-40 °C, 125 °C]}
  fan-group:
    driver: fan-group
    fans: [max31785.fan0, max31785.fan1, max31785.fan2]
    tachometers: [max31785.speed0, max31785.speed1, max31785.speed2]
