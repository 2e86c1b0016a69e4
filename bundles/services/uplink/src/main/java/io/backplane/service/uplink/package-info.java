/** Reaching a server that may be away: addresses, TLS, retries and files that survive a power cut. */
@org.jspecify.annotations.NullMarked
package io.backplane.service.uplink;
