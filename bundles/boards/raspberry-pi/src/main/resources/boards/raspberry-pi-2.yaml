description: Raspberry Pi 2
also-compatible: ["raspberrypi,2-model-b", "raspberrypi,2-model-b-rev2"]
also-called: [pi2, pi2b]
include: [header.yaml, bcm283x.yaml]
