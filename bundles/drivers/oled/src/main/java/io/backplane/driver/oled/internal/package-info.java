/** OLED controllers by Solomon Systech and Sino Wealth. */
@org.jspecify.annotations.NullMarked
package io.backplane.driver.oled.internal;
