package io.backplane.core.internal.plan;

import io.backplane.core.internal.wiring.Place;
import io.backplane.core.internal.wiring.Problems;
import io.backplane.core.internal.wiring.Wiring;
import io.backplane.platform.BoardProfile;
import java.util.Map;
import java.util.Optional;

/**
 * The profile under a wiring.
 *
 * @param problems what is wrong in the profile's own files
 */
public record Board(Optional<String> name, Wiring wiring, Problems problems) {
    /** No profile. */
    public static final Board NONE = new Board(Optional.empty(), Wiring.EMPTY, new Problems());

    static Board read(String name, Provider<BoardProfile> profile) {
        Problems problems = new Problems();
        Wiring wiring = Wiring.EMPTY;
        try {
            for (Map.Entry<String, String> file : profile.get().files().entrySet()) {
                wiring = Wiring.parse(file.getKey(), file.getValue(), true, problems)
                        .over(wiring);
            }
        } catch (RuntimeException | LinkageError e) {
            problems.add(new Place(profile.bundle(), 0), Faults.describe(e));
        }
        return new Board(Optional.of(name), wiring, problems);
    }
}
