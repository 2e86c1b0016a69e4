@org.jspecify.annotations.NullMarked
package io.backplane.driver.stepper.internal;
