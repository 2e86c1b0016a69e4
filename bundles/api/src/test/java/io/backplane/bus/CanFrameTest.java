package io.backplane.bus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CanFrameTest {
    /** The first column has the examples that cansend's help gives. */
    @ParameterizedTest
    @CsvSource({
        "5A1#11.2233.44556677.88, 5A1#1122334455667788",
        "123#DEADBEEF, 123#DEADBEEF",
        "5AA#, 5AA#",
        "123##1, 123##1",
        "213##311223344, 213##311223344",
        "1F334455#1122334455667788, 1F334455#1122334455667788",
        "123#R, 123#R",
        "00000123#r3, 00000123#R3",
        "123##5010203040506070809, 123##1010203040506070809000000"
    })
    void readsWhatCansendDoes(String text, String plain) {
        assertThat(CanFrame.parse(text)).hasToString(plain);
    }

    @ParameterizedTest
    @CsvSource({
        "12#00, 3 or 8 hex digits",
        "123#1, whole bytes",
        "123#R9, no CAN frame",
        "800#00, above 7FF",
        "20000040#00, above 1FFFFFFF",
        "123#112233445566778899, up to 8 bytes"
    })
    void namesWhatIsWrong(String text, String cause) {
        assertThatThrownBy(() -> CanFrame.parse(text)).hasMessageContaining(cause);
    }

    @ParameterizedTest
    @CsvSource({
        "123:7FF, 123#, true",
        "123:7FF, 124#, false",
        "123~7FF, 124#, true",
        "400:700, 4FF#, true",
        "123:7FF, 00000123#, true",
        "123:C00007FF, 00000123#, false",
        "123:C00007FF, 123#R, false",
        "12345678:DFFFFFFF, 12345678#, true"
    })
    void filtersPassWhatCandumpsDo(String filter, String frame, boolean passes) {
        assertThat(CanFilter.passes(List.of(CanFilter.parse(filter)), CanFrame.parse(frame)))
                .isEqualTo(passes);
    }

    @Test
    void cutAndDamagedTextIsRefusedOrMeansWhatItSays() {
        Random random = new Random(18);
        List<String> whole = List.of("123#DEADBEEF", "1F334455#1122334455667788", "123#R3", "7FF##3" + "A5".repeat(64));
        int accepted = 0;
        for (int i = 0; i < 20_000; i++) {
            StringBuilder text = new StringBuilder(whole.get(random.nextInt(whole.size())));
            text.setCharAt(random.nextInt(text.length()), "0123ABCF#R -+x".charAt(random.nextInt(14)));
            text.setLength(random.nextBoolean() ? text.length() : random.nextInt(text.length()));
            try {
                String plain = CanFrame.parse(text.toString()).toString();
                assertThat(plain)
                        .matches(Pattern.quote(text.toString().replace("R0", "R"))
                                + (plain.contains("##") ? "(00)*" : ""));
                accepted++;
            } catch (IllegalArgumentException e) {
                assertThat(e).hasMessageMatching(".*(CAN frame|identifier).*");
            }
        }
        assertThat(accepted).isBetween(1000, 19_000);
    }
}
