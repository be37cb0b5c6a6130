package dev.redblue.runtime.internal.plan;

import dev.redblue.runtime.Store;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A runtime's settings.
 *
 * @param store what slow memory is made of
 * @param pinning null where the user has no wish
 * @param profile the profile's file, if it has one
 * @param metrics is told of every finished run
 * @param log takes notices
 */
public record EngineSettings(
    Store store,
    @Nullable Boolean pinning,
    @Nullable Path profile,
    Consumer<RunResult> metrics,
    Consumer<String> log) {}
