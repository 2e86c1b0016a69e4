/** Reads wiring files and board profiles, keeping the line of everything. */
@org.jspecify.annotations.NullMarked
package io.backplane.core.internal.wiring;
