import { setOption, SO_ATTACH_FILTER } from './sockets.ts';
import { addressOf, must } from './sys.ts';

/** An instruction of a classic BPF filter. */
export type FilterStep = [code: number, ifTrue: number, ifFalse: number, value: number];

/** The codes of those that are used here. */
export const LOAD_WORD = 0x20;
export const LOAD_HALF = 0x28;
export const LOAD_BYTE = 0x30;
export const LOAD_IP_LENGTH = 0xb1;
export const LOAD_HALF_AFTER_IP = 0x48;
export const IF_EQUAL = 0x15;
export const IF_ANY_SET = 0x45;
const RETURN = 0x06;
export const KEEP: FilterStep = [RETURN, 0, 0, 0xffffffff];
export const DROP: FilterStep = [RETURN, 0, 0, 0];

/** The kernel then drops each packet for which the filter returns 0. It replaces any earlier one. */
export function attachFilter(fd: number, filter: FilterStep[]): void {
  // The program's header points to its steps, so one buffer holds both and keeps both alive.
  const program = Buffer.alloc(16 + 8 * filter.length);
  const steps = program.subarray(16);
  filter.forEach(([code, ifTrue, ifFalse, value], index) => {
    steps.writeUInt16LE(code, 8 * index);
    steps.set([ifTrue, ifFalse], 8 * index + 2);
    steps.writeUInt32LE(value, 8 * index + 4);
  });
  program.writeUInt16LE(filter.length, 0);
  program.writeBigUInt64LE(addressOf(steps), 8);
  must('attach a packet filter', setOption(fd, SO_ATTACH_FILTER, program.subarray(0, 16)));
}
