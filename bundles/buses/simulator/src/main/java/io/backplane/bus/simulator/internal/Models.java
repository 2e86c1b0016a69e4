package io.backplane.bus.simulator.internal;

import io.backplane.sim.Chip;
import io.backplane.sim.ChipContext;
import io.backplane.sim.ChipModel;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The chip models on offer. It takes no lock, because the registry calls it while bundles start and stop. */
final class Models {
    /** A bundle registers its driver before its model, so a transfer to a chip with no model waits a little. */
    static final Duration POLL = Duration.ofMillis(5);

    static final int POLLS = 100;

    private static final Logger LOG = LoggerFactory.getLogger(Models.class);

    private final List<Offer> offers = new CopyOnWriteArrayList<>();

    void add(Object key, Collection<?> names, Supplier<Optional<ChipModel>> model) {
        offers.add(new Offer(key, names, model));
    }

    /** Returns the names that the model had. */
    Collection<?> remove(Object key) {
        for (Offer offer : offers) {
            if (offer.key.equals(key)) {
                offers.remove(offer);
                return offer.names;
            }
        }
        return List.of();
    }

    /** Makes a chip with the oldest model that can, so a bundle's model takes over only once that bundle is kept. */
    @Nullable
    Chip create(ChipContext context, Function<ChipModel, Chip> making) {
        RuntimeException failure = null;
        for (Offer offer : offers) {
            try {
                ChipModel model = offer.names.contains(context.driver()) ? offer.model() : null;
                if (model != null) {
                    return making.apply(model);
                }
            } catch (RuntimeException e) {
                failure = e;
            }
        }
        if (failure != null) {
            LOG.warn("The chip model of {} failed: {}", context.driver(), failure.toString());
        }
        return null;
    }

    private static final class Offer {
        private final Object key;
        private final Collection<?> names;
        private final Supplier<Optional<ChipModel>> source;
        private @Nullable ChipModel model;

        Offer(Object key, Collection<?> names, Supplier<Optional<ChipModel>> source) {
            this.key = key;
            this.names = names;
            this.source = source;
        }

        @Nullable
        ChipModel model() {
            if (model == null) {
                model = source.get().orElse(null);
            }
            return model;
        }
    }
}
