package dev.redblue.runtime.support;

/**
 * Ranges of a file, which lie a pitch apart in a buffer. All counts are bytes, in multiples of 4.
 *
 * @param lengths may be shorter than the pitch, or 0
 */
public record FileLines(FileShape file, long[] starts, int[] lengths, int pitch) {}
