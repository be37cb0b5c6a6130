package dev.redblue.kernels.internal.codegen;

import static java.lang.constant.ConstantDescs.CD_double;
import static java.lang.constant.ConstantDescs.CD_float;
import static java.lang.constant.ConstantDescs.CD_int;
import static java.lang.constant.ConstantDescs.CD_long;
import static java.lang.constant.ConstantDescs.CD_void;

import dev.redblue.kernels.support.VectorPath;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.Label;
import java.lang.classfile.TypeKind;
import java.lang.constant.ClassDesc;
import java.lang.constant.ConstantDescs;
import java.lang.constant.DirectMethodHandleDesc;
import java.lang.constant.DynamicConstantDesc;
import java.lang.constant.MethodHandleDesc;
import java.lang.constant.MethodTypeDesc;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Writes the bytecode of a method that calls the Vector API, on doubles or on floats. Vectors stay
 * in registers only within one straight method, so code whose shape depends on parameters is
 * generated.
 *
 * <p>The method's first argument is fast memory. Its vectors are held in locals, which are numbers.
 */
public final class VectorCode {
  private static final String API = "jdk.incubator.vector.";
  private static final ClassDesc VECTOR = ClassDesc.of(API + "Vector");
  private static final ClassDesc DOUBLES = ClassDesc.of(API + "DoubleVector");
  private static final ClassDesc FLOATS = ClassDesc.of(API + "FloatVector");
  private static final ClassDesc LONGS = ClassDesc.of(API + "LongVector");
  private static final ClassDesc INTS = ClassDesc.of(API + "IntVector");
  private static final ClassDesc MASK = ClassDesc.of(API + "VectorMask");
  private static final ClassDesc SHUFFLE = ClassDesc.of(API + "VectorShuffle");
  private static final ClassDesc SPECIES = ClassDesc.of(API + "VectorSpecies");
  private static final ClassDesc OPERATORS = ClassDesc.of(API + "VectorOperators");
  private static final ClassDesc VECTORS = ClassDesc.of("dev.redblue.kernels.internal.Vectors");
  private static final ClassDesc SHUFFLES = ClassDesc.of("dev.redblue.kernels.internal.Shuffles");
  private static final ClassDesc MEMORY = CD_double.arrayType();
  private static final ClassDesc FLOAT_ARRAY = CD_float.arrayType();

  private final CodeBuilder code;
  private final boolean single;
  private final ClassDesc type;

  /** The locals of the prepared shuffles. */
  private final Map<String, Integer> indices = new HashMap<>();

  /** The locals that hold a {@code float[]}. */
  private final Set<Integer> floatArrays = new HashSet<>();

  private VectorCode(CodeBuilder code, boolean single) {
    this.code = code;
    this.single = single;
    type = single ? FLOATS : DOUBLES;
  }

  /** Defines a class that implements a public interface of one method, and returns an instance. */
  public static <T> T implement(
      Class<T> contract, String name, boolean single, Consumer<VectorCode> body) {
    return HiddenClass.implement(contract, name, code -> body.accept(new VectorCode(code, single)));
  }

  /** For instructions on anything but vectors. */
  public CodeBuilder code() {
    return code;
  }

  /** The local of an argument, counting from 0. */
  public int argument(int index) {
    return code.parameterSlot(index);
  }

  /** An index into fast memory: a constant, and pairs of an int's local and its factor. */
  public Runnable index(int constant, int... localsAndFactors) {
    return () -> {
      for (int i = 0; i < localsAndFactors.length; i += 2) {
        code.iload(localsAndFactors[i]);
        if (localsAndFactors[i + 1] != 1) {
          code.loadConstant(localsAndFactors[i + 1]).imul();
        }
        if (i > 0) {
          code.iadd();
        }
      }
      code.loadConstant(constant).iadd();
    };
  }

  /** Pushes the lesser of an int and a constant. */
  public void min(Runnable value, int constant) {
    value.run();
    code.loadConstant(constant);
    code.invokestatic(
        ClassDesc.of("java.lang.Math"), "min", MethodTypeDesc.of(CD_int, CD_int, CD_int));
  }

  /** A new int local. */
  public int integer(Runnable value) {
    int local = code.allocateLocal(TypeKind.INT);
    value.run();
    code.istore(local);
    return local;
  }

  /**
   * Repeats a body, which gets the counter's local, from 0 in steps while it is below an end. The
   * sums are the vectors that it assigns.
   */
  public void loop(int end, int step, Consumer<Integer> body, int... sums) {
    int counter = integer(code::iconst_0);
    Label done = code.newLabel();
    Label top = code.newBoundLabel();
    for (int sum : sums) {
      narrow(sum);
    }
    code.iload(counter).iload(end).if_icmpge(done);
    body.accept(counter);
    code.iinc(counter, step).goto_(top).labelBinding(done);
  }

  /**
   * The JIT forgets the class of a vector that a loop carries. It would then rely on the Vector
   * API's type profiles, and box the vector where those are still young.
   */
  private void narrow(int vector) {
    code.getstatic(VECTORS, single ? "FLOAT_CLASS" : "DOUBLE_CLASS", ConstantDescs.CD_Class);
    code.aload(vector);
    code.invokevirtual(
        ConstantDescs.CD_Class,
        "cast",
        MethodTypeDesc.of(ConstantDescs.CD_Object, ConstantDescs.CD_Object));
    code.checkcast(type).astore(vector);
  }

  private int keep() {
    int local = code.allocateLocal(TypeKind.REFERENCE);
    code.astore(local);
    return local;
  }

  /** Gives a local another's vector, as a loop's running sum needs. */
  public void assign(int target, int source) {
    code.aload(source).astore(target);
  }

  private void reinterpret(ClassDesc from, ClassDesc to) {
    if (!from.equals(to)) {
      String name = to.displayName().replace("Vector", "s");
      code.invokevirtual(from, "reinterpretAs" + name, MethodTypeDesc.of(to));
    }
  }

  /** A new local for a {@code double[]} or a {@code float[]}, from a pushed object. */
  public int array(Runnable value, boolean floats) {
    value.run();
    code.checkcast(floats ? FLOAT_ARRAY : MEMORY);
    int local = keep();
    if (floats) {
      floatArrays.add(local);
    }
    return local;
  }

  /** How many of an array's elements a double's worth is. */
  public int unit(int array) {
    return floatArrays.contains(array) ? 2 : 1;
  }

  /** Pushes a public field of the object in a local. */
  public Runnable field(int object, Class<?> owner, String name, Class<?> kind) {
    return () ->
        code.aload(object)
            .getfield(ClassDesc.of(owner.getName()), name, kind.describeConstable().orElseThrow());
  }

  /** The vector at an index. */
  public int load(Runnable index) {
    return load(argument(0), index);
  }

  /** The same from another array than fast memory. */
  public int load(int array, Runnable index) {
    boolean floats = floatArrays.contains(array);
    ClassDesc read = floats ? FLOATS : DOUBLES;
    code.getstatic(VECTORS, floats ? "FLOATS" : "SPECIES", SPECIES).aload(array);
    index.run();
    code.invokestatic(
        read, "fromArray", MethodTypeDesc.of(read, SPECIES, floats ? FLOAT_ARRAY : MEMORY, CD_int));
    reinterpret(read, type);
    return keep();
  }

  /** The double at an index in every lane, or its two floats in turn. */
  public int broadcast(Runnable index) {
    return broadcast(argument(0), index);
  }

  /** The same from another array than fast memory. */
  public int broadcast(int array, Runnable index) {
    return spread(
        () -> {
          code.aload(array);
          index.run();
          code.daload();
        });
  }

  /** The same for a pushed double. */
  public int spread(Runnable value) {
    code.getstatic(VECTORS, "SPECIES", SPECIES);
    value.run();
    code.invokestatic(DOUBLES, "broadcast", MethodTypeDesc.of(DOUBLES, SPECIES, CD_double));
    reinterpret(DOUBLES, type);
    return keep();
  }

  /** Writes a vector at an index. */
  public void store(int vector, Runnable index) {
    store(vector, argument(0), index);
  }

  /** The same to another array than fast memory. */
  public void store(int vector, int array, Runnable index) {
    boolean floats = floatArrays.contains(array);
    code.aload(vector);
    reinterpret(type, floats ? FLOATS : DOUBLES);
    code.aload(array);
    index.run();
    code.invokevirtual(
        floats ? FLOATS : DOUBLES,
        "intoArray",
        MethodTypeDesc.of(CD_void, floats ? FLOAT_ARRAY : MEMORY, CD_int));
  }

  /** Whether the lanes are floats. */
  public boolean isSingle() {
    return single;
  }

  /** Zeros for a running sum. A {@link #constant} there would have the loop box its vectors. */
  public int zero() {
    code.getstatic(VECTORS, "SPECIES", SPECIES);
    code.invokestatic(DOUBLES, "zero", MethodTypeDesc.of(DOUBLES, SPECIES));
    reinterpret(DOUBLES, type);
    return keep();
  }

  /** A number in every lane. */
  public int constant(double value) {
    return bits(
        single ? Float.floatToRawIntBits((float) value) : Double.doubleToRawLongBits(value));
  }

  /** A pattern of bits in every lane. */
  public int bits(long lane) {
    long pattern = single ? (lane & 0xFFFFFFFFL) | (lane << Float.SIZE) : lane;
    DirectMethodHandleDesc maker =
        MethodHandleDesc.ofMethod(
            DirectMethodHandleDesc.Kind.STATIC,
            VECTORS,
            single ? "ofFloatBits" : "ofDoubleBits",
            MethodTypeDesc.of(type, CD_long));
    code.ldc(
        DynamicConstantDesc.ofNamed(
            ConstantDescs.BSM_INVOKE, ConstantDescs.DEFAULT_NAME, type, maker, pattern));
    return keep();
  }

  /** Calls a lane-wise method, such as {@code add}, on the first vector with the others. */
  public int call(String method, int... vectors) {
    Arrays.stream(vectors).forEach(code::aload);
    ClassDesc[] others = new ClassDesc[vectors.length - 1];
    Arrays.fill(others, VECTOR);
    code.invokevirtual(type, method, MethodTypeDesc.of(type, others));
    return keep();
  }

  /** Returns a * b + c, in one instruction where the CPU has it. */
  public int multiplyAdd(int a, int b, int c) {
    return VectorPath.CHOSEN.fused() ? call("fma", a, b, c) : call("add", call("mul", a, b), c);
  }

  /**
   * In each lane the third vector where a comparison, {@code lt} or {@code eq}, holds; else the
   * last.
   */
  public int select(String comparison, int left, int right, int then, int otherwise) {
    code.aload(otherwise).aload(then).aload(left).aload(right);
    code.invokevirtual(type, comparison, MethodTypeDesc.of(MASK, VECTOR));
    code.invokevirtual(type, "blend", MethodTypeDesc.of(type, VECTOR, MASK));
    return keep();
  }

  /** Combines the bits of two vectors with {@code and} or {@code or}. */
  public int bitwise(String method, int left, int right) {
    code.aload(left);
    reinterpret(type, LONGS);
    code.aload(right);
    reinterpret(type, LONGS);
    code.invokevirtual(LONGS, method, MethodTypeDesc.of(LONGS, VECTOR));
    reinterpret(LONGS, type);
    return keep();
  }

  /** Shifts each lane's bits to the left, or to the right if the count is negative. */
  public int shift(int vector, int count) {
    return lanewise(vector, single ? INTS : LONGS, count < 0 ? "LSHR" : "LSHL", Math.abs(count));
  }

  /** Swaps each float with its neighbour. */
  public int swapPairs(int vector) {
    return lanewise(vector, LONGS, "ROL", Float.SIZE);
  }

  /** Exchanges neighbouring runs of two or of four doubles. */
  public int exchange(int vector, int doubles) {
    code.aload(vector);
    reinterpret(type, DOUBLES);
    code.getstatic(VECTORS, "EXCHANGE_" + doubles, SHUFFLE);
    code.invokevirtual(DOUBLES, "rearrange", MethodTypeDesc.of(DOUBLES, SHUFFLE));
    reinterpret(DOUBLES, type);
    return keep();
  }

  /** Gets ready to {@link #zip} or to {@link #unzip}, which must be done before any loop. */
  public void prepareShuffles(boolean zips) {
    for (String shuffle : zips ? List.of("LOW", "HIGH") : List.of("EVEN", "ODD")) {
      if (VectorPath.CHOSEN.bits() == 512) {
        code.getstatic(SHUFFLES, shuffle + "S", DOUBLES);
        indices.put(shuffle, call("abs", keep()));
      }
    }
  }

  /** The even lanes of two vectors of doubles, or for 1 the odd ones. */
  public int unzip(int first, int second, int parity) {
    return select(first, second, parity == 0 ? "EVEN" : "ODD", "UPPER_HALF");
  }

  /** The lower halves of two vectors of doubles in turn, or for 1 the upper ones. */
  public int zip(int first, int second, int half) {
    return select(first, second, half == 0 ? "LOW" : "HIGH", "ODD_LANES");
  }

  private int select(int first, int second, String shuffle, String mask) {
    if (VectorPath.CHOSEN.bits() == 512) {
      return call("selectFrom", Objects.requireNonNull(indices.get(shuffle)), first, second);
    }
    for (int vector : new int[] {first, second}) {
      code.aload(vector).getstatic(SHUFFLES, shuffle, SHUFFLE);
      code.invokevirtual(DOUBLES, "rearrange", MethodTypeDesc.of(DOUBLES, SHUFFLE));
    }
    code.getstatic(SHUFFLES, mask, MASK);
    code.invokevirtual(DOUBLES, "blend", MethodTypeDesc.of(DOUBLES, VECTOR, MASK));
    return keep();
  }

  private int lanewise(int vector, ClassDesc integers, String operator, int count) {
    ClassDesc binary = OPERATORS.nested("Binary");
    code.aload(vector);
    reinterpret(type, integers);
    code.getstatic(OPERATORS, operator, binary).loadConstant(count);
    if (integers.equals(LONGS)) {
      code.i2l();
    }
    ClassDesc amount = integers.equals(LONGS) ? CD_long : CD_int;
    code.invokevirtual(integers, "lanewise", MethodTypeDesc.of(integers, binary, amount));
    reinterpret(integers, type);
    return keep();
  }

  /** Keeps the JIT from moving later loads before this point. On x86 it is no instruction. */
  public void fence() {
    code.invokestatic(ConstantDescs.CD_VarHandle, "loadLoadFence", ConstantDescs.MTD_void);
  }
}
