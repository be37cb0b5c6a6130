package dev.redblue.runtime.internal.plan;

import dev.redblue.runtime.Store;
import dev.redblue.runtime.internal.predict.SimulatedMachine;
import dev.redblue.runtime.support.BlockFile;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A runtime's settings.
 *
 * @param store what slow memory is made of
 * @param pinning null where the user has no wish
 * @param profile the profile's file, if it has one
 * @param metrics is told of every finished run
 * @param log takes notices
 * @param cluster whether its plans span the processes of a job
 * @param simulated the machine that it plans for, if not this one
 * @param disk stands between a store and its file
 */
public record EngineSettings(
    Store store,
    @Nullable Boolean pinning,
    @Nullable Path profile,
    Consumer<RunResult> metrics,
    Consumer<String> log,
    boolean cluster,
    @Nullable SimulatedMachine simulated,
    UnaryOperator<BlockFile> disk) {}
