package io.backplane.service.modbus.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.testkit.FakeTimebase;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RtuServerTest implements Responder.Store {
    private final FakeTimebase time = new FakeTimebase();
    private final FakeLine line = new FakeLine(time);
    private final List<Integer> written = new ArrayList<>();
    private final RtuServer server = new RtuServer(
            new SerialLine(line, new BusDriver().declare("modbus-rtu").parse(Map.of("port", "uart"))), 7, this, time);

    @Override
    public int read(Area area, int start, int count, char[] words) {
        Arrays.fill(words, 0, count, (char) start);
        return 0;
    }

    @Override
    public int write(Area area, int start, int count, char[] words) {
        written.add((int) words[0]);
        return 0;
    }

    private void hear(int apartMillis, String... frames) {
        for (int i = 0; i < frames.length; i++) {
            line.deliver(i * apartMillis, FakeLine.framed(frames[i]));
        }
        IntStream.range(0, 30).forEach(i -> server.listen());
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void eachWriteIsServedOnceWithOrWithoutAnEcho(boolean echoes) {
        line.echoes = echoes;
        hear(100, "07 06 00 01 00 03", "07 06 00 01 00 03", "07 03 00 09 00 01", "07 06 00 01 00 03");
        assertThat(written).containsExactly(3, 3, 3);
        assertThat(line.sent).hasSize(4).contains("07 03 02 00 09");
    }

    @Test
    void otherSlavesTrafficIsPassedOverEvenIfItCarriesARequestForThisOne() {
        String inner = FakeLine.hex(FakeLine.framed("07 06 00 01 00 03"), 8);
        hear(
                10,
                "02 10 00 00 00 04 08 " + inner,
                "02 10 00 00 00 04",
                "02 03 00 00 00 04",
                "02 03 08 " + inner,
                "07 04 00 05 00 01");
        assertThat(written).isEmpty();
        assertThat(line.sent).containsExactly("07 04 02 00 05");
    }

    @Test
    void aBroadcastGetsNoReplyAndAnUnknownFunctionIsRefused() {
        hear(200, "00 06 00 01 00 04", "07 2b 0e 01 00");
        assertThat(written).containsExactly(4);
        assertThat(line.sent).containsExactly("07 ab 01");
    }

    @Test
    void ofRequestsThatHavePiledUpOnlyTheLastIsServed() {
        hear(0, "07 06 00 01 00 01", "07 06 00 01 00 02", "07 06 00 01 00 03");
        assertThat(written).containsExactly(3);
    }
}
