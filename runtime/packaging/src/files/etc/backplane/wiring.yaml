# What is connected to this board. After a change: sudo backplane reload
# The board is detected. See /usr/share/backplane/docs/wiring.md and /usr/share/backplane/examples.
devices:
#  inlet: {driver: lm75, address: 0x48}
