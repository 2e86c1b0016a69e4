@org.jspecify.annotations.NullMarked
package io.backplane.driver.timeproportioning.internal;
