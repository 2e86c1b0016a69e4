package io.backplane.itests.board;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.regex.Pattern;

/** A shell command that runs on the board, with its standard output and error as one text. */
public final class Job {
    private static final String END = "\0exit ";

    private final String command;
    private final Transcript transcript;

    Job(Machine board, String command) {
        this.command = command;
        try {
            // Closing the stream, as the transcript does at its end, closes the socket.
            transcript = new Transcript(board.connect("(" + command + "\n) </dev/null 2>&1; printf '\\0exit %d\\0' $?")
                    .getInputStream());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Returns what it has printed so far, which is also all that is known after a power cut. */
    public String output() {
        String text = transcript.text();
        return text.contains(END) ? text.substring(0, text.lastIndexOf(END)) : text;
    }

    boolean isRunning() {
        return !transcript.hasEnded() && !transcript.text().contains(END);
    }

    public void awaitOutput(String text) {
        transcript.await(text);
    }

    /** Waits for the end and returns the exit status. */
    public int awaitExit() {
        transcript.await(END);
        Pattern status = Pattern.compile(END + "(\\d+)\0");
        Machine.patiently().until(() -> status.matcher(transcript.text()).find());
        return Integer.parseInt(status.matcher(transcript.text())
                .results()
                .findFirst()
                .orElseThrow()
                .group(1));
    }

    /** Waits for the end, which must be a success, and returns the output without surrounding white space. */
    public String succeeded() {
        assertThat(awaitExit()).as(() -> command + "\n" + output()).isZero();
        return output().strip();
    }
}
