package dev.redblue.runtime.support;

/** What planning must know of a file. Equal ones are the same file. */
public interface FileShape {
  /** The bytes of a block that is written, and the most of one that is read. */
  int BLOCK = 4096;

  /** Its bytes. */
  long size();

  /** The bytes of a block that is read. */
  int readBlock();
}
