import { expect, it } from 'vitest';
import { byStudent, parseCanvasName, studentOf } from './student';

it.each([
  ['roe_101_9001_report.pdf', 'roe', '101', false, 'report.pdf'],
  ['roe_LATE_101_9001_report.pdf', 'roe', '101', true, 'report.pdf'],
  ['roe--ann_late_1_2_my_report_2_3_final.docx', 'roe--ann', '1', true, 'my_report_2_3_final.docx'],
  ['group_7_4101_9001_xv6.tar.gz', 'group_7', '4101', false, 'xv6.tar.gz'],
  ['roe_4101_99001_2026_12_01_out.txt', 'roe', '4101', false, '2026_12_01_out.txt'],
  ['roe_4101_99001_4061_lab.pdf', 'roe', '4101', false, '4061_lab.pdf'],
  ['Ωμέγα_101_9001_proc-2.c', 'Ωμέγα', '101', false, 'proc.c'],
  ['roe_101_9001_Makefile-1', 'roe', '101', false, 'Makefile'],
  ['roe_101_9001_proc (1).h', 'roe', '101', false, 'proc.h'],
  ['roe_LATE_101_text.html', 'roe', '101', true, 'text.html'],
])('reads %s', (file, name, id, late, original) => {
  expect(parseCanvasName(file)).toMatchObject({ student: { name, id, late }, original });
});

it.each(['report.pdf', 'roe_101.txt', 'spin_100000_200000_300000.txt', 'out_2026_12_01.txt'])(
  'takes %s for a plain name',
  (name) => expect(studentOf(name, `class/${name}`)).toMatchObject({ name, id: null, late: null }),
);

it('groups by student, keeps namesakes apart, and is late if any file is', () => {
  const files = ['a_1_5_x.c', 'a_2_6_x.c', 'a_LATE_1_7_y.c'];
  const groups = byStudent(files.map((file) => ({ student: studentOf(file, file) })));
  expect(groups.map(({ student, items }) => [student.id, student.late, items.length])).toEqual([
    ['1', true, 2],
    ['2', false, 1],
  ]);
});
