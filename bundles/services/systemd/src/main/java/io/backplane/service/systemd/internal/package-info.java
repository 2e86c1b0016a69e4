/** The sd_notify protocol. */
@org.jspecify.annotations.NullMarked
package io.backplane.service.systemd.internal;
