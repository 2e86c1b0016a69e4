@org.jspecify.annotations.NullMarked
package io.backplane.service.web.internal;
