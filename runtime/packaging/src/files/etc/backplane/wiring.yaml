# What is connected to this board. After a change: sudo backplane reload
# The board is detected. See /usr/share/backplane/docs/wiring.md and /usr/share/backplane/examples.
# For example, in place of the last line:
#   devices:
#     inlet: {driver: lm75, address: 0x48}
devices: {}
