package io.backplane.service.modbus.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backplane.bus.ModbusBus;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import io.backplane.testkit.Bench;
import java.time.Duration;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RtuClientTest {
    private static final Duration TIMEOUT = Duration.ofMillis(200);

    private final Bench bench = Bench.of(new BusDriver(), "modbus-rtu");
    private final FakeLine line = new FakeLine(bench.time());

    RtuClientTest() {
        bench.wire("port", line);
    }

    private String ask(int slave, String pdu) {
        byte[] request = FakeLine.bytes(pdu);
        byte[] reply = new byte[ModbusBus.MAX_PDU];
        return FakeLine.hex(
                reply, bench.port("", ModbusBus.class).exchange(slave, request, request.length, reply, TIMEOUT));
    }

    private void fails(int slave, String pdu, Kind kind, String words) {
        assertThatThrownBy(() -> ask(slave, pdu))
                .isInstanceOfSatisfying(
                        HardwareException.class, e -> assertThat(e.kind()).isEqualTo(kind))
                .hasMessageContaining(words);
    }

    /** Answers as a slave in which each register holds its own address. */
    private static byte[] replyTo(byte[] frame) {
        return FakeLine.framed(
                switch (frame[1]) {
                    case 3, 4 -> new byte[] {frame[0], frame[1], 2, frame[2], frame[3]};
                    case 6 -> Arrays.copyOf(frame, 6);
                    default -> new byte[] {frame[0], (byte) (frame[1] | 0x80), 1};
                });
    }

    private void answerAfter(int millis) {
        line.farEnd = frame -> line.deliver(millis, replyTo(frame));
    }

    @Test
    void theCrcIsThatOfTheStandardsExample() {
        assertThat(FakeLine.framed("02 07")).isEqualTo(FakeLine.bytes("02 07 41 12"));
    }

    @ParameterizedTest
    @CsvSource({"9600, 4010000", "19200, 2005000", "115200, 1750000"})
    void theGapIsThreeAndAHalfCharactersOrTheStandardsFloor(String baud, long nanos) {
        bench.set("baud", baud);
        answerAfter(5);
        ask(1, "03 00 07 00 01");
        assertThat(ask(17, "04 d0 10 00 01")).isEqualTo("04 02 d0 10");
        assertThat(line.gap).isBetween(nanos, nanos + 1000);
    }

    @Test
    void aLateReplyIsNotTakenForTheNextEvenAcrossASwap() {
        answerAfter(350);
        fails(1, "03 00 07 00 01", Kind.TIMEOUT, "slave 1 did not answer");
        bench.swap();
        answerAfter(150);
        assertThat(ask(1, "03 00 08 00 01")).isEqualTo("03 02 00 08");
        assertThat(line.sent).containsExactly("01 03 00 07 00 01", "01 04 00 00 00 01", "01 03 00 08 00 01");
    }

    @Test
    void slavesThatLagAtRandomNeverGiveAWrongValue() {
        Random random = new Random(18);
        long[] busyUntil = new long[4];
        line.farEnd = frame -> {
            long now = bench.time().elapsed().toMillis();
            long due = Math.max(now, busyUntil[frame[0]]) + (random.nextInt(5) == 0 ? random.nextInt(1500) : 5);
            if (random.nextInt(20) > 0 && due - now < 4900) {
                busyUntil[frame[0]] = due;
                line.deliver((int) (due - now), replyTo(frame));
            }
        };
        int answered = 0;
        for (int i = 0; i < 5000; i++) {
            String address = String.format("%02x %02x", i >> 8, i & 0xFF);
            try {
                assertThat(ask(1 + random.nextInt(3), "03 " + address + " 00 01"))
                        .isEqualTo("03 02 " + address);
                answered++;
            } catch (HardwareException e) {
                assertThat(e.kind()).isEqualTo(Kind.TIMEOUT);
                bench.time().sleep(Duration.ofMillis(random.nextInt(100)));
            }
        }
        assertThat(answered).isBetween(1500, 4500);
    }

    @Test
    void aSilentSlaveCostsOneTimeoutACallAndThenNothingUntilItsRepliesAreTooLate() {
        for (int i = 0; i < 20; i++) {
            Duration before = bench.time().elapsed();
            fails(9, "03 00 07 00 01", Kind.TIMEOUT, "slave 9");
            assertThat(bench.time().elapsed().minus(before)).isLessThan(Duration.ofMillis(i < 4 ? 280 : 1));
        }
        answerAfter(5);
        assertThat(ask(1, "03 00 07 00 01")).isEqualTo("03 02 00 07");
        bench.time().sleep(Duration.ofSeconds(5));
        assertThat(ask(9, "03 00 07 00 01")).isEqualTo("03 02 00 07");
    }

    @Test
    void anEchoIsDroppedAndIsNeverTheAcknowledgementOfAWrite() {
        line.echoes = true;
        fails(1, "06 00 01 00 03", Kind.TIMEOUT, "only the adapter's echo came");
        fails(1, "06 00 01 00 03", Kind.TIMEOUT, "only the adapter's echo came");
        assertThat(line.sent).containsExactly("01 03 00 00 00 01", "01 06 00 01 00 03");
        answerAfter(5);
        assertThat(ask(1, "06 00 01 00 03")).isEqualTo("06 00 01 00 03");
        assertThat(ask(1, "03 02 00 00 01")).isEqualTo("03 02 02 00");
    }

    @Test
    void withNoEchoTheOneCopyOfAWriteIsItsReply() {
        answerAfter(5);
        assertThat(ask(1, "06 00 01 00 03")).isEqualTo("06 00 01 00 03");
    }

    @ParameterizedTest
    @CsvSource({"01 03 02 00 07 00 00, bad CRC", "01 03 02 00, cut short", "01 03 04 00 00 00 00 fa 33, does not fit"})
    void aDamagedReplyIsNamed(String reply, String words) {
        line.farEnd = frame -> line.deliver(5, FakeLine.bytes(reply));
        fails(1, "03 00 07 00 01", Kind.BAD_DATA, words);
    }

    @Test
    void noiseAndAnotherSlavesReplyArePassedOver() {
        line.farEnd = frame -> {
            line.deliver(2, FakeLine.framed("02 03 02 ff ff"));
            line.deliver(4, FakeLine.bytes("00 05 04 f0"));
            line.deliver(6, replyTo(frame));
        };
        assertThat(ask(1, "03 00 07 00 01")).isEqualTo("03 02 00 07");
    }

    @Test
    void aLineThatIsNeverQuietFailsInBoundedTime() {
        IntStream.range(0, 2000).forEach(millis -> line.deliver(millis, new byte[] {0x55}));
        fails(1, "03 00 07 00 01", Kind.BUSY, "never quiet");
        assertThat(line.sent).isEmpty();
    }

    @Test
    void whatCannotBeAnsweredIsNotSent() {
        fails(0, "03 00 07 00 01", Kind.INVALID, "1 to 247");
        fails(1, "03 00 07 00 7e", Kind.INVALID, "count");
        fails(1, "2b 0e 01 00", Kind.UNSUPPORTED, "function 43");
        assertThat(line.sent).isEmpty();
    }
}
