@org.jspecify.annotations.NullMarked
package io.backplane.driver.mpu6050.internal;
