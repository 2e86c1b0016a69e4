package io.backplane.bus.simulator.internal;

import io.backplane.port.Actuator;
import io.backplane.port.HardwareException;
import io.backplane.port.Unit;
import io.backplane.sim.Rig;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** One wiring as a graph of sockets and nodes. It has no state of its own, and is rebuilt whenever the wiring changes. */
final class Circuit {
    private final List<Rig.Part> devices;
    private final Map<String, Socket> sockets = new LinkedHashMap<>();
    private final Map<String, List<Socket>> socketsByDriver = new HashMap<>();
    private final Map<String, Node> nodes = new HashMap<>();
    private final Map<Node, ThermalPlant> plantsBySensor = new LinkedHashMap<>();
    private final ThermalPlant[] plants;

    Circuit(World world, List<Rig.Part> devices, List<Rig.Part> applications) {
        this.devices = devices;
        for (Rig.Part part : devices) {
            Socket socket = new Socket(world, part);
            sockets.put(part.name(), socket);
            socketsByDriver
                    .computeIfAbsent(part.type(), driver -> new ArrayList<>())
                    .add(socket);
            for (Node node : socket.ports()) {
                nodes.put(node.name(), node);
            }
        }
        for (Socket socket : sockets.values()) {
            socket.wire(nodes);
        }
        for (Socket socket : sockets.values()) {
            socket.joinBus();
            pairTachometers(socket.ports());
        }
        for (Rig.Part application : applications) {
            List<Node> used = new ArrayList<>();
            for (String port : new TreeMap<>(application.links()).values()) {
                Node node = nodes.get(port);
                if (node != null) {
                    used.add(node);
                }
            }
            pairTachometers(used);
            pairTemperatures(world, used);
        }
        plants = plantsBySensor.values().toArray(new ThermalPlant[0]);
    }

    List<Rig.Part> devices() {
        return devices;
    }

    List<Socket> socketsOf(String driver) {
        return socketsByDriver.getOrDefault(driver, List.of());
    }

    @Nullable
    Socket findSocket(String device) {
        return sockets.get(device);
    }

    @Nullable
    Node findNode(String port) {
        return nodes.get(port);
    }

    Node node(String port) {
        Node node = nodes.get(port);
        if (node == null) {
            throw new HardwareException(HardwareException.Kind.GONE, port + " is no longer in the wiring");
        }
        return node;
    }

    /** Brings the physics up to now. Call it before a measurement and after anything that may have moved a fan. */
    void advance() {
        for (ThermalPlant plant : plants) {
            plant.advance();
        }
    }

    /** Among the ports of one chip or one application, the first tachometer belongs to the first fan, and so on. */
    private static void pairTachometers(Collection<Node> ports) {
        Iterator<Node> fans = fans(ports).iterator();
        for (Node port : ports) {
            if (port.measures(Unit.RPM) && fans.hasNext()) {
                port.follow(fans.next());
            }
        }
    }

    private void pairTemperatures(World world, List<Node> used) {
        for (Node sensor : used) {
            if (sensor.measures(Unit.CELSIUS)) {
                for (Node fan : fans(used)) {
                    plantsBySensor
                            .computeIfAbsent(sensor, heated -> new ThermalPlant(world, heated))
                            .add(fan);
                    sensor.heat();
                }
            }
        }
    }

    private static List<Node> fans(Collection<Node> ports) {
        List<Node> fans = new ArrayList<>();
        for (Node port : ports) {
            if (port.is(Actuator.class)) {
                fans.add(port);
            }
        }
        return fans;
    }
}
