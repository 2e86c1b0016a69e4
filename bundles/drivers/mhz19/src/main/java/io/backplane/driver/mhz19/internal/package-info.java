@org.jspecify.annotations.NullMarked
package io.backplane.driver.mhz19.internal;
