@org.jspecify.annotations.NullMarked
package io.backplane.driver.bme680.internal;
