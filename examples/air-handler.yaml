# Fans on three controllers keep a duct under pressure, and an extract fan runs faster when the air is stale.
board: none
devices:
  i2c:   {driver: linux-i2c, device: /dev/i2c-1}
  spi0:  {driver: linux-spi, device: /dev/spidev0.0}
  spi1:  {driver: linux-spi, device: /dev/spidev0.1}
  uart0: {driver: linux-serial, device: /dev/ttyS0}
  uart1: {driver: linux-serial, device: /dev/ttyS1}

  left:    {driver: emc2302, bus: i2c, address: 0x2e, safe: 100%}
  right:   {driver: max31790, bus: i2c, fans: 2, safe: 100%}
  booster: {driver: emc2101, bus: i2c, frequency: 22.5 kHz, safe: 100%}
  extract: {driver: mcp4725, bus: i2c, power-on: 100%, safe: 100%}
  wall:
    driver: fan-group
    fans: [left.fan1, left.fan2, right.fan1, right.fan2, booster.fan]
    tachometers: [left.speed1, left.speed2, right.speed1, right.speed2, booster.speed]
    minimum: 20%
    safe: 100%

  duct:    {driver: sdp8xx, bus: i2c}
  outdoor: {driver: sht4x, bus: i2c, heater: high}
  supply:  {driver: aht20, bus: i2c}
  room:    {driver: scd4x, bus: i2c, altitude: 300 m}
  kitchen: {driver: bme680, bus: i2c}
  dust:    {driver: pms5003, bus: uart0}
  hall:    {driver: mh-z19, bus: uart1}

  flue:    {driver: max31855, bus: spi0, curve: type-k}
  coil:    {driver: max31865, bus: spi1, reference: 430 ohm, wires: 3}
  cabinet: {driver: mcp9808, bus: i2c, alert-above: 70 °C}
  feed:    {driver: ina226, bus: i2c, shunt: 10 mohm}
  rails:   {driver: ina3221, bus: i2c, address: 0x41}
apps:
  airflow:   {app: pid, sensor: duct.differential-pressure, output: wall, setpoint: 120 Pa, band: 500 Pa, integral-time: 2 s}
  freshness: {app: curve, sensor: room.co2, output: extract, points: [[600 ppm, 20%], [1400 ppm, 100%]]}
