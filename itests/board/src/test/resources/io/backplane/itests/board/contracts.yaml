# The chips that the bus contracts talk to, on the emulated board and on the simulator.
board: sabrelite
timeouts: {call: 60 s, open: 60 s, gap: 60 s}
devices:
  inlet:  {driver: tmp105, bus: i2c1, address: 0x48}
  eeprom: {driver: at24c32, bus: i2c1, address: 0x50}
  mux:    {driver: pca9548, bus: i2c2, address: 0x70}
  rack:   {driver: tmp105, bus: mux.3, address: 0x48}
  flash:  {driver: spi-nor, bus: spi1.0, speed: 1 MHz}
  adc:    {driver: linux-iio, name: ads1015}
  door:   {driver: binary-input, pin: gpio5.7, debounce: 10 ms}
  gpio3:  {software-debounce: on}
  gpio4:  {interface: sysfs}
  hatch:  {driver: binary-input, pin: gpio4.7}
