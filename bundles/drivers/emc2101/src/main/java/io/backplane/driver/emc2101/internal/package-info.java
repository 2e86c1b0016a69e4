@org.jspecify.annotations.NullMarked
package io.backplane.driver.emc2101.internal;
