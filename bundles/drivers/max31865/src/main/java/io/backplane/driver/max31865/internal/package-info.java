@org.jspecify.annotations.NullMarked
package io.backplane.driver.max31865.internal;
