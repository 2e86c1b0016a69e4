@org.jspecify.annotations.NullMarked
package io.backplane.driver.pca954x.internal;
