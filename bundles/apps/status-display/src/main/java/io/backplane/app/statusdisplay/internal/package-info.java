/** Shows ports on a display. */
@org.jspecify.annotations.NullMarked
package io.backplane.app.statusdisplay.internal;
