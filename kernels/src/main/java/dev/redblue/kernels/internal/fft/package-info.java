/** The fast Fourier transform of any length, in one and two dimensions. */
@NullMarked
package dev.redblue.kernels.internal.fft;

import org.jspecify.annotations.NullMarked;
