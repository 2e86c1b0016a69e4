@org.jspecify.annotations.NullMarked
package io.backplane.driver.ledstrip.internal;
