description: Raspberry Pi 3 (B, B+ and A+) and Compute Module 3
compatible: ["raspberrypi,3-model-b", "raspberrypi,3-model-b-plus", "raspberrypi,3-model-a-plus"]
also-compatible: ["raspberrypi,3-compute-module", "raspberrypi,3-compute-module-lite", "raspberrypi,3-compute-module-plus"]
also-called: [pi3, pi3a, pi3aplus, pi3b, pi3bplus, cm3, cm3plus]
include: [header.yaml, bcm283x.yaml]
