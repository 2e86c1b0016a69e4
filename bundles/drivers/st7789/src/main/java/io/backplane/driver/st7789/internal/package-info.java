@org.jspecify.annotations.NullMarked
package io.backplane.driver.st7789.internal;
