package io.backplane.service.trace.internal;

import io.backplane.bus.GpioLine;
import io.backplane.bus.I2cBus;
import io.backplane.bus.ModbusBus;
import io.backplane.bus.PwmChannel;
import io.backplane.bus.SerialPort;
import io.backplane.bus.SpiDevice;
import io.backplane.platform.Platform;
import io.backplane.platform.PortInfo;
import io.backplane.platform.PortStatus;
import io.backplane.platform.State;
import io.backplane.platform.Status;
import io.backplane.port.Actuator;
import io.backplane.port.BinaryOutput;
import io.backplane.setting.Setting;
import io.backplane.trace.Tracer;
import io.backplane.trace.Transfer;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** A condition, resolved against the wiring so that testing a transfer is cheap. */
final class Trigger {
    private static final Setting<Integer> ADDRESS = Setting.integer("address", 0, 0x3FF, "I2C address");
    private static final Setting<Integer> REGISTER = Setting.integer("register", 0, 0xFFFF, "Register");
    private static final Set<Class<?>> OUTPUTS =
            Set.of(Actuator.class, BinaryOutput.class, GpioLine.class, PwmChannel.class);
    private static final Set<Class<?>> BUSES = Set.of(I2cBus.class, SpiDevice.class, SerialPort.class, ModbusBus.class);

    /** Where to look: everywhere, or on some ports and at one device's transfers. */
    record Scope(boolean everything, Set<String> ports, Optional<String> caller) {
        static final Scope ALL = new Scope(true, Set.of(), Optional.empty());

        boolean covers(String port, String madeBy) {
            return everything
                    || ports.contains(port)
                    || (caller.isPresent() && caller.get().equals(madeBy));
        }
    }

    final Scope scope;
    final boolean watch;
    private final int address;
    private final byte[] register;
    private final boolean errors;

    Trigger(Tracer.Condition condition, Scope scope) {
        this.scope = scope;
        address = condition.address().map(text -> ADDRESS.parse(List.of(text))).orElse(-1);
        register = condition.register().map(Trigger::register).orElse(new byte[0]);
        errors = condition.errors();
        watch = condition.watch();
    }

    static Trigger of(Tracer.Condition condition, Platform platform) {
        if (condition.subject().isPresent() && condition.register().isPresent()) {
            refuseManualNumber(
                    condition.subject().get(), condition.register().get().strip(), platform);
        }
        boolean outputs = condition.watch()
                && condition.address().isEmpty()
                && condition.register().isEmpty();
        return new Trigger(
                condition,
                condition.subject().map(name -> scope(name, outputs, platform)).orElse(Scope.ALL));
    }

    /** A Modbus manual's 40012 is address 11, and a trace that waited for 40012 would stay silent. */
    private static void refuseManualNumber(String subject, String register, Platform platform) {
        int number = register.matches("[034][0-9]{4,5}") ? Integer.parseInt(register.substring(1)) : 0;
        if (number == 0) {
            return;
        }
        Scope scope = scope(subject, false, platform);
        Set<String> near = new HashSet<>(scope.ports());
        platform.status().devices().stream()
                .filter(device -> scope.caller().equals(Optional.of(device.name())))
                .forEach(device -> near.addAll(device.uses()));
        if (near.stream().anyMatch(port -> platform.describe(port).type() == ModbusBus.class)) {
            throw new IllegalArgumentException("register: " + register
                    + " looks like a manual's number, which counts from 1. Addresses count from 0, as on the wire, so write "
                    + (number - 1) + ", or the address in hexadecimal");
        }
    }

    static boolean isTraced(PortInfo port) {
        return BUSES.contains(port.type()) || OUTPUTS.contains(port.type());
    }

    boolean matches(TransferSlot slot) {
        if (!scope.covers(slot.port, slot.caller) || (errors && !slot.failed())) {
            return false;
        }
        if (slot.kind == Transfer.Kind.OUTPUT) {
            return address < 0 && register.length == 0;
        }
        if (slot.kind == Transfer.Kind.MODBUS) {
            return matchesModbus(slot);
        }
        for (int i = 0; i < slot.count(); i++) {
            if (matches(slot, i)) {
                return true;
            }
        }
        return false;
    }

    private boolean matchesModbus(TransferSlot slot) {
        int function = slot.at(0, 0);
        int first = slot.at(0, 1) << 8 | slot.at(0, 2);
        int count = function == 5 || function == 6 ? 1 : slot.at(0, 3) << 8 | slot.at(0, 4);
        int wanted = 0;
        for (byte part : register) {
            wanted = wanted << 8 | (part & 0xFF);
        }
        return (address < 0 || slot.address(0) == address)
                && (register.length == 0 || (wanted >= first && wanted < first + count))
                && (!watch || function > 4);
    }

    private boolean matches(TransferSlot slot, int message) {
        boolean i2c = slot.kind == Transfer.Kind.I2C;
        if (address >= 0 && !(i2c && slot.address(message) == address)) {
            return false;
        }
        if (register.length > 0
                && (slot.isRead(message) || (!i2c && message > 0) || !slot.startsWith(message, register))) {
            return false;
        }
        if (!watch) {
            return true;
        }
        // On I2C, a write that a read follows, or that ends with the register's number, only sets the pointer.
        boolean pointer = i2c
                && (slot.length(message) <= register.length
                        || (message + 1 < slot.count() && slot.isRead(message + 1)));
        return !slot.isRead(message) && !pointer;
    }

    private static Scope scope(String name, boolean outputs, Platform platform) {
        String device = platform.status().devices().stream()
                .map(Status.Part::name)
                .filter(name::equalsIgnoreCase)
                .findFirst()
                .orElse(null);
        if (device == null) {
            PortInfo port = port(name, platform);
            if (isTraced(port)) {
                return new Scope(false, Set.of(port.name()), Optional.empty());
            }
            device = port.device();
        }
        Set<String> ports = new HashSet<>();
        boolean hasOutput = false;
        for (PortStatus port : platform.ports()) {
            if (port.info().device().equals(device)) {
                ports.add(port.info().name());
                hasOutput |= OUTPUTS.contains(port.info().type());
            }
        }
        // Whoever watches "fan" wants the code that set the fan, not the fan's driver passing that on.
        return new Scope(false, ports, outputs && hasOutput ? Optional.empty() : Optional.of(device));
    }

    private static PortInfo port(String name, Platform platform) {
        try {
            return platform.describe(name);
        } catch (IllegalArgumentException e) {
            List<String> devices = platform.status().devices().stream()
                    .filter(device -> device.state() != State.IDLE)
                    .map(Status.Part::name)
                    .toList();
            throw new IllegalArgumentException(
                    "there is no device or port '" + name + "'; in use are: " + String.join(", ", devices), e);
        }
    }

    private static byte[] register(String text) {
        int number = REGISTER.parse(List.of(text));
        boolean wide = number > 0xFF || text.strip().matches("(?i)0x[0-9a-f]{4}");
        return wide ? new byte[] {(byte) (number >> 8), (byte) number} : new byte[] {(byte) number};
    }
}
