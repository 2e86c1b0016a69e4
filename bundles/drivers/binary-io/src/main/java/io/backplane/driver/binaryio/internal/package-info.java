/** Inputs and outputs that are on or off. */
@org.jspecify.annotations.NullMarked
package io.backplane.driver.binaryio.internal;
