@org.jspecify.annotations.NullMarked
package io.backplane.driver.ads1x15.internal;
