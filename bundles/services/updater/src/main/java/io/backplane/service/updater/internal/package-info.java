@org.jspecify.annotations.NullMarked
package io.backplane.service.updater.internal;
