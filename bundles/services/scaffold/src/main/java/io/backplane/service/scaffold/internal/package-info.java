/** Writes standalone projects for new drivers and applications. */
@org.jspecify.annotations.NullMarked
package io.backplane.service.scaffold.internal;
