/** What stands in for the launcher in somebody else's framework. */
@org.jspecify.annotations.NullMarked
package io.backplane.service.embedding.internal;
