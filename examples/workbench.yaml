# Light and motion sensors, panels and motors. Run it with --simulate --web 8080.
board: none
devices:
  i2c:  {driver: linux-i2c, device: /dev/i2c-1}
  gpio: {driver: linux-gpio, label: pinctrl-bcm2711}
  pwm:  {driver: linux-pwm, device: pwmchip0}
  spi0: {driver: linux-spi, device: /dev/spidev0.0}
  spi1: {driver: linux-spi, device: /dev/spidev0.1}
  spi2: {driver: linux-spi, device: /dev/spidev1.0}

  daylight: {driver: bh1750, bus: i2c}
  tilt:     {driver: adxl345, bus: i2c, range: 4 g}
  imu:      {driver: mpu6050, bus: i2c, bandwidth: 21 Hz}
  compass:  {driver: hmc5883l, bus: i2c}

  lcd:    {driver: hd44780-pcf8574, bus: i2c, columns: 20, rows: 4, text: [Workbench]}
  digits: {driver: max7219-digits, bus: spi0}
  screen: {driver: st7789, bus: spi1, dc: gpio.25, foreground: 0xFFB000}
  strip:  {driver: ws2812, bus: spi2, leds: 24, zones: 3, colours: [0x002000]}
  knob:   {driver: rotary-encoder, a: gpio.5, b: gpio.6, min: 0, max: 20}

  contactor: {driver: binary-output, pin: gpio.17, safe: off, hold: 0 s}
  heater:    {driver: time-proportioning, relay: contactor, period: 2 s}
  bridge:    {driver: pwm-output, channel: pwm.0, frequency: 20 kHz, safe: 0%, hold: 0 s}
  winch:     {driver: h-bridge, power: bridge, in1: gpio.23, in2: gpio.24, ramp-up: 100 %/s}
  valve:     {driver: stepper, step: gpio.26, direction: gpio.27, travel: 400}
apps:
  panel: {app: status-display, display: screen, title: Workbench, ports: [daylight, tilt.z, knob.count, valve.position]}
