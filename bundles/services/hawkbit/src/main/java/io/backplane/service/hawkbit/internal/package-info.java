/** A client of Eclipse hawkBit's Direct Device Integration (DDI) API. */
@org.jspecify.annotations.NullMarked
package io.backplane.service.hawkbit.internal;
