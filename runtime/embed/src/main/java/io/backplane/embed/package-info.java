/** The platform inside a program that knows nothing of OSGi. */
@org.jspecify.annotations.NullMarked
package io.backplane.embed;
