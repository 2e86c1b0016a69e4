/** The platform's log. The system bundle exports this package for the console. */
@org.jspecify.annotations.NullMarked
package io.backplane.logging;
