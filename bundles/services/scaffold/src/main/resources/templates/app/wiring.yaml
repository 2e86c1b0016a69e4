board: none
devices:
  i2c1:   {driver: linux-i2c, device: /dev/i2c-1}
  gpio:   {driver: linux-gpio, device: /dev/gpiochip0}
  probe:  {driver: tmp102, bus: i2c1, address: 0x48}
  heater: {driver: binary-output, pin: gpio.17, initial: off, safe: off}
apps:
  heating: {app: "{{name}}", sensor: probe.temperature, output: heater, below: 5 °C}
