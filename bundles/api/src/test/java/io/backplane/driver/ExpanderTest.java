package io.backplane.driver;

import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.backplane.bus.GpioConfig;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExpanderTest {
    /** Line 32 would have the same bit as line 0, and so would drive the wrong pin. */
    @ParameterizedTest
    @ValueSource(ints = {0, 33, 40})
    void refusesACountThatAMaskCannotHold(int count) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new Expander(null, count) {
                    @Override
                    protected void setUp(int mask, GpioConfig config, int levels) {}

                    @Override
                    protected void drive(int mask, int levels) {}

                    @Override
                    protected int readPins() {
                        return 0;
                    }
                })
                .withMessage("an expander has 1 to 32 lines, not " + count);
    }
}
