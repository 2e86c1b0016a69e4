@org.jspecify.annotations.NullMarked
package io.backplane.driver.ds18b20.internal;
