description: Raspberry Pi 3 (B, B+ and A+)
compatible: ["raspberrypi,3-model-b", "raspberrypi,3-model-b-plus", "raspberrypi,3-model-a-plus"]
include: [header.yaml, bcm2837.yaml]
