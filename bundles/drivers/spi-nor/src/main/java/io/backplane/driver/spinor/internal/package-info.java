@org.jspecify.annotations.NullMarked
package io.backplane.driver.spinor.internal;
