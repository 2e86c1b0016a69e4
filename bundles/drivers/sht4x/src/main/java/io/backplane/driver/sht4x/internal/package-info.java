@org.jspecify.annotations.NullMarked
package io.backplane.driver.sht4x.internal;
