@org.jspecify.annotations.NullMarked
package io.backplane.driver.max31855.internal;
