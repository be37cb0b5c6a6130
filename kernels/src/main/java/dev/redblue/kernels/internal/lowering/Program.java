package dev.redblue.kernels.internal.lowering;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.redblue.kernels.internal.term.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SequencedMap;
import java.util.UUID;

/**
 * What is to be planned.
 *
 * @param inputs the terms that each run is given, in order
 * @param outputs the terms that each run gives, in order
 * @param updates for each state, its value in the next run
 */
public record Program(List<Term> inputs, List<Term> outputs, SequencedMap<Term, Term> updates) {
  /** The outputs and the states' next values. */
  List<Term> results() {
    List<Term> results = new ArrayList<>(outputs);
    results.addAll(updates.values());
    return results;
  }

  /** A name that differs between programs that compute differently. Constants count as inputs. */
  public String fingerprint() {
    StringBuilder text = new StringBuilder();
    for (Term term : Term.reachable(results(), _ -> false)) {
      text.append(term.label()).append(' ').append(term.type).append(' ').append(term.rows);
      text.append(' ').append(term.columns).append(numbers(term.operands)).append('\n');
    }
    text.append(numbers(outputs));
    for (Map.Entry<Term, Term> update : updates.entrySet()) {
      text.append(numbers(List.of(update.getKey(), update.getValue())));
    }
    return "array program " + UUID.nameUUIDFromBytes(text.toString().getBytes(UTF_8));
  }

  private static List<Integer> numbers(List<Term> terms) {
    return terms.stream().map(term -> term.number).toList();
  }
}
