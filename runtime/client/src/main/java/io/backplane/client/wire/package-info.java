/** The protocol between the client and the console, which carries a private copy of this package. */
@org.jspecify.annotations.NullMarked
package io.backplane.client.wire;
