// A bus that runs anywhere: in place of a controller it has one LM75 at 0x48, made of four registers.
// It uses no heap, no exceptions and no RTTI. To drive real hardware, replace Thermometer and Bus::move.
#include "backplane_i2c.h"

#include <cstdio>
#include <cstdlib>
#include <new>

namespace {

class Thermometer {
public:
    static constexpr uint16_t address = 0x48;

    void set(long celsius) { registers_[0] = static_cast<uint16_t>(celsius * 256); }

    // The first byte points at a register, and the others fill it, high byte first. The temperature is read-only.
    void write(const uint8_t *data, uint16_t length) {
        if (length > 0) {
            pointer_ = data[0] & 3;
        }
        if (length > 1 && pointer_ != 0) {
            registers_[pointer_] = static_cast<uint16_t>(data[1] << 8 | (length > 2 ? data[2] : 0));
        }
    }

    void read(uint8_t *data, uint16_t length) const {
        for (uint16_t i = 0; i < length; i++) {
            data[i] = static_cast<uint8_t>(registers_[pointer_] >> (i % 2 == 0 ? 8 : 0));
        }
    }

private:
    uint16_t registers_[4] = {0, 0, 75 << 8, 80 << 8};
    uint8_t pointer_ = 0;
};

// Aligned to a cache line, as a DMA descriptor would be.
class alignas(64) Bus {
public:
    int init(const backplane_i2c_config &config) {
        char *end = nullptr;
        long celsius = config.options[0] == '\0' ? 25 : std::strtol(config.options, &end, 10);
        if ((end != nullptr && *end != '\0') || celsius < -55 || celsius > 125) {
            return finish(BACKPLANE_I2C_INVAL, "options must be a temperature from -55 to 125");
        }
        chip_.set(celsius);
        return finish(BACKPLANE_I2C_OK);
    }

    int transfer(const backplane_i2c_message *messages, uint32_t count) {
        int result = BACKPLANE_I2C_OK;
        for (uint32_t i = 0; i < count && result == BACKPLANE_I2C_OK; i++) {
            result = move(messages[i]);
        }
        return result;
    }

    int probe(uint16_t address) { return move({address, 0, 0, nullptr}); }

    int recover() { return finish(BACKPLANE_I2C_OK); }

    int describe(backplane_i2c_error &error) const {
        error.phase = result_ == BACKPLANE_I2C_NACK ? BACKPLANE_I2C_PHASE_ADDRESS : BACKPLANE_I2C_PHASE_UNKNOWN;
        std::snprintf(error.text, sizeof error.text, "%s", text_);
        return result_;
    }

private:
    int move(const backplane_i2c_message &message) {
        if ((message.flags & ~BACKPLANE_I2C_READ) != 0) {
            return finish(BACKPLANE_I2C_UNSUPPORTED, "this bus has only plain reads and writes");
        }
        if (message.address != Thermometer::address) {
            return finish(BACKPLANE_I2C_NACK, "no chip has that address");
        }
        if ((message.flags & BACKPLANE_I2C_READ) != 0) {
            chip_.read(message.data, message.length);
        } else {
            chip_.write(message.data, message.length);
        }
        return finish(BACKPLANE_I2C_OK);
    }

    int finish(int result, const char *text = "") {
        text_ = text;
        return result_ = result;
    }

    Thermometer chip_;
    int result_ = BACKPLANE_I2C_OK;
    const char *text_ = "";
};

Bus &bus(void *context) { return *static_cast<Bus *>(context); }

int init(void *context, const backplane_i2c_config *config) { return (new (context) Bus)->init(*config); }

int deinit(void *context) {
    bus(context).~Bus();
    return BACKPLANE_I2C_OK;
}

int transfer(void *context, const backplane_i2c_message *messages, uint32_t count, uint32_t /*timeout_ms*/) {
    return bus(context).transfer(messages, count);
}

int is_device_ready(void *context, uint16_t address, uint32_t /*trials*/, uint32_t /*timeout_ms*/) {
    return bus(context).probe(address);
}

int recover_bus(void *context) { return bus(context).recover(); }

int get_error(void *context, backplane_i2c_error *error) { return bus(context).describe(*error); }

constexpr backplane_i2c_table table = {
    BACKPLANE_I2C_VERSION,
    sizeof(backplane_i2c_table),
    sizeof(Bus),
    alignof(Bus),
    init,
    deinit,
    transfer,
    is_device_ready,
    recover_bus,
    get_error,
    nullptr, // transmit_start
    nullptr, // receive_start
};

} // namespace

const backplane_i2c_table *backplane_i2c_get_table() { return &table; }
