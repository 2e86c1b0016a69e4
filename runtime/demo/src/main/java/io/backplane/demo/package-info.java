/** {@code backplane demo}: it runs a real platform in a throwaway home, and drives it with the real commands. */
@org.jspecify.annotations.NullMarked
package io.backplane.demo;
