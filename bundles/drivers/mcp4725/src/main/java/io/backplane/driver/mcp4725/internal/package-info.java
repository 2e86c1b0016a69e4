@org.jspecify.annotations.NullMarked
package io.backplane.driver.mcp4725.internal;
