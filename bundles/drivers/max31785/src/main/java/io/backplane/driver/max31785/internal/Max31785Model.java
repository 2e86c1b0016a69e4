package io.backplane.driver.max31785.internal;

import io.backplane.setting.Names;
import io.backplane.sim.Chip;
import io.backplane.sim.ChipContext;
import io.backplane.sim.ChipModel;
import io.backplane.sim.Dump;
import io.backplane.sim.RegisterChip;
import java.nio.ByteBuffer;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;

/** The MAX31785's fan pages. A fan is off until enabled; a command beyond 100 % means full duty. */
@Component
@Names("max31785")
public final class Max31785Model implements ChipModel {
    @Override
    public Chip create(ChipContext context) {
        return new Pages(context, context.settings().get(Max31785Driver.FANS));
    }

    private static final class Pages extends RegisterChip {
        private static final int PAGE = 0x00;
        private static final int CONFIG = 0x3A;
        private static final int COMMAND = 0x3B;
        private static final int SPEED = 0x90;
        private static final int REVISION = 0x9B;
        private static final int EXTRAS = 0xF1;

        private final ChipContext context;
        private final int fans;
        private final long[] page;
        private final ByteBuffer[] pages = new ByteBuffer[256];
        private final String[] outputs;
        private final String[] speeds;

        Pages(ChipContext context, int fans) {
            super(context);
            this.context = context;
            this.fans = fans;
            this.page = context.numbers("page", 1);
            this.outputs = IntStream.range(0, fans).mapToObj(fan -> "fan" + fan).toArray(String[]::new);
            this.speeds =
                    IntStream.range(0, fans).mapToObj(fan -> "speed" + fan).toArray(String[]::new);
            IntStream.range(0, fans).forEach(this::drive);
        }

        @Override
        protected int width(int register) {
            return register == PAGE || register == CONFIG ? 1 : 2;
        }

        @Override
        protected int next(int register) {
            return register;
        }

        @Override
        protected int readRegister(int register) {
            int fan = (int) page[0];
            long value = switch (register) {
                case PAGE -> fan;
                case REVISION -> 0x3030;
                case CONFIG, COMMAND, EXTRAS -> of(fan).getChar(slot(register));
                case SPEED ->
                    fan < fans && isEnabled(fan) ? Math.min(0x7FFF, Math.round(context.sense(speeds[fan]))) : 0;
                default -> 0xFFFF;
            };
            return lowByteFirst(register, (int) value);
        }

        /** A dump holds the page that was selected then. */
        @Override
        protected int replayRegister(int register, Dump dump) {
            int dumped = dump.read(PAGE, 1);
            if (register == REVISION || dumped == page[0]) {
                return dump.read(register, width(register));
            } else if (register == SPEED) {
                throw dump.cannot("it holds only page " + dumped + ", so no speed" + page[0]);
            }
            return readRegister(register);
        }

        @Override
        protected void writeRegister(int register, int value) {
            if (register == PAGE) {
                page[0] = value;
            } else if (page[0] < fans && (register == CONFIG || register == COMMAND || register == EXTRAS)) {
                of((int) page[0]).putChar(slot(register), (char) lowByteFirst(register, value));
                drive((int) page[0]);
            }
        }

        private void drive(int fan) {
            context.drive(outputs[fan], isEnabled(fan) ? Math.min(100, of(fan).getChar(slot(COMMAND)) / 100.0) : 0);
        }

        private boolean isEnabled(int fan) {
            return (of(fan).getChar(slot(CONFIG)) & 0x80) != 0;
        }

        private ByteBuffer of(int fan) {
            if (pages[fan] == null) {
                pages[fan] = ByteBuffer.wrap(context.memory("page" + fan, new byte[] {0, 0, -1, -1, 0, 0}));
            }
            return pages[fan];
        }

        private static int slot(int register) {
            return register == CONFIG ? 0 : register == COMMAND ? 2 : 4;
        }

        private int lowByteFirst(int register, int value) {
            return width(register) == 1 ? value : Character.reverseBytes((char) value);
        }
    }
}
