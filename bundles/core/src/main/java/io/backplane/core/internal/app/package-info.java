/** Runs and supervises the applications of the wiring. */
@org.jspecify.annotations.NullMarked
package io.backplane.core.internal.app;
