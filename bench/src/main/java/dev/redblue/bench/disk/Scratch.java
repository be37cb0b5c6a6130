package dev.redblue.bench.disk;

import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.support.BlockFile;
import dev.redblue.runtime.support.FileShape;
import dev.redblue.runtime.support.MappedFiles;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A folder for one measurement's files, which goes when it is closed. */
final class Scratch implements AutoCloseable {
  private static final int NPY_HEADER = 128;
  private static final int REQUEST = 4 << 20;
  private static final int STREAMS = 8;

  private final Path folder;

  /** What it takes to write some bytes in order, and to read them. */
  record Speed(long bytes, double writeSeconds, double readSeconds) {}

  Scratch(Path parent) throws IOException {
    folder = Files.createTempDirectory(parent, "redblue-bench");
  }

  PlanOptions options(long memory) {
    return PlanOptions.defaults().withStoreFile(folder.resolve("store")).withMemory(memory);
  }

  /** So many doubles, after a header as long as NumPy's. */
  MemorySegment input(long doubles) throws IOException {
    return create(NPY_HEADER + doubles * Double.BYTES).asSlice(NPY_HEADER);
  }

  /** So many doubles, from the start of a block, as in the command line's outputs. */
  MemorySegment output(long doubles) throws IOException {
    return create(doubles * Double.BYTES);
  }

  private MemorySegment create(long bytes) throws IOException {
    return MappedFiles.create(Files.createTempFile(folder, "array", ""), bytes);
  }

  /** The disk at its best: long direct requests, several at a time. */
  Speed speed(long bytes) throws IOException {
    long requests = Math.ceilDiv(bytes, REQUEST);
    MemorySegment mapped = create(requests * REQUEST);
    BlockFile file = (BlockFile) Objects.requireNonNull(MappedFiles.locate(mapped)).file();
    byte[] noise = new byte[REQUEST];
    new SplittableRandom(0).nextBytes(noise);
    try (Arena arena = Arena.ofShared()) {
      MemorySegment buffer =
          arena.allocate(REQUEST, FileShape.BLOCK).copyFrom(MemorySegment.ofArray(noise));
      double writing = stream(requests, request -> file.write(buffer, request * REQUEST));
      return new Speed(
          requests * REQUEST,
          writing,
          stream(requests, request -> file.read(buffer, request * REQUEST)));
    }
  }

  private static double stream(long requests, LongConsumer request) {
    long start = System.nanoTime();
    AtomicLong next = new AtomicLong();
    Runnable share =
        () -> {
          for (long own; (own = next.getAndIncrement()) < requests; ) {
            request.accept(own);
          }
        };
    IntStream.range(0, STREAMS)
        .mapToObj(_ -> CompletableFuture.runAsync(share, Thread.ofPlatform()::start))
        .toList()
        .forEach(CompletableFuture::join);
    return (System.nanoTime() - start) / 1e9;
  }

  /** A mapped file would keep its blocks until it is collected, so each is emptied first. */
  @Override
  public void close() throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.toList()) {
        try (RandomAccessFile open = new RandomAccessFile(file.toFile(), "rw")) {
          open.setLength(0);
        }
        Files.delete(file);
      }
    }
    Files.delete(folder);
  }
}
