package io.backplane.linux;

/** Request numbers, as {@code asm-generic/ioctl.h} composes them for x86, ARM and RISC-V. */
public final class Ioctl {
    private Ioctl() {}

    /** {@code _IOR}: the kernel fills {@code size} bytes. */
    public static int read(int type, int number, int size) {
        return 2 << 30 | size << 16 | type << 8 | number;
    }

    /** {@code _IOW}: the kernel takes {@code size} bytes. */
    public static int write(int type, int number, int size) {
        return 1 << 30 | size << 16 | type << 8 | number;
    }

    /** {@code _IOWR}: both. */
    public static int readWrite(int type, int number, int size) {
        return read(type, number, size) | write(type, number, size);
    }
}
