@org.jspecify.annotations.NullMarked
package io.backplane.driver.aht20.internal;
