@org.jspecify.annotations.NullMarked
package io.backplane.driver.hbridge.internal;
