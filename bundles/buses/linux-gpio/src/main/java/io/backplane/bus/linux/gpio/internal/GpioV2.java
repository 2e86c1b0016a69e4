package io.backplane.bus.linux.gpio.internal;

import io.backplane.bus.GpioConfig;
import io.backplane.linux.Ioctl;

/** The numbers of {@code linux/gpio.h}, version 2. Its structures are the same on every ABI. */
final class GpioV2 {
    static final int GPIO_MAX_NAME_SIZE = 32;
    static final int GPIO_V2_LINES_MAX = 64;

    static final int GPIO_V2_LINE_FLAG_INPUT = 1 << 2;
    static final int GPIO_V2_LINE_FLAG_OUTPUT = 1 << 3;
    static final int GPIO_V2_LINE_FLAG_EDGE_RISING = 1 << 4;
    static final int GPIO_V2_LINE_FLAG_EDGE_FALLING = 1 << 5;
    static final int GPIO_V2_LINE_FLAG_OPEN_DRAIN = 1 << 6;
    static final int GPIO_V2_LINE_FLAG_OPEN_SOURCE = 1 << 7;
    static final int GPIO_V2_LINE_FLAG_BIAS_PULL_UP = 1 << 8;
    static final int GPIO_V2_LINE_FLAG_BIAS_PULL_DOWN = 1 << 9;
    static final int GPIO_V2_LINE_FLAG_BIAS_DISABLED = 1 << 10;
    static final int GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES = 2;
    static final int GPIO_V2_LINE_ATTR_ID_DEBOUNCE = 3;
    static final int GPIO_V2_LINE_EVENT_RISING_EDGE = 1;

    static final int CHIP_SIZE = 68;
    static final int CHIP_LABEL = 32;
    static final int CHIP_LINES = 64;

    static final int INFO_SIZE = 256;
    static final int INFO_NAME = 0;
    static final int INFO_CONSUMER = 32;
    static final int INFO_OFFSET = 64;
    static final int INFO_FLAGS = 72;

    static final int CONFIG_SIZE = 272;
    static final int CONFIG_ATTRIBUTE_COUNT = 8;
    static final int CONFIG_ATTRIBUTE_ID = 32;
    static final int CONFIG_ATTRIBUTE_VALUE = 40;
    static final int CONFIG_ATTRIBUTE_MASK = 48;

    static final int REQUEST_SIZE = 592;
    static final int REQUEST_CONSUMER = 256;
    static final int REQUEST_CONFIG = 288;
    static final int REQUEST_LINE_COUNT = 560;
    static final int REQUEST_QUEUE_LENGTH = 564;
    static final int REQUEST_FD = 588;

    static final int VALUES_SIZE = 16;
    static final int VALUES_MASK = 8;

    static final int EVENT_SIZE = 48;
    static final int EVENT_ID = 8;
    static final int EVENT_SEQUENCE = 20;

    static final int GPIO_GET_CHIPINFO_IOCTL = Ioctl.read(0xB4, 0x01, CHIP_SIZE);
    static final int GPIO_V2_GET_LINEINFO_IOCTL = Ioctl.readWrite(0xB4, 0x05, INFO_SIZE);
    static final int GPIO_V2_GET_LINE_IOCTL = Ioctl.readWrite(0xB4, 0x07, REQUEST_SIZE);
    static final int GPIO_V2_LINE_SET_CONFIG_IOCTL = Ioctl.readWrite(0xB4, 0x0D, CONFIG_SIZE);
    static final int GPIO_V2_LINE_GET_VALUES_IOCTL = Ioctl.readWrite(0xB4, 0x0E, VALUES_SIZE);
    static final int GPIO_V2_LINE_SET_VALUES_IOCTL = Ioctl.readWrite(0xB4, 0x0F, VALUES_SIZE);

    static final int BOTH_EDGES = GPIO_V2_LINE_FLAG_EDGE_RISING | GPIO_V2_LINE_FLAG_EDGE_FALLING;

    private GpioV2() {}

    static int flags(GpioConfig config) {
        int mode = switch (config.mode()) {
            case INPUT -> GPIO_V2_LINE_FLAG_INPUT;
            case PUSH_PULL -> GPIO_V2_LINE_FLAG_OUTPUT;
            case OPEN_DRAIN -> GPIO_V2_LINE_FLAG_OUTPUT | GPIO_V2_LINE_FLAG_OPEN_DRAIN;
            case OPEN_SOURCE -> GPIO_V2_LINE_FLAG_OUTPUT | GPIO_V2_LINE_FLAG_OPEN_SOURCE;
        };
        return mode
                | switch (config.bias()) {
                    case AS_IS -> 0;
                    case NONE -> GPIO_V2_LINE_FLAG_BIAS_DISABLED;
                    case PULL_UP -> GPIO_V2_LINE_FLAG_BIAS_PULL_UP;
                    case PULL_DOWN -> GPIO_V2_LINE_FLAG_BIAS_PULL_DOWN;
                };
    }
}
