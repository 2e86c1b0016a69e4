package io.backplane.core.internal.claim;

import io.backplane.core.internal.plan.PortSpec;
import io.backplane.platform.Claim;
import io.backplane.port.PortKind;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The claims on one output, and the value that follows from them. It touches no hardware and reads no clock. Off and
 * on are 0 and 1, and NaN is no value. What a loop calls allocates nothing. A member takes its group's lock, and never the other way round.
 */
public final class Claims {
    /** The owner of what the wiring says. */
    public static final String WIRING = "wiring";

    /** The least hold during a change, in which a successor that has failed is taken back. */
    private static final long TAKING_BACK = 2_000_000_000;

    private final Supplier<PortSpec> spec;

    private final Kin kin;
    private final Holds holds = new Holds();
    private double lastTicked = Double.NaN;

    private final List<Demand> demands = new ArrayList<>(1);

    private final Rest rest = new Rest();

    /** Whether the resting value was written since a loop's last step, and so outranks the loops. */
    private boolean written;

    /** Whether a loop has lost the output, which from then on rests at its safe value. */
    private boolean fallen;

    private long falls;

    /** Follows the safe value, the hold and the way of combining that {@code spec} gives at each moment. */
    public Claims(Supplier<PortSpec> spec) {
        this.spec = spec;
        this.kin = new Kin(this, spec);
    }

    /** Takes over from an output of the same name, which a change had removed before it was undone. */
    public synchronized void inherit(Claims earlier) {
        holds.inherit(earlier.holds);
        demands.addAll(earlier.demands);
        rest.inherit(earlier.rest);
        written = earlier.written;
        fallen = earlier.fallen;
    }

    /** Returns the value that the output should have. */
    public synchronized double value() {
        Bid top = holds.top();
        Kin.Membership held = heldGroup();
        return top != null ? top.value() : held != null ? relayed(held) : belowHolds();
    }

    private synchronized Claim.Level level() {
        Bid top = holds.top();
        Demand winner = written ? null : winner();
        if (top != null || heldGroup() != null) {
            return top != null ? top.level() : Claim.Level.HAND;
        }
        return winner != null
                ? (winner.isOwn() && !isSafeGroup(winner) ? Claim.Level.LOOP : Claim.Level.SAFE)
                : restsSafe() ? Claim.Level.SAFE : rest.level();
    }

    /** Returns whether nobody asks for a value, so that the output only rests where it started or a loop left it. */
    public synchronized boolean isVacant() {
        Claim.Level level = level();
        return level == Claim.Level.INITIAL || (level == Claim.Level.LOOP && winner() == null);
    }

    /** Forgets the resting value if it is vacant, or if that is a plain write and {@code writesToo}. */
    public synchronized void vacate(boolean writesToo) {
        if (isVacant() || (writesToo && rest.level() == Claim.Level.WRITE)) {
            rest.moveTo(Claim.Level.INITIAL, WIRING, Double.NaN, rest.since());
            written = false;
        }
    }

    /** Returns its group, if that is held by hand. */
    private Kin.@Nullable Membership heldGroup() {
        Kin.Membership in = kin.membership();
        return in != null && in.group().level() == Claim.Level.HAND ? in : null;
    }

    /** While the group's part works, it shapes the value. */
    private double relayed(Kin.Membership in) {
        Demand demand = demandOf(in.driver());
        return demand.isOwn() && !demand.isLapsing() && !Double.isNaN(demand.bid(Double.NaN))
                ? demand.bid(Double.NaN)
                : in.group().value();
    }

    private boolean isSafeGroup(Demand demand) {
        Kin.Membership in = kin.membership();
        return in != null && in.driver().equals(demand.claimant()) && in.group().level() == Claim.Level.SAFE;
    }

    private double bid(Demand demand) {
        return isSafeGroup(demand) ? safe() : demand.bid(safe());
    }

    private double belowHolds() {
        Demand winner = written ? null : winner();
        return winner != null ? bid(winner) : restsSafe() ? safe() : rest.value();
    }

    private boolean restsSafe() {
        return fallen && !written && !Double.isNaN(safe());
    }

    /** Returns the safe value: its group's, else its own, else the highest of its members'. */
    public double safe() {
        return kin.safe();
    }

    Kin kin() {
        return kin;
    }

    /** Makes it the group of some outputs, which a part drives for it. */
    public void setMembers(Claimant driver, List<Claims> next) {
        kin.setMembers(driver, next.stream().map(Claims::kin).toList());
    }

    /** Lets its members go. */
    public void disband() {
        kin.keepOnly(List.of());
    }

    private @Nullable Demand winner() {
        double sign = spec.get().lowestWins() ? -1 : 1;
        Demand winner = null;
        for (int i = 0; i < demands.size(); i++) {
            double bid = bid(demands.get(i));
            if (!Double.isNaN(bid) && (winner == null || sign * bid > sign * bid(winner))) {
                winner = demands.get(i);
            }
        }
        return winner;
    }

    /** Says what the output started with, unless that is known. */
    public synchronized void startAt(double initial, long now) {
        if (Double.isNaN(rest.value())) {
            rest.moveTo(Claim.Level.INITIAL, WIRING, initial, now);
        }
    }

    /** Watches a claimant from now on, even if it never writes. */
    public synchronized void enlist(Claimant claimant) {
        demandOf(claimant);
    }

    private Demand demandOf(Claimant claimant) {
        for (int i = 0; i < demands.size(); i++) {
            if (demands.get(i).claimant().name().equals(claimant.name())) {
                demands.get(i).passTo(claimant);
                return demands.get(i);
            }
        }
        Demand fresh = new Demand(claimant);
        demands.add(fresh);
        return fresh;
    }

    /** Notes a loop's demand, and returns its last. */
    public synchronized double demand(Claimant claimant, double value, long now) {
        Demand demand = demandOf(claimant);
        double before = demand.bid(safe());
        demand.ask(value, now);
        written &= demand.isExpired();
        return before;
    }

    /** Renews a loop's demand after a step, even one that did not repeat it. Returns whether the value has changed. */
    public synchronized boolean stepped(Claimant claimant) {
        double before = value();
        for (int i = 0; i < demands.size(); i++) {
            Demand demand = demands.get(i);
            if (demand.claimant().equals(claimant)) {
                demand.renew(true);
                written &= Double.isNaN(demand.bid(safe()));
            }
        }
        return Double.compare(before, value()) != 0;
    }

    /** Returns how often the output has been made safe. A plain write notes this before it waits for the device. */
    public synchronized long falls() {
        return falls;
    }

    /** Returns why a plain write that began at {@code seenFalls} cannot be made, or null. */
    public synchronized @Nullable String obstacle(long seenFalls, long now) {
        Bid holder = holds.top();
        Kin.Membership held = heldGroup();
        if (holder == null && held != null) {
            return "its group " + held.group().spec.get().name()
                    + " is held by hand; release that, or write with a time";
        }
        return holder != null
                ? Holds.obstacle(holder, now)
                : seenFalls == falls ? null : "it was made safe while this write waited";
    }

    /** Notes a plain write, unless an {@link #obstacle} has come up meanwhile. */
    public synchronized void write(String owner, double value, long seenFalls, long now) {
        if (holds.top() == null && seenFalls == falls) {
            rest.moveTo(Claim.Level.WRITE, owner, value, now);
            written = true;
        }
    }

    /** Replaces the alarms' claims by these, which are by priority. Returns whether they differ. */
    public synchronized boolean setAlarms(Map<String, Double> values, long now) {
        boolean differ = holds.setAlarms(values, now);
        written &= !differ || values.isEmpty();
        return differ;
    }

    /** Makes a hand claim, in place of the same owner's last. Returns what takes it back. */
    public synchronized Runnable hold(String owner, double value, long now, long until) {
        Bid fresh = new Bid(Claim.Level.HAND, owner, value, now, OptionalLong.of(until));
        List<Bid> replaced = holds.add(fresh);
        boolean wasWritten = written;
        written = false;
        return () -> {
            synchronized (this) {
                if (holds.remove(fresh)) {
                    replaced.forEach(holds::add);
                    written = wasWritten;
                }
            }
        };
    }

    /** Ends the hand claims, and returns whether there were any. */
    public synchronized boolean release() {
        return holds.release();
    }

    /** Ends the hand claims for other values, and sets the safe one as a plain write would that no earlier one can undo. */
    public synchronized void makeSafe(long now) {
        holds.releaseUnlessAt(safe());
        rest.moveTo(Claim.Level.SAFE, WIRING, safe(), now);
        written = true;
        falls++;
    }

    /** Returns the value for an output that is being given up: an alarm's, or else the safe one. */
    public synchronized double lastValue() {
        Bid top = holds.top();
        return top != null && top.level() == Claim.Level.ALARM ? top.value() : safe();
    }

    /**
     * Ends what has expired.
     *
     * @param handingOver whether claimants that have gone may be about to come back under the same name
     */
    public synchronized Upshot tick(long now, boolean handingOver) {
        long fallsBefore = falls;
        // A member's value also changes with its group's claims, of which it is not told.
        double before = kin.membership() != null ? lastTicked : value();
        holds.expire(now);
        for (int i = demands.size() - 1; i >= 0; i--) {
            Demand demand = demands.get(i);
            Claimant.Standing standing = demand.claimant().standing(spec.get().name());
            boolean gone = standing == Claimant.Standing.GONE;
            if (!gone && standing != Claimant.Standing.DEAD) {
                demand.renew(standing == Claimant.Standing.LOOP);
            } else if (!(gone && handingOver)) {
                if (demand.lapse(now, Math.max(spec.get().hold().toNanos(), handingOver ? TAKING_BACK : 0))) {
                    expire(demand, gone, now);
                }
                if (gone && demand.isExpired()) {
                    demands.remove(i);
                }
            }
        }
        lastTicked = value();
        return falls != fallsBefore
                ? Upshot.FALLEN
                : Double.compare(before, lastTicked) != 0 ? Upshot.CHANGED : Upshot.UNCHANGED;
    }

    private void expire(Demand demand, boolean gone, long now) {
        double before = belowHolds();
        demand.expire(now);
        boolean attended = demands.stream().anyMatch(other -> other.isLoop() && !other.isExpired());
        if (Double.isNaN(safe())) {
            if (!written && demand.isLoop() && winner() == null) {
                rest.moveTo(Claim.Level.LOOP, demand.claimant().name(), before, now);
            }
        } else if (!attended || (demand.isLoop() && !gone)) {
            rest.moveTo(Claim.Level.SAFE, WIRING, safe(), now);
            fallen |= demand.isLoop();
            written = false;
            falls++;
        }
    }

    /** Returns the claims, highest first. */
    public synchronized List<Claim> list(long now) {
        Bid resting = rest.describe();
        List<Bid> bids = new ArrayList<>(holds.all());
        Kin.Membership held = heldGroup();
        if (held != null) {
            bids.add(new Bid(Claim.Level.HAND, held.driver().name(), relayed(held), now));
        }
        if (written) {
            bids.add(resting);
        }
        double sign = spec.get().lowestWins() ? 1 : -1;
        List<Bid> loops = demands.stream()
                .filter(demand -> held == null || !held.driver().equals(demand.claimant()))
                .map(demand -> isSafeGroup(demand)
                        ? new Bid(Claim.Level.SAFE, demand.claimant().name(), safe(), now)
                        : demand.describe(safe()))
                .filter(bid -> !Double.isNaN(bid.value()))
                .sorted(Comparator.comparingDouble(bid -> sign * bid.value()))
                .toList();
        bids.addAll(loops);
        if (!Double.isNaN(safe()) && (restsSafe() || !loops.isEmpty())) {
            bids.add(new Bid(Claim.Level.SAFE, WIRING, safe(), rest.since()));
        } else if (!written && loops.isEmpty() && !Double.isNaN(rest.value())) {
            bids.add(resting);
        }
        boolean binary = spec.get().info().kind().form() == PortKind.Form.SWITCH;
        return IntStream.range(0, bids.size())
                .mapToObj(i -> bids.get(i).toClaim(binary, now, i == 0))
                .toList();
    }
}
