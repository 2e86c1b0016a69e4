/**
 * The platform's log. The system bundle exports this package for the console.
 *
 * <p>It is internal, yet may only grow: a unit's release keeps its old console when the launcher is upgraded.
 */
@org.jspecify.annotations.NullMarked
package io.backplane.logging;
