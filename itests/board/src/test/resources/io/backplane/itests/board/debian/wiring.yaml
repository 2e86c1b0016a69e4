board: none
timeouts: {call: 30 s, open: 120 s}
apps:
  cooling: {app: fan-controller, sensor: inlet.temperature, fan: fan, alarm: alarm, setpoint: 30 °C, alarm-above: 60 °C}
devices:
  i2c:   {driver: linux-i2c, device: /dev/i2c-0}
  gpio:  {driver: linux-gpio, label: rig-gpio, lines: 8}
  pwm:   {driver: linux-pwm, controller: 0-0040}
  inlet: {driver: lm75, bus: i2c, address: 0x48}
  fan:   {driver: pwm-output, channel: pwm.0, frequency: 1 kHz, initial: 30%, safe: 100%}
  alarm: {driver: binary-output, pin: gpio.5, initial: off, safe: on}
  pump:  {driver: binary-output, pin: gpio.6, initial: on, safe: on}
