@org.jspecify.annotations.NullMarked
package io.backplane.linux.internal;
