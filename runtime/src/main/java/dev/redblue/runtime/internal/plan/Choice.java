package dev.redblue.runtime.internal.plan;

import dev.redblue.runtime.Candidate;

/** A candidate with its strategy. */
record Choice(Candidate candidate, CompiledPlan compiled, Forecaster forecaster) {}
