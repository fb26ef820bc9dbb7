import { expect, it } from 'vitest';
import { decode, KIND, NONE } from './instructions';
import { FLOW } from './steps';

const decodeHex = (hex: string) =>
  decode(Uint8Array.from(hex.split(' '), (byte) => parseInt(byte, 16)));

it.each([
  ['mov %eax,(%ebx)', '89 03', 0, 4],
  ['mov %eax,%ebx', '89 c3', 0, 0],
  ['mov (%ebx),%al', '8a 03', 1, 0],
  ['movw $1,(%ebx)', '66 c7 03 01 00', 0, 2],
  ['add %eax,(%ebx)', '01 03', 4, 4],
  ['add (%ebx),%eax', '03 03', 4, 0],
  ['cmp %eax,(%ebx)', '39 03', 4, 0],
  ['cmpl $1,(%ebx)', '83 3b 01', 4, 0],
  ['subl $1,(%ebx)', '83 2b 01', 4, 4],
  ['testb $1,(%ebx)', 'f6 03 01', 1, 0],
  ['negl (%ebx)', 'f7 1b', 4, 4],
  ['idivl (%ebx)', 'f7 3b', 4, 0],
  ['imul $3,(%ebx),%eax', '6b 03 03', 4, 0],
  ['decl (%ebx)', 'ff 0b', 4, 4],
  ['shll (%ebx)', 'd1 23', 4, 4],
  ['lock xchg %eax,(%ebx)', 'f0 87 03', 4, 4],
  ['lea (%ebx),%eax', '8d 03', 0, 0],
  ['nopl (%eax)', '0f 1f 00', 0, 0],
  ['movswl (%ebx),%eax', '0f bf 03', 2, 0],
  ['cmove (%ebx),%eax', '0f 44 03', 4, 0],
  ['sete (%ebx)', '0f 94 03', 0, 1],
  ['btl $1,(%ebx)', '0f ba 23 01', 4, 0],
  ['btsl $1,(%ebx)', '0f ba 2b 01', 4, 4],
  ['fxsave (%ebx)', '0f ae 03', 0, 512],
  ['fstpl (%ebx)', 'dd 1b', 0, 8],
  ['fildl (%ebx)', 'db 03', 4, 0],
  ['movups %xmm0,(%ebx)', '0f 11 03', 0, 16],
  ['movq (%ebx),%xmm0', 'f3 0f 7e 03', 8, 0],
  ['movsw', '66 a5', 2, 2],
  ['rep insl', 'f3 6d', 0, 4],
])('%s is %s, and reads %i bytes and writes %i', (_, hex, loads, stores) => {
  expect(decodeHex(hex)).toMatchObject({ loads, stores });
});

it.each([
  ['mov -4(%ebp),%eax', '8b 45 fc', { base: 5, index: NONE, displacement: -4 }],
  ['mov 8(%esp),%eax', '8b 44 24 08', { base: 4, index: NONE, displacement: 8 }],
  [
    'mov 16(,%ecx,4),%eax',
    '8b 04 8d 10 00 00 00',
    { base: NONE, index: 1, scale: 2, displacement: 16 },
  ],
  ['mov 256(%esi,%edi),%eax', '8b 84 3e 00 01 00 00', { base: 6, index: 7, displacement: 256 }],
  ['mov %gs:4,%eax', '65 a1 04 00 00 00', { segment: 5, base: NONE, displacement: 4, loads: 4 }],
  ['pop (%esp)', '8f 04 24', { base: 4, displacement: 4, stores: 4 }],
  ['bts %ecx,(%ebx)', '0f ab 0b', { bitIndex: 1, base: 3, stores: 4 }],
  ['push (%ebx)', 'ff 33', { loads: 4, stores: 0, pushes: 4 }],
  ['pusha', '60', { pushes: 32 }],
  ['call *(%ebx)', 'ff 13', { flow: FLOW.call, loads: 4, pushes: 4, stackChange: -4 }],
  ['rep ret', 'f3 c3', { flow: FLOW.return, stackChange: 4 }],
  ['ret $4', 'c2 04 00', { flow: FLOW.return, stackChange: 8 }],
  ['jmp *%eax', 'ff e0', { flow: FLOW.jump }],
  ['jne', '0f 85 00 00 00 00', { flow: FLOW.test, isInert: true }],
  ['iret', 'cf', { flow: FLOW.interruptReturn, isInert: false }],
  ['div %ecx', 'f7 f1', { isInert: false }],
  ['repne scasb', 'f2 ae', { kind: KIND.string, repeats: true, scans: 1, loads: 0 }],
  ['rdtsc', '0f 31', { kind: KIND.device }],
])('decodes %s', (_, hex, expected) => {
  expect(decodeHex(hex)).toMatchObject(expected);
});
