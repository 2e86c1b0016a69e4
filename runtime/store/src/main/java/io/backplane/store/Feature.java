package io.backplane.store;

import java.util.Map;

/**
 * What a feature document says besides listing bundles.
 *
 * @param when the framework property without which its bundles are left out, or empty
 * @param properties the framework properties that it sets
 */
public record Feature(String when, Map<String, String> properties) {}
