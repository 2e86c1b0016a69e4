@org.jspecify.annotations.NullMarked
package io.backplane.driver.hd44780.internal;
