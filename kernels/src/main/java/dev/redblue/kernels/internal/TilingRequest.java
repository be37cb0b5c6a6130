package dev.redblue.kernels.internal;

import java.util.OptionalInt;
import java.util.OptionalLong;

/**
 * What a tiling must respect.
 *
 * @param shades k
 * @param fastMemory each shade's bytes, if the user named them
 * @param tile the tile size, if the user named one
 * @param cacheBytes one core's private cache, as a guide where the user named nothing
 */
public record TilingRequest(
    int shades, OptionalLong fastMemory, OptionalInt tile, long cacheBytes) {}
