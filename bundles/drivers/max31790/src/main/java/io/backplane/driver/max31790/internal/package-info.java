@org.jspecify.annotations.NullMarked
package io.backplane.driver.max31790.internal;
