@org.jspecify.annotations.NullMarked
package io.backplane.driver.bh1750.internal;
