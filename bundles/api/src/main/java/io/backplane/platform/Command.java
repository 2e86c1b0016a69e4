package io.backplane.platform;

import io.backplane.setting.Names;
import java.util.concurrent.Callable;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * Adds commands to {@code backplane}. It is a component with {@link Names}, and may be called from several threads at
 * once.
 */
@ConsumerType
public interface Command {
    /**
     * Returns a new object with the annotations of picocli 4 for one invocation. It returns the exit status: 0 for
     * done, 1 for failed. The message of anything that it throws is shown as the error. Its thread is interrupted if
     * the user goes away.
     */
    Callable<Integer> create(String name, Terminal terminal);
}
