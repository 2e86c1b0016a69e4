# A fan controller with a thermistor, a tachometer and a screen. Run it with --simulate --web 8080 to see the screen.
board: sabrelite
devices:
  adc:    {driver: linux-iio, name: ads1015}
  sink:   {driver: ntc, input: adc.0, beta: 3950 K}
  supply: {driver: linear, input: adc.1, quantity: voltage, from: [0 V, 3.3 V], to: [0 V, 24 V]}
  fan:    {driver: pwm-output, channel: pwm1, frequency: 25 kHz, initial: 30%, safe: 100%}
  tach:   {driver: tachometer, pin: gpio5.8}
  alarm:  {driver: binary-output, pin: gpio5.5, safe: on}
  door:   {driver: binary-input, pin: gpio5.7, active: low, debounce: 10 ms}
  screen: {driver: ssd1306, bus: i2c1}
apps:
  cooling: {app: fan-controller, sensor: sink, fan: fan, tachometer: tach, alarm: alarm, setpoint: 30 °C, alarm-above: 60 °C}
  panel:   {app: status-display, display: screen, title: Cooling, ports: [sink, fan, tach, supply, door, alarm]}
