/** Runs the built distribution as a user would, for integration tests. */
@org.jspecify.annotations.NullMarked
package io.backplane.itests.support;
