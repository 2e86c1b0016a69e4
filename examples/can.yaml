# A fan on a CAN bus, which reports its speed and its inlet's temperature. Bits count as in a DBC file.
board: none
devices:
  can0: {driver: linux-can, device: can0}
  ec:
    driver: can-device
    bus: can0
    signals:
      speed:   {receive: 0x181, bit: 0, bits: 16, unit: rpm, invalid: 0xFFFF}
      inlet:   {receive: 0x181, bit: 16, bits: 16, type: signed, scale: 0.1, unit: °C}
      fault:   {receive: 0x181, bit: 32, bits: 1}
      command: {send: 0x201, bit: 0, bits: 8, constant: 1, length: 2}
      demand:  {send: 0x201, bit: 8, bits: 8, full: 200, safe: 100%, hold: 1 s}
apps:
  cooling: {app: curve, sensor: ec.inlet, output: ec.demand, points: [[30 °C, 20%], [70 °C, 100%]], interval: 250 ms}
alarms:
  bus-off: {when: can0.state = bus-off}
