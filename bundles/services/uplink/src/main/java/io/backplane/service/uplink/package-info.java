/** Reaching a server that may be away: addresses, TLS, JSON and retries. */
@org.jspecify.annotations.NullMarked
package io.backplane.service.uplink;
