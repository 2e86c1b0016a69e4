/** A step of the build, which is not shipped. */
@org.jspecify.annotations.NullMarked
package io.backplane.karaf;
