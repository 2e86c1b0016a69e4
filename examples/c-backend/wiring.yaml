# Two buses from the example's library. Install its bundle first, and run without --simulate.
board: none
devices:
  left:   {driver: example-i2c, number: 0, options: "21"}
  right:  {driver: example-i2c, number: 1, options: "35"}
  inlet:  {driver: lm75, bus: left, address: 0x48}
  outlet: {driver: lm75, bus: right, address: 0x48}
