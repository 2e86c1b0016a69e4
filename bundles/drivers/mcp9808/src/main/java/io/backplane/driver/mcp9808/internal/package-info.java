@org.jspecify.annotations.NullMarked
package io.backplane.driver.mcp9808.internal;
