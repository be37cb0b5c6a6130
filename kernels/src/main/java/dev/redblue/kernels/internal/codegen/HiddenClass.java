package dev.redblue.kernels.internal.codegen;

import static java.lang.constant.ConstantDescs.CD_Object;
import static java.lang.constant.ConstantDescs.CD_int;
import static java.lang.constant.ConstantDescs.INIT_NAME;
import static java.lang.constant.ConstantDescs.MTD_void;

import java.lang.classfile.ClassBuilder;
import java.lang.classfile.ClassFile;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.Label;
import java.lang.classfile.Opcode;
import java.lang.classfile.TypeKind;
import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.util.function.Consumer;

/**
 * Defines a class that implements a public interface of one method, whose first argument is an
 * array.
 *
 * <p>Vector code runs a hundred times slower until the JIT optimises it, which that does after some
 * thousand calls. So each of the method's first calls makes a number of empty ones, which cost next
 * to nothing.
 */
final class HiddenClass {
  private static final int EARLY_CALLS = 2000;

  /** With more, the JIT would take the real code for too seldom run to inline into. */
  private static final int EMPTY_CALLS = 100;

  private static final String COUNT = "calls";
  private static final String HASTEN = "hasten";

  private final ClassDesc self;
  private final Method method;
  private final MethodTypeDesc signature;

  private HiddenClass(String name, Method method) {
    self = ClassDesc.of(HiddenClass.class.getPackageName(), name);
    this.method = method;
    signature =
        MethodType.methodType(method.getReturnType(), method.getParameterTypes())
            .describeConstable()
            .orElseThrow();
  }

  /** Returns an instance. */
  static <T> T implement(Class<T> contract, String name, Consumer<CodeBuilder> body) {
    HiddenClass hidden = new HiddenClass(name, contract.getMethods()[0]);
    byte[] bytes = ClassFile.of().build(hidden.self, type -> hidden.write(type, contract, body));
    try {
      Class<?> defined = MethodHandles.lookup().defineHiddenClass(bytes, true).lookupClass();
      return contract.cast(defined.getConstructor().newInstance());
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("the generated class " + name + " cannot be made", e);
    }
  }

  private void write(ClassBuilder type, Class<?> contract, Consumer<CodeBuilder> body) {
    type.withFlags(ClassFile.ACC_FINAL)
        .withInterfaceSymbols(ClassDesc.of(contract.getName()))
        .withField(COUNT, CD_int, ClassFile.ACC_PRIVATE)
        .withMethodBody(
            INIT_NAME,
            MTD_void,
            ClassFile.ACC_PUBLIC,
            code -> code.aload(0).invokespecial(CD_Object, INIT_NAME, MTD_void).return_())
        .withMethodBody(HASTEN, MTD_void, ClassFile.ACC_PRIVATE, this::writeEmptyCalls)
        .withMethodBody(
            method.getName(),
            signature,
            ClassFile.ACC_PUBLIC,
            code -> {
              writeEntry(code);
              deterQuickCompiler(code);
              body.accept(code);
            });
  }

  /**
   * An empty call counts as a late one, since the JIT would compile again on meeting a branch that
   * it had never seen taken. Threads race for the count, which only makes for more empty calls.
   */
  private void writeEntry(CodeBuilder code) {
    int array = code.parameterSlot(0);
    code.aload(array)
        .ifThenElse(
            Opcode.IFNULL,
            empty -> empty.loadConstant(EARLY_CALLS),
            real -> real.aload(0).getfield(self, COUNT, CD_int));
    code.loadConstant(EARLY_CALLS)
        .ifThen(Opcode.IF_ICMPLT, early -> early.aload(0).invokevirtual(self, HASTEN, MTD_void));
    TypeKind result = TypeKind.from(signature.returnType());
    Label real = code.newLabel();
    code.aload(array).ifnonnull(real);
    pushNothing(code, result);
    code.return_(result).labelBinding(real);
  }

  /**
   * HotSpot's quick compiler gains little on vector code, and can run out of registers on it in a
   * way that keeps it from the optimising one for ever. It leaves a method alone in which a handler
   * is also reached by a jump, so this writes one that never runs.
   */
  private void deterQuickCompiler(CodeBuilder code) {
    Label body = code.newLabel();
    Label start = code.newBoundLabel();
    code.aload(0).getfield(self, COUNT, CD_int).ifge(body).aconst_null();
    Label handler = code.newBoundLabel();
    code.athrow().exceptionCatchAll(start, handler, handler).labelBinding(body);
  }

  private void writeEmptyCalls(CodeBuilder code) {
    code.aload(0).dup().getfield(self, COUNT, CD_int).iconst_1().iadd();
    code.putfield(self, COUNT, CD_int);
    int left = code.allocateLocal(TypeKind.INT);
    code.loadConstant(EMPTY_CALLS).istore(left);
    Label top = code.newBoundLabel();
    code.aload(0);
    for (ClassDesc parameter : signature.parameterList()) {
      pushNothing(code, TypeKind.from(parameter));
    }
    code.invokevirtual(self, method.getName(), signature);
    if (method.getReturnType() == long.class) {
      code.pop2();
    }
    code.iinc(left, -1).iload(left).ifgt(top).return_();
  }

  private static void pushNothing(CodeBuilder code, TypeKind kind) {
    switch (kind) {
      case VOID -> {}
      case REFERENCE -> code.aconst_null();
      case LONG -> code.lconst_0();
      default -> code.iconst_0();
    }
  }
}
