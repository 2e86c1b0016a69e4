# These are ARMv6, on which OpenJDK's usual virtual machine does not start.
description: Raspberry Pi Zero, Zero W, 1 A+, 1 B+ and Compute Module 1
also-compatible:
  - raspberrypi,model-zero
  - raspberrypi,model-zero-w
  - raspberrypi,model-a-plus
  - raspberrypi,model-b-plus
  - raspberrypi,compute-module
also-called: [zero, zerow, zerowh, pi1, cm1]
include: [header.yaml, bcm283x.yaml]
