package dev.redblue.cli.internal.expr;

import dev.redblue.array.Array;
import dev.redblue.array.ArrayProgram;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.support.Messages;
import java.lang.foreign.MemorySegment;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SequencedMap;
import java.util.Set;
import java.util.function.LongPredicate;

/** A text, translated to an array program. Every mistake in it has been refused by then. */
public final class Script {
  private final Translator translator;
  private final SequencedMap<String, Step> results = new LinkedHashMap<>();
  private final String lastName;

  /** Its results are the wanted names, of which an empty one is the last name assigned. */
  public Script(Source source, List<Operand> operands, List<String> wanted) {
    List<Syntax.Statement> statements = ProgramParser.parse(source);
    lastName = statements.getLast().name().text();
    translator = new Translator(source, operands);
    Map<String, Token> assignments = new HashMap<>();
    for (Syntax.Statement statement : statements) {
      translator.run(statement);
      assignments.put(statement.name().text(), statement.name());
    }
    for (String name : wanted.stream().map(this::resultName).distinct().toList()) {
      Value value = translator.names.get(name);
      if (value == null) {
        throw new InputException(
            "--out: the program has no name %s; the nearest is '%s'"
                .formatted(
                    Messages.quote(name), Messages.nearest(name, translator.names.keySet())));
      }
      Token place = assignments.get(name);
      if (place == null) {
        translator.mentioned.add(name);
        results.put(name, translator.steps.array(value));
      } else {
        results.put(name, translator.at(place, () -> translator.steps.array(value)));
      }
    }
  }

  /** The name itself, or the last one assigned if it is empty. */
  public String resultName(String wanted) {
    return wanted.isEmpty() ? lastName : wanted;
  }

  /** Whether the text or a result names this operand. */
  public boolean uses(Operand operand) {
    return translator.mentioned.contains(operand.name());
  }

  /** The program to plan. */
  public ArrayProgram program() {
    return translator.steps.program;
  }

  /** The operands that each run takes, in order. */
  public List<Operand> inputs() {
    return List.copyOf(translator.steps.inputs);
  }

  /** The results by name, in order. */
  public SequencedMap<String, Array> results() {
    SequencedMap<String, Array> arrays = new LinkedHashMap<>();
    results.forEach((name, step) -> arrays.put(name, step.array));
    return arrays;
  }

  /** The floating-point operations of one run, as the text is written. */
  public double flops() {
    return needed().stream().filter(step -> !step.constant).mapToDouble(Step::flops).sum();
  }

  /**
   * Holds results against a plain evaluation.
   *
   * @param found the elements of each result, in its own type
   * @param heapHasRoom whether so many doubles more fit in the heap
   */
  public Finding verify(List<MemorySegment> found, LongPredicate heapHasRoom) {
    return new ResultCheck(needed(), results, found).verify(heapHasRoom);
  }

  /** The steps that a result depends on, in order. */
  private List<Step> needed() {
    Set<Step> needed = new HashSet<>(results.values());
    for (Step step : translator.steps.all.reversed()) {
      if (needed.contains(step)) {
        needed.addAll(step.operands);
      }
    }
    return translator.steps.all.stream().filter(needed::contains).toList();
  }
}
