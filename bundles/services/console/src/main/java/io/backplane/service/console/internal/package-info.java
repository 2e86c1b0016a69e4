/** Hosts every command of {@code backplane}, and provides those that inspect and drive a unit. */
@org.jspecify.annotations.NullMarked
package io.backplane.service.console.internal;
