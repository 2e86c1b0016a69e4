@org.jspecify.annotations.NullMarked
package io.backplane.driver.rotaryencoder.internal;
