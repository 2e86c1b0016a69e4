/** Holds a temperature with a fan. */
@org.jspecify.annotations.NullMarked
package io.backplane.app.fancontroller.internal;
