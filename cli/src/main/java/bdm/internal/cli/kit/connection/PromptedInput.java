package bdm.internal.cli.kit.connection;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.IntSupplier;

/** Holds back each line of a console's input until the target has printed a prompt, as a person at a terminal would. */
final class PromptedInput {
    private static final int NOTHING = -1;

    private final IntSupplier source;
    /** One char for each byte on the line. */
    private final List<String> prompts;

    private final int longest;
    private String printed = "";
    private boolean prompted;
    private boolean afterReturn;
    private int next = NOTHING;

    PromptedInput(List<String> texts, IntSupplier source) {
        this.source = source;
        prompts = texts.stream()
                .map(text -> new String(text.getBytes(StandardCharsets.UTF_8), StandardCharsets.ISO_8859_1))
                .toList();
        longest = prompts.stream().mapToInt(String::length).max().orElse(0);
    }

    void heard(int character) {
        printed = printed.substring(printed.length() < longest ? 0 : 1) + (char) character;
        prompted |= prompts.stream().anyMatch(printed::endsWith);
    }

    /** Returns the next character that may be sent, or -1. CR LF is one end of a line. */
    int poll() {
        if (!isWaiting()) {
            return NOTHING;
        }
        int character = next;
        if (!afterReturn || character != '\n') {
            if (!prompted) {
                return NOTHING;
            }
            if (character == '\r' || character == '\n') {
                prompted = false;
                printed = "";
            }
        }
        afterReturn = character == '\r';
        next = NOTHING;
        return character;
    }

    /** Tells whether input is held back because no prompt has come. */
    boolean lacksPrompt() {
        return !prompted && isWaiting();
    }

    private boolean isWaiting() {
        if (next < 0) {
            next = source.getAsInt();
        }
        return next >= 0;
    }
}
