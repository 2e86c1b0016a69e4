@org.jspecify.annotations.NullMarked
package io.backplane.driver.hmc5883l.internal;
