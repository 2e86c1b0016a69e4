board: none
devices:
  spi0:  {driver: linux-spi, device: /dev/spidev0.0}
  probe: {driver: "{{name}}", bus: spi0}
