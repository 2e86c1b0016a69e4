@org.jspecify.annotations.NullMarked
package io.backplane.driver.mcp230xx.internal;
