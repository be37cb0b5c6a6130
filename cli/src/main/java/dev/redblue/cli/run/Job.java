package dev.redblue.cli.run;

import dev.redblue.cli.data.Shape;
import dev.redblue.kernels.support.Workload;
import java.lang.foreign.MemorySegment;
import java.util.List;

/**
 * What a run is to compute.
 *
 * @param workload the problem
 * @param operands its data from files, or none for seeded random data
 * @param result the shape that the result has in a file
 */
record Job(Workload workload, List<MemorySegment> operands, Shape result) {}
