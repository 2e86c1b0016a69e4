@org.jspecify.annotations.NullMarked
package io.backplane.driver.sdp8xx.internal;
