/** The two ends of the command socket. It needs only the JDK, so a command starts quickly. */
@org.jspecify.annotations.NullMarked
package io.backplane.client;
