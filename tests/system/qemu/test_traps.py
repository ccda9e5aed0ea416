"""An instruction that traps in the middle of a block of code costs one instruction's time.

Each program drops to user mode and loops: a forbidden read of a system register, which a handler
skips, eight more instructions, a write to an actuator, and a branch. They are given as machine
code, since the build has no assembler for 64-bit Arm.
"""
import struct

import pytest

from qemu_guests import fence_in, scenario


def words(*values):
    return struct.pack(f"<{len(values)}I", *values)


def halves(*values):
    return struct.pack(f"<{len(values)}H", *values)


A32 = words(
    0xEA000000,         # b start
    0xE1B0F00E,         # undefined: movs pc, lr
    0xE3A0452A,         # start: mov r4, #0x0a800000
    0xF1020010,         # cps #user
    0xEE190FBC,         # loop: mrc pmselr
    *[0xE320F000] * 8,  # nop
    0xE5841000,         # str r1, [r4]
    0xEAFFFFF4)         # b loop
THUMB = words(
    0xEA000001,         # b start
    0xE28EE002,         # undefined: add lr, lr, #2
    0xE1B0F00E,         # movs pc, lr
    0xE3A0452A,         # start: mov r4, #0x0a800000
    0xF1020010,         # cps #user
    0xFAFFFFFF,         # blx loop
) + halves(
    0xEE19, 0x0FBC,     # loop: mrc pmselr
    *[0xBF00] * 8,      # nop
    0x6021,             # str r1, [r4]
    0xE7F3)             # b loop
A64 = words(
    0xD2A15004,         # mov x4, #0x0a800000
    0x10000080,         # adr x0, loop
    0xD5184020,         # msr elr_el1, x0
    0xD518401F,         # msr spsr_el1, xzr
    0xD69F03E0,         # eret
    0xD53B0020,         # loop: mrs x0, ctr_el0
    *[0xD503201F] * 8,  # nop
    0xB9000081,         # str w1, [x4]
    0x17FFFFF6,         # b loop
).ljust(0x400, b"\0") + words(
    0xD5384020,         # trap from user mode: mrs x0, elr_el1
    0x91001000,         # add x0, x0, #4
    0xD5184020,         # msr elr_el1, x0
    0xD69F03E0)         # eret


@pytest.mark.parametrize("arch, program, loop_instructions",
                         [("arm", A32, 12), ("arm", THUMB, 13), ("aarch64", A64, 15)],
                         ids=["a32", "thumb", "a64"])
def test_a_trap_takes_the_same_time_wherever_horizons_fall(orrery, arch, program,
                                                           loop_instructions):
    (orrery.folder / "program.bin").write_bytes(program)
    guest = {"bridge": "qemu", "arch": arch, "machine": "virt", "bios": "program.bin",
             "instruction_time": "8ns", "actuators": {"mark": {"address": "0x0a800000"}}}
    plan = scenario("100us", record=["guest.mark"], guest=guest)
    marks = orrery.run(fence_in(plan, "guest", 211)).signal("guest.mark")[1:]
    assert len(marks) > 800
    assert {b - a for (a, _), (b, _) in zip(marks, marks[1:])} == {8 * loop_instructions}
