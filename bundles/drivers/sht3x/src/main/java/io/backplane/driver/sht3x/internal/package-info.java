@org.jspecify.annotations.NullMarked
package io.backplane.driver.sht3x.internal;
