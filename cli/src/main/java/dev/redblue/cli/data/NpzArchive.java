package dev.redblue.cli.data;

import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.support.Messages;
import dev.redblue.scheduler.support.TextFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/** NumPy's .npz files: a ZIP archive of .npy files, its members. Nothing is unpacked to disk. */
final class NpzArchive implements AutoCloseable {
  private static final String SUFFIX = ".npy";

  /** Deflate spends at least two bits on a run of 258 bytes. */
  private static final int BEST_COMPRESSION = 1032;

  private final Path file;
  private final long fileBytes;
  private final ZipFile zip;
  private final Map<String, ZipEntry> members = new LinkedHashMap<>();

  private NpzArchive(Path file, long fileBytes, ZipFile zip) {
    this.file = file;
    this.fileBytes = fileBytes;
    this.zip = zip;
    for (ZipEntry entry : Collections.list(zip.entries())) {
      String name = entry.getName();
      // The Finder adds a shadow of each file that it packs.
      if (name.endsWith(SUFFIX) && !name.startsWith("__MACOSX/")) {
        if (members.put(name.substring(0, name.length() - SUFFIX.length()), entry) != null) {
          throw error("it holds two members named " + Messages.quote(name));
        }
      }
    }
    if (members.isEmpty()) {
      throw error(
          zip.size() == 0 ? "the archive is empty" : "it holds no .npy file: " + TextFile.ARCHIVE);
    }
  }

  /** An archive starts with its first member, or, if it has none, with its directory's end. */
  static boolean startsWithMagic(byte[] start) {
    return HexFormat.of().formatHex(start).matches("504b(0304|0506).*");
  }

  static NpzArchive open(Path file) throws IOException {
    long bytes = Files.size(file);
    try {
      ZipFile zip = new ZipFile(file.toFile());
      try {
        return new NpzArchive(file, bytes, zip);
      } catch (RuntimeException e) {
        zip.close();
        throw e;
      }
    } catch (ZipException e) {
      throw new InputException(
          file
              + ": the archive is damaged, cut short, encrypted or packed otherwise than by"
              + " Deflate: "
              + Messages.reason(e),
          e);
    }
  }

  boolean has(String name) {
    return members.containsKey(name);
  }

  /** The member of that name, or the only one. */
  TypedData dense(@Nullable String name, Storage storage) {
    if (name == null && members.size() > 1) {
      throw error(
          "it holds the arrays %s; name one after a colon, as in %s:%s"
              .formatted(Messages.list(members.keySet()), file, firstName()));
    }
    return member(name == null ? firstName() : name).toDense(storage);
  }

  private String firstName() {
    return members.keySet().iterator().next();
  }

  /** Starts to read a member. Closing the archive ends the reading. */
  NpzMember member(String name) {
    ZipEntry entry = entry(name);
    String place = file + ", member " + Messages.quote(name);
    try {
      return new NpzMember(place, entry, zip.getInputStream(entry));
    } catch (IOException e) {
      throw TextFile.unreadable(place, e);
    }
  }

  /** The start of a member, header and all. */
  byte[] firstBytes(String name, int most) {
    try (InputStream in = zip.getInputStream(entry(name))) {
      return in.readNBytes(most);
    } catch (IOException e) {
      throw error("its member " + Messages.quote(name) + " is damaged: " + Messages.reason(e));
    }
  }

  /** Holds the size that the directory claims against what the file could unpack to. */
  private ZipEntry entry(String name) {
    ZipEntry entry = members.get(has(name) ? name : name.replaceFirst("\\.npy$", ""));
    if (entry == null) {
      throw error(
          "it has no member %s, only %s"
              .formatted(Messages.quote(name), Messages.list(members.keySet())));
    }
    long packed = Math.min(entry.getCompressedSize(), fileBytes);
    long most = entry.getMethod() == ZipEntry.STORED ? packed : packed * BEST_COMPRESSION;
    if (entry.getSize() < 0 || entry.getSize() > most) {
      throw error(
          "the archive is damaged: it claims %d bytes for %s, more than %d packed bytes can hold"
              .formatted(entry.getSize(), Messages.quote(name), packed));
    }
    return entry;
  }

  /** A refusal that names the file. */
  InputException error(String message) {
    return new InputException(file + ": " + message);
  }

  @Override
  public void close() throws IOException {
    zip.close();
  }
}
