@org.jspecify.annotations.NullMarked
package io.backplane.driver.emc230x.internal;
