/** The process: it picks a release, runs it in Felix, and routes commands to it. */
@org.jspecify.annotations.NullMarked
package io.backplane.launcher;
