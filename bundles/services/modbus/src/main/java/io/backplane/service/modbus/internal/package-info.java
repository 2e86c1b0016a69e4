/** Modbus over RTU and TCP: the client, its devices, the server and the commands. */
@org.jspecify.annotations.NullMarked
package io.backplane.service.modbus.internal;
