/*
 * An I2C bus for Backplane, written in C99 or C++.
 *
 * The library exports one function, backplane_i2c_get_table. The platform owns the memory of each bus, so the library
 * needs no heap, and should have no other state. Calls on one context never overlap, but they come from any thread,
 * and calls on different contexts may overlap. A crash in the library ends the whole process.
 */
#ifndef BACKPLANE_I2C_H
#define BACKPLANE_I2C_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/*
 * Changes only if the meaning or the place of a field does. The table and the config may gain fields at the end, behind
 * their sizes; the other structs are fixed. Flags and results may be added.
 */
#define BACKPLANE_I2C_VERSION 1u

/* What every function returns. Any other value is taken for BACKPLANE_I2C_IO. */
enum backplane_i2c_result {
    BACKPLANE_I2C_OK = 0,
    BACKPLANE_I2C_IO = -5,
    BACKPLANE_I2C_BUSY = -16,
    BACKPLANE_I2C_GONE = -19, /* The controller is lost: the platform calls deinit, and later init. */
    BACKPLANE_I2C_INVAL = -22,
    BACKPLANE_I2C_BAD_DATA = -74, /* The chip answered, but with no valid value. */
    BACKPLANE_I2C_UNSUPPORTED = -95, /* Return this for a flag that the bus does not implement. */
    BACKPLANE_I2C_TIMEOUT = -110,
    BACKPLANE_I2C_NACK = -121
};

#define BACKPLANE_I2C_READ 0x0001u
#define BACKPLANE_I2C_TEN_BIT 0x0010u
#define BACKPLANE_I2C_NO_START 0x4000u /* Continues the previous message, with no START and no address. */

/* Laid out as Linux's struct i2c_msg. */
struct backplane_i2c_message {
    uint16_t address; /* Without the direction bit. */
    uint16_t flags;
    uint16_t length; /* 0 to 8192. */
    uint8_t *data;
};

/* A device's settings in the wiring. It is valid only during init. */
struct backplane_i2c_config {
    uint32_t size; /* Of this struct, as the platform knows it. */
    uint32_t number;
    uint32_t speed_hz;
    uint32_t reserved;
    const char *options; /* UTF-8, never NULL. */
};

enum backplane_i2c_phase {
    BACKPLANE_I2C_PHASE_UNKNOWN = 0,
    BACKPLANE_I2C_PHASE_ADDRESS = 1,
    BACKPLANE_I2C_PHASE_DATA = 2
};

/* The details of a failure. The platform zeroes it first, so every field may be left alone. */
struct backplane_i2c_error {
    int32_t phase;
    int32_t system_errno; /* Positive, or 0. */
    char text[120];
};

struct backplane_i2c_table {
    uint32_t version;           /* BACKPLANE_I2C_VERSION */
    uint32_t table_size;        /* sizeof(struct backplane_i2c_table); entries past it count as NULL. */
    uint32_t context_size;      /* At most 1 MiB. */
    uint32_t context_alignment; /* A power of two, at most 4096. */

    /* Builds a bus in zeroed memory. After a failure, get_error is called and deinit is not. */
    int (*init)(void *context, const struct backplane_i2c_config *config);

    /* Stops any started transfer and any thread, and leaves the lines idle. The library may be unmapped next. */
    int (*deinit)(void *context);

    /* START, 1 to 42 messages with a repeated START between them, STOP. A failure also ends with a STOP. */
    int (*transfer)(void *context, const struct backplane_i2c_message *messages, uint32_t count, uint32_t timeout_ms);

    /* OK if a chip acknowledges in one of the trials, else NACK. An address above 0x7F has 10 bits. */
    int (*is_device_ready)(void *context, uint16_t address, uint32_t trials, uint32_t timeout_ms);

    /* Up to nine clock pulses and a STOP, then reinitialises the controller. May be NULL. */
    int (*recover_bus)(void *context);

    /* Returns the result of the last call and describes it, or BUSY while a started transfer is under way. */
    int (*get_error)(void *context, struct backplane_i2c_error *error);

    /*
     * Each starts a transaction of one message and returns at once. The message and its data stay valid until get_error
     * no longer returns BUSY, or until deinit. Both may be NULL.
     */
    int (*transmit_start)(void *context, const struct backplane_i2c_message *message);
    int (*receive_start)(void *context, const struct backplane_i2c_message *message);
};

/* Returns a table that lives as long as the library is loaded. */
__attribute__((visibility("default"))) const struct backplane_i2c_table *backplane_i2c_get_table(void);

#ifdef __cplusplus
}
#endif

#endif
