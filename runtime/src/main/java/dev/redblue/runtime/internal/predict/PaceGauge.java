package dev.redblue.runtime.internal.predict;

import dev.redblue.runtime.internal.os.CpuTime;
import dev.redblue.runtime.support.Haste;

/**
 * Follows the machine's speed by the {@link ReferenceProbe}. The profile keeps its times as they
 * would be when that probe takes the time that it first took, so that a slow spell does not last in
 * them. It also keeps the probe's recent level, and how far single looks stray from that.
 */
final class PaceGauge {
  /** Other code slows down by this power of what the reference does. */
  private static final double SENSITIVITY = 0.75;

  /** A spell lasts about a second, so only this much of it is still there in the run. */
  private static final double PERSISTENCE = 0.35;

  /** The weight of a new look in the level. */
  private static final double NEWNESS = 0.02;

  /** The drift is kept as a spread, which must not count as a wild one. */
  private static final double MOST_DRIFT = 0.29;

  /** No spell slows the probe so much: the slower of two such looks came before the JIT had it. */
  private static final double UNCOMPILED = 3;

  private static final double SAMPLE_SECONDS = Haste.of(1_000_000) / 1e9;
  private static final double BUSY_SHARE = 0.7;
  private static final double LEAST_SHARE = 0.1;
  private static final int SHORT_LOOK = 3;
  private static final int LONG_LOOK = 12;

  private final Profile profile;
  private final Sampler sampler;

  PaceGauge(Profile profile, Sampler sampler) {
    this.profile = profile;
    this.sampler = sampler;
  }

  /** A time that was just measured, as the profile keeps it. */
  Timing normalised(Timing timing, int shades) {
    return timing.times(1 / slowdown(look(shades, SHORT_LOOK).seconds(), shades));
  }

  /** What to expect of a run that starts soon. Another process's load does last. */
  Pace forecast(int shades) {
    Sampler.Glance now = look(shades, LONG_LOOK);
    if (isBusy(now)) {
      // It may have been this process's own compiler.
      CpuTime.awaitQuiet();
      now = look(shades, LONG_LOOK);
    }
    Timing level = level(shades);
    double expected = level.seconds() * Math.pow(now.seconds() / level.seconds(), PERSISTENCE);
    double crowding = isBusy(now) ? 1 / Math.max(LEAST_SHARE, now.cpuShare()) : 1;
    return new Pace(crowding * slowdown(expected, shades), level.spread(), isBusy(now));
  }

  private static boolean isBusy(Sampler.Glance look) {
    return look.cpuShare() < BUSY_SHARE;
  }

  private double slowdown(double seconds, int shades) {
    return Math.pow(seconds / first(shades).seconds(), SENSITIVITY);
  }

  private Timing first(int shades) {
    return profile.time(
        firstName(shades),
        () -> new Timing(sampler.time(new ReferenceProbe(shades)).seconds(), 0, false));
  }

  private Timing level(int shades) {
    return profile.time(levelName(shades), () -> first(shades));
  }

  private static String firstName(int shades) {
    return "reference shades=" + shades;
  }

  private static String levelName(int shades) {
    return "reference-level shades=" + shades;
  }

  /** The first looks of a profile count for more, so that its level is their mean. */
  private Sampler.Glance look(int shades, int samples) {
    Timing level = level(shades);
    Sampler.Glance now =
        sampler.glance(
            new ReferenceProbe(shades), (int) Math.ceil(SAMPLE_SECONDS / level.seconds()), samples);
    if (now.seconds() < first(shades).seconds() / UNCOMPILED) {
      Timing compiled = new Timing(now.seconds(), 0, false);
      profile.record(firstName(shades), compiled);
      profile.record(levelName(shades), compiled);
    } else if (!isBusy(now) && now.seconds() > UNCOMPILED * level.seconds()) {
      return new Sampler.Glance(level.seconds(), now.cpuShare());
    } else if (!isBusy(now)) {
      double weight =
          Math.max(
              NEWNESS,
              profile.isFresh(firstName(shades))
                  ? 1.0 / (1 + profile.count(levelName(shades)))
                  : 0);
      double step = Math.log(now.seconds() / level.seconds());
      double drift = level.spread() + weight * (SENSITIVITY * Math.abs(step) - level.spread());
      profile.record(
          levelName(shades),
          new Timing(
              level.seconds() * Math.exp(weight * step), Math.min(MOST_DRIFT, drift), false));
    }
    return now;
  }
}
