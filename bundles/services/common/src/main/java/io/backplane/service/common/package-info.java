/** What the console, the dashboard and the fleet clients must do alike. Each has a copy, so each is swapped alone. */
@org.jspecify.annotations.NullMarked
package io.backplane.service.common;
