@org.jspecify.annotations.NullMarked
package io.backplane.service.trace.internal;
