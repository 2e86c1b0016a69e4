@org.jspecify.annotations.NullMarked
package io.backplane.driver.ds1307.internal;
