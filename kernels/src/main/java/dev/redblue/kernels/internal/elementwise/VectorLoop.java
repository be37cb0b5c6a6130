package dev.redblue.kernels.internal.elementwise;

import static dev.redblue.kernels.internal.layout.Copier.LANES;

import dev.redblue.kernels.internal.codegen.VectorCode;
import dev.redblue.kernels.internal.elementwise.Formula.Step;
import java.util.List;

/** Generates the loop of a formula, in which all intermediate values stay in registers. */
final class VectorLoop {
  private static final int COUNT = 1;
  private static final int ARRAYS = 2;
  private static final int OFFSETS = 3;

  private final Signature signature;
  private final VectorCode code;
  private final List<Step> steps;
  private final int[] locals;
  private final int[] arrays;
  private final int[] offsets;

  private VectorLoop(Signature signature, int floats, VectorCode code) {
    this.signature = signature;
    this.code = code;
    steps = signature.formula().steps();
    locals = new int[steps.size()];
    arrays = new int[1 + signature.operands().size()];
    offsets = new int[arrays.length];
    for (int i = 0; i < arrays.length; i++) {
      int place = i;
      arrays[i] =
          code.array(
              () -> code.code().aload(code.argument(ARRAYS)).loadConstant(place).aaload(),
              (floats >> place & 1) != 0);
      offsets[i] =
          code.integer(
              () -> code.code().aload(code.argument(OFFSETS)).loadConstant(place).iaload());
    }
  }

  /** Takes a bit for each place whose array is a {@code float[]}. */
  static Loop generate(Signature signature, int floats) {
    return VectorCode.implement(
        Loop.class,
        "ElementwiseLoop",
        signature.formula().single(),
        code -> new VectorLoop(signature, floats, code).write());
  }

  private void write() {
    for (int number = 0; number < steps.size(); number++) {
      Step step = steps.get(number);
      if (isUniform(step)) {
        locals[number] = code.broadcast(code.index(step.b(), offsets[1 + step.a()], 1));
      }
    }
    if (code.isSingle()) {
      code.code()
          .iload(code.argument(COUNT))
          .iconst_1()
          .iadd()
          .iconst_1()
          .ishr()
          .istore(code.argument(COUNT));
    }
    code.loop(code.argument(COUNT), LANES, this::body);
    code.code().return_();
  }

  private boolean isUniform(Step step) {
    return step.primitive() == Primitive.LOAD && !signature.operands().get(step.a()).byLane();
  }

  private void body(int counter) {
    for (int number = 0; number < steps.size(); number++) {
      if (!isUniform(steps.get(number))) {
        locals[number] = compute(steps.get(number), counter);
      }
    }
    Formula.Value result = signature.formula().result();
    int parts = result.isComplex() ? 2 : 1;
    code.store(locals[result.re()], arrays[0], index(0, 0, counter, parts));
    if (result.isComplex()) {
      code.store(locals[result.im()], arrays[0], index(0, 1, counter, parts));
    }
  }

  private Runnable index(int place, int part, int counter, int parts) {
    return code.index(part * LANES, offsets[place], 1, counter, parts * code.unit(arrays[place]));
  }

  private int compute(Step step, int counter) {
    if (step.primitive() == Primitive.LOAD) {
      int parts = signature.operands().get(step.a()).parts();
      return code.load(arrays[1 + step.a()], index(1 + step.a(), step.b(), counter, parts));
    }
    int a = locals[step.a()];
    int b = locals[step.b()];
    return switch (step.primitive()) {
      case CONSTANT -> code.constant(step.constant());
      case ADD -> code.call("add", a, b);
      case SUBTRACT -> code.call("sub", a, b);
      case MULTIPLY -> code.call("mul", a, b);
      case DIVIDE -> code.call("div", a, b);
      case NEGATE -> code.call("neg", a);
      case ABS -> code.call("abs", a);
      case SQRT -> code.call("sqrt", a);
      case MAX -> code.call("max", a, b);
      case MIN -> code.call("min", a, b);
      case IF_LESS -> code.select("lt", a, b, locals[step.c()], locals[step.d()]);
      case IF_EQUAL -> code.select("eq", a, b, locals[step.c()], locals[step.d()]);
      case EXP -> new Transcendentals(code).exp(a);
      case LOG -> new Transcendentals(code).log(a);
      case TANH -> new Transcendentals(code).tanh(a);
      default -> throw new IllegalStateException(step.primitive() + " has no vector form");
    };
  }
}
