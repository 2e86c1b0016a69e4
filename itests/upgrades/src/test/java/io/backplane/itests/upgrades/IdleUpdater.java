package io.backplane.itests.upgrades;

/** Stands in for an updater that starts, but never gets round to judging its release. */
public final class IdleUpdater implements Runnable {
    @Override
    public void run() {}
}
