@org.jspecify.annotations.NullMarked
package io.backplane.driver.max7219.internal;
