board: sabrelite
devices:
  inlet: {driver: tmp105, bus: i2c1, address: 0x48}
  fan:   {driver: pwm-output, channel: pwm1, frequency: 25 kHz, initial: 30%, safe: 100%}
