package io.backplane.linux.replica;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.linux.Abi;
import java.io.IOException;
import java.io.OutputStream;
import java.util.stream.Stream;

/** Has the host's and an ARM C compiler check numbers against the kernel's headers. */
public final class Headers {
    private final Abi abi;
    private final StringBuilder source = new StringBuilder("#include <stddef.h>\n");

    public Headers(Abi abi, String... includes) {
        this.abi = abi;
        Stream.of(includes).forEach(name -> source.append("#include <" + name + ">\n"));
        equal("sizeof(long)", abi.word());
    }

    public Headers equal(String expression, int value) {
        source.append(String.format(
                "_Static_assert((unsigned) (%s) == %su, \"%1$s is not %2$s\");%n",
                expression, Integer.toUnsignedString(value)));
        return this;
    }

    public Headers size(String struct, int size) {
        return equal("sizeof(struct " + struct + ")", size);
    }

    public Headers offset(String struct, String member, int offset) {
        return equal("offsetof(struct " + struct + ", " + member + ")", offset);
    }

    /** Checks each constant of a class whose name matches against the macro or enumerator of that name. */
    public Headers constants(Class<?> type, String pattern) throws IllegalAccessException {
        int before = source.length();
        for (java.lang.reflect.Field field : type.getDeclaredFields()) {
            if (field.getName().matches(pattern)) {
                field.setAccessible(true);
                equal(field.getName(), field.getInt(null));
            }
        }
        assertThat(source.length()).as("constants named %s", pattern).isGreaterThan(before);
        return this;
    }

    public void verify() throws IOException, InterruptedException {
        String compiler = abi == Abi.ILP32 ? "arm-linux-gnueabihf-gcc" : "gcc";
        Process process = new ProcessBuilder(compiler, "-D_GNU_SOURCE", "-fsyntax-only", "-xc", "-")
                .redirectErrorStream(true)
                .start();
        try (OutputStream input = process.getOutputStream()) {
            input.write(source.toString().getBytes(UTF_8));
        }
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
    }
}
