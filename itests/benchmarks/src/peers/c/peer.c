/* The floor: one ioctl a call. Answers "i2c COUNT" and "gpio COUNT" with the nanoseconds taken and 0 bytes allocated. */
#include <fcntl.h>
#include <linux/gpio.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>

static int checked(int result, const char *what)
{
    if (result < 0) {
        perror(what);
        exit(1);
    }
    return result;
}

static long long now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec * 1000000000LL + time.tv_nsec;
}

int main(void)
{
    int bus = checked(open("/dev/i2c-0", O_RDWR), "/dev/i2c-0");
    unsigned char pointer = 0, word[2] = {0};
    struct i2c_msg messages[] = {{0x48, 0, 1, &pointer}, {0x48, I2C_M_RD, 2, word}};
    struct i2c_rdwr_ioctl_data transaction = {messages, 2};

    int chip = checked(open("/dev/gpiochip4", O_RDWR), "/dev/gpiochip4");
    struct gpio_v2_line_request line = {.offsets = {8}, .num_lines = 1, .config.flags = GPIO_V2_LINE_FLAG_OUTPUT};
    checked(ioctl(chip, GPIO_V2_GET_LINE_IOCTL, &line), "line 8");

    char call[16];
    int count;
    while (scanf("%15s %d", call, &count) == 2) {
        long long start = now();
        if (strcmp(call, "i2c") == 0) {
            for (int i = 0; i < count; i++) {
                checked(ioctl(bus, I2C_RDWR, &transaction), "read");
            }
        } else {
            for (int i = 0; i < count; i++) {
                struct gpio_v2_line_values level = {.bits = i & 1, .mask = 1};
                checked(ioctl(line.fd, GPIO_V2_LINE_SET_VALUES_IOCTL, &level), "write");
            }
        }
        printf("= %lld 0\n", now() - start);
        fflush(stdout);
    }
    return 0;
}
