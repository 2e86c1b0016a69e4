package io.backplane.service.mqtt.internal;

import java.util.Optional;

/**
 * The topics of one unit.
 *
 * @param root what they all start with
 */
record Topics(String root) {
    private static final String SET = "/set";

    String status() {
        return root + "/status";
    }

    String state() {
        return root + "/state";
    }

    String reading(String port) {
        return root + "/ports/" + port;
    }

    String command(String port) {
        return reading(port) + SET;
    }

    String result(String port) {
        return reading(port) + "/result";
    }

    /** Returns the port that a topic commands, if it is a command's topic. */
    Optional<String> commanded(String topic) {
        int start = reading("").length();
        return topic.startsWith(reading("")) && topic.endsWith(SET) && topic.length() > start + SET.length()
                ? Optional.of(topic.substring(start, topic.length() - SET.length()))
                : Optional.empty();
    }
}
