package io.backplane.setting;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.osgi.service.component.annotations.ComponentPropertyType;

/**
 * The names by which a wiring or a command line asks for a component: a driver, an application, a chip model or a
 * command. They are a service property, so a component that nobody asks for is never loaded.
 */
@ComponentPropertyType
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface Names {
    /** Makes the service property {@code backplane.names}. */
    String PREFIX_ = "backplane.";

    /** Returns the names, in lower case with hyphens. */
    String[] value();
}
