/** Opens, swaps and isolates devices, and makes the handles through which they are called. */
@org.jspecify.annotations.NullMarked
package io.backplane.core.internal.device;
