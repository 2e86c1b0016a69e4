package io.backplane.service.mqtt.internal;

/** What is published or received. */
record Message(String topic, String payload, boolean retained) {}
