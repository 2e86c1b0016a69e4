board: none
devices:
  uart:  {driver: linux-serial, device: /dev/ttyUSB0}
  probe: {driver: "{{name}}", bus: uart}
