description: Raspberry Pi Zero 2 W
compatible: ["raspberrypi,model-zero-2-w", "raspberrypi,model-zero-2"]
also-called: [zero2, zero2w]
include: [header.yaml, bcm283x.yaml]
