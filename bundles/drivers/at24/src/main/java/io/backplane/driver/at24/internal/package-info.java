@org.jspecify.annotations.NullMarked
package io.backplane.driver.at24.internal;
