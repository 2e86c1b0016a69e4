package io.backplane.linux;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

class KeeperTest {
    private final List<Integer> closed = new CopyOnWriteArrayList<>();

    @Test
    void aSuccessorAdoptsOnceAndNoThreadStays() {
        Keeper keeper = new Keeper(closed::add, Duration.ofHours(1));
        keeper.keep("line", 7, List.of(3L));
        assertThat(keeper.adopt("line")).contains(new Keeper.Kept(7, List.of(3L)));
        assertThat(keeper.adopt("line")).isEmpty();
        await().until(() -> Thread.getAllStackTraces().keySet().stream()
                .noneMatch(thread -> thread.getName().equals("backplane-keeper")));
        assertThat(closed).isEmpty();
    }

    @Test
    void unclaimedDescriptorsCloseAfterTheGracePeriod() {
        Keeper keeper = new Keeper(closed::add, Duration.ofMillis(20));
        keeper.keep("a", 7, List.of());
        keeper.keep("b", 8, List.of());
        await().until(() -> closed.equals(List.of(7, 8)));
        assertThat(keeper.adopt("a")).isEmpty();
    }

    @Test
    void nothingIsLeakedWhenReplacedDiscardedOrShutDown() {
        Keeper keeper = new Keeper(closed::add, Duration.ofHours(1));
        keeper.keep("a", 1, List.of());
        keeper.keep("a", 2, List.of());
        keeper.keep("b", 3, List.of());
        keeper.discard("b"::equals);
        keeper.close();
        keeper.keep("c", 4, List.of());
        assertThat(closed).containsExactly(1, 3, 2, 4);
    }
}
