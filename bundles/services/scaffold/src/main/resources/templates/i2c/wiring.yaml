board: none
devices:
  i2c1:  {driver: linux-i2c, device: /dev/i2c-1}
  probe: {driver: "{{name}}", bus: i2c1, address: 0x48}
