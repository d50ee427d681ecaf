package bdm.internal.cli.prelink;

import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.Handle;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * One lambda or method reference, in the terms of {@link java.lang.invoke.LambdaMetafactory}.
 *
 * @param method the name of the interface's method
 * @param factory takes what is captured, and returns the interface
 * @param erased the type of the interface's method
 * @param target what it calls
 * @param specific the method's type with this site's type arguments filled in
 */
record LambdaSite(String method, Type factory, Type erased, Handle target, Type specific) {
    static LambdaSite of(String method, String factory, Object[] constants) {
        return new LambdaSite(
                method, Type.getMethodType(factory), (Type) constants[0], (Handle) constants[1], (Type) constants[2]);
    }

    List<Type> captured() {
        return List.of(factory.getArgumentTypes());
    }

    /** The body is a static method, which takes what is captured and then the interface's own arguments. */
    String bodyDescriptor() {
        return Type.getMethodDescriptor(
                erased.getReturnType(), afterCaptured(erased).toArray(new Type[0]));
    }

    void writeBody(MethodVisitor code) {
        Type owner = Type.getObjectType(target.getOwner());
        boolean constructs = target.getTag() == Opcodes.H_NEWINVOKESPECIAL;
        List<Type> wanted = new ArrayList<>(List.of(Type.getArgumentTypes(target.getDesc())));
        if (constructs) {
            code.visitTypeInsn(Opcodes.NEW, target.getOwner());
            code.visitInsn(Opcodes.DUP);
        } else if (target.getTag() != Opcodes.H_INVOKESTATIC) {
            wanted.add(0, owner);
        }
        List<Type> given = afterCaptured(erased);
        List<Type> promised = afterCaptured(specific);
        int slot = 0;
        for (int i = 0; i < given.size(); i++) {
            code.visitVarInsn(given.get(i).getOpcode(Opcodes.ILOAD), slot);
            slot += given.get(i).getSize();
            ValueConversion.write(code, given.get(i), promised.get(i));
            ValueConversion.write(code, promised.get(i), wanted.get(i));
        }
        code.visitMethodInsn(opcode(), target.getOwner(), target.getName(), target.getDesc(), target.isInterface());
        ValueConversion.write(code, constructs ? owner : Type.getReturnType(target.getDesc()), erased.getReturnType());
        code.visitInsn(erased.getReturnType().getOpcode(Opcodes.IRETURN));
        code.visitMaxs(0, 0);
    }

    private List<Type> afterCaptured(Type methodType) {
        List<Type> types = new ArrayList<>(captured());
        types.addAll(List.of(methodType.getArgumentTypes()));
        return types;
    }

    private int opcode() {
        return switch (target.getTag()) {
            case Opcodes.H_INVOKESTATIC -> Opcodes.INVOKESTATIC;
            case Opcodes.H_INVOKEVIRTUAL -> Opcodes.INVOKEVIRTUAL;
            case Opcodes.H_INVOKEINTERFACE -> Opcodes.INVOKEINTERFACE;
            case Opcodes.H_INVOKESPECIAL, Opcodes.H_NEWINVOKESPECIAL -> Opcodes.INVOKESPECIAL;
            default -> throw new IllegalArgumentException("no lambda can call " + target);
        };
    }
}
