@org.jspecify.annotations.NullMarked
package io.backplane.driver.pca9685.internal;
