package bdm.internal.cli.script.macro;

import bdm.error.InputException;
import bdm.internal.bd32.DriverHost;
import bdm.internal.cli.kit.connection.ProgramConsole;
import bdm.internal.cli.kit.console.Console;
import bdm.internal.cli.kit.console.Output;
import bdm.internal.cli.kit.expression.Expressions;
import java.io.IOException;
import java.util.OptionalInt;

/** Joins a driver to this process's streams and expressions. */
final class DriverConsole implements DriverHost, AutoCloseable {
    private final Expressions expressions;
    private final Console console;
    private final Output output;
    private final ProgramConsole programConsole;
    private boolean inLine;

    DriverConsole(Expressions expressions, Console console, Output output, ProgramConsole programConsole) {
        this.expressions = expressions;
        this.console = console;
        this.output = output;
        this.programConsole = programConsole;
    }

    @Override
    public void print(byte[] text) {
        if (text.length > 0) {
            programConsole.write(text);
            inLine = text[text.length - 1] != '\n';
        }
    }

    @Override
    public int readCharacter() {
        byte[] typed = programConsole.read(1);
        return typed.length == 0 ? -1 : typed[0] & 0xFF;
    }

    @Override
    public boolean hasCharacter() {
        try {
            return console.in().available() > 0;
        } catch (IOException closed) {
            return false;
        }
    }

    @Override
    public OptionalInt evaluate(String expression) {
        try {
            return OptionalInt.of(expressions.value(expression));
        } catch (InputException e) {
            output.warn("the driver's expression has no value: " + e.getMessage());
            return OptionalInt.empty();
        }
    }

    /** Ends a row of progress dots. */
    @Override
    public void close() {
        if (inLine) {
            print(new byte[] {'\n'});
        }
    }
}
