@org.jspecify.annotations.NullMarked
package io.backplane.driver.mcp3008.internal;
