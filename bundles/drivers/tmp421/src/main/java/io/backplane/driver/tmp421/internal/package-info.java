@org.jspecify.annotations.NullMarked
package io.backplane.driver.tmp421.internal;
