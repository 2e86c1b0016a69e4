@org.jspecify.annotations.NullMarked
package io.backplane.driver.pms5003.internal;
