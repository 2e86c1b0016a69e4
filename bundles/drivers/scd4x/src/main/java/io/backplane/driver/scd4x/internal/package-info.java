@org.jspecify.annotations.NullMarked
package io.backplane.driver.scd4x.internal;
