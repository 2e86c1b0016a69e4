package io.backplane.itests.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.backplane.itests.benchmarks.probe.Batch;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A process that answers each line with a line of figures. */
final class Contender {
    private final BufferedReader replies;
    private final OutputStream requests;

    Contender(InputStream replies, OutputStream requests) {
        this.replies = new BufferedReader(new InputStreamReader(replies, UTF_8));
        this.requests = requests;
    }

    long[] ask(Object... words) throws IOException {
        String request = Stream.of(words).map(String::valueOf).collect(Collectors.joining(" "));
        requests.write((request + "\n").getBytes(UTF_8));
        requests.flush();
        return Stream.of(awaitLine(replies, Batch.REPLY)
                        .substring(Batch.REPLY.length())
                        .split(" ", -1))
                .mapToLong(Long::parseLong)
                .toArray();
    }

    /** Reads up to a line that starts so, and returns it. */
    static String awaitLine(BufferedReader output, String start) throws IOException {
        StringBuilder said = new StringBuilder();
        for (String line = output.readLine(); line != null; line = output.readLine()) {
            if (line.startsWith(start)) {
                return line;
            }
            said.append('\n').append(line);
        }
        throw new IOException("a process ended before it printed '" + start + "':" + said);
    }
}
