@org.jspecify.annotations.NullMarked
package io.backplane.driver.max31785.internal;
