"""A pymodbus slave at address 1, on 'tcp PORT' of the loopback interface or on 'rtu DEVICE'."""
import sys

from pymodbus.constants import Endian
from pymodbus.datastore import ModbusSequentialDataBlock as Block
from pymodbus.datastore import ModbusServerContext, ModbusSlaveContext
from pymodbus.payload import BinaryPayloadBuilder
from pymodbus.server import StartSerialServer, StartTcpServer
from pymodbus.transaction import ModbusRtuFramer

high = BinaryPayloadBuilder(byteorder=Endian.Big, wordorder=Endian.Big)
high.add_16bit_int(-227)
high.add_32bit_float(1.5)
high.add_64bit_int(-(2**62) - 1)
low = BinaryPayloadBuilder(byteorder=Endian.Big, wordorder=Endian.Little)
low.add_32bit_uint(4_000_000_001)
low.add_64bit_float(-0.1)

slave = ModbusSlaveContext(
    ir=Block(0, high.to_registers() + low.to_registers()),
    hr=Block(0, [0] * 8),
    co=Block(0, [False] * 16),
    di=Block(0, [index == 9 for index in range(16)]),
    zero_mode=True,
)
context = ModbusServerContext(slaves={1: slave}, single=False)
if sys.argv[1] == "tcp":
    StartTcpServer(context=context, address=("127.0.0.1", int(sys.argv[2])), ignore_missing_slaves=True)
else:
    StartSerialServer(context=context, framer=ModbusRtuFramer, port=sys.argv[2], ignore_missing_slaves=True)
