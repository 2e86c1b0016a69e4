package io.backplane.service.modbus.internal;

import io.backplane.setting.Setting;
import io.backplane.setting.SettingException;
import java.math.BigInteger;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An IP address with the length of its prefix. Only numbers are read, so nothing waits for a name server. */
record Network(InetAddress base, int prefix) {
    private static final String OCTET = "(25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])";

    /** Reads {@code 192.0.2.7} or {@code 192.0.2.0/24}, or the same in IPv6. */
    static Network parse(Setting<?> setting, String text) {
        String[] parts = text.split("/", 2);
        InetAddress base = address(setting, parts[0]);
        int bits = 8 * base.getAddress().length;
        if (parts.length > 1 && !(parts[1].matches("[0-9]{1,3}") && Integer.parseInt(parts[1]) <= bits)) {
            throw new SettingException(setting, "'" + text + "' needs a prefix of 0 to " + bits + " bits after the /");
        }
        return new Network(base, parts.length > 1 ? Integer.parseInt(parts[1]) : bits);
    }

    /** Reads {@code 192.0.2.7:502} or {@code [2001:db8::7]:502}. */
    static InetSocketAddress socket(Setting<?> setting, String text) {
        Matcher parts = Pattern.compile("(?:([^:]+)|\\[(.+)]):([0-9]{1,5})").matcher(text);
        int port = parts.matches() ? Integer.parseInt(parts.group(3)) : 0;
        if (port < 1 || port > 0xFFFF) {
            throw new SettingException(
                    setting, "takes an address and a port, such as 192.0.2.7:502, or 0.0.0.0:502 for every interface");
        }
        return new InetSocketAddress(address(setting, parts.group(parts.group(1) != null ? 1 : 2)), port);
    }

    private static InetAddress address(Setting<?> setting, String text) {
        try {
            if (text.matches("(" + OCTET + "\\.){3}" + OCTET)) {
                return InetAddress.getByName(text);
            } else if (text.matches("(?=.*:)[\\p{XDigit}:.]{2,45}")) {
                return InetAddress.getByName("[" + text + "]");
            }
            throw new UnknownHostException(text);
        } catch (UnknownHostException e) {
            throw new SettingException(
                    setting, "'" + text + "' is no IP address; write it in numbers, such as 127.0.0.1");
        }
    }

    boolean contains(InetAddress peer) {
        byte[] own = base.getAddress();
        byte[] other = peer.getAddress();
        return own.length == other.length
                && new BigInteger(1, own).xor(new BigInteger(1, other)).bitLength() <= 8 * own.length - prefix;
    }
}
