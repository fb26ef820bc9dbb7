import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { PDFDocument, PDFName } from '@cantoo/pdf-lib';
import { Document, Packer, Paragraph } from 'docx';
import JSZip from 'jszip';
import { expect, it } from 'vitest';
import { randomFrom } from '../../core/check/testing/model';
import { fileOf } from '../archives/testing/hostile';
import { onePagePdf, testReader } from '../documents/testing/makers';
import { scratchFolder } from '../report/testing/folder';
import { writeFiles } from '../report/testing/scratch';
import { attachProof } from './attach';

const reader = testReader();
/** As large as a real one, and so in several pieces in a DOCX. */
const random = randomFrom(1);
const PACKED = Uint8Array.from({ length: 200_000 }, () => random(256));
const isPacked = (bytes: Uint8Array | null) => !!bytes && Buffer.from(bytes).equals(PACKED);

function plainDocx(): Promise<Buffer> {
  return Packer.toBuffer(new Document({ sections: [{ children: [new Paragraph('Report')] }] }));
}

it('is an attachment that other tools find, and leaves a PDF’s tags and outline', async () => {
  const plain = onePagePdf(['', Buffer.from('BT /F 10 Tf 50 750 Td (Report) Tj ET')], {
    catalogue: '/MarkInfo<</Marked true>>/StructTreeRoot 5 0 R/Outlines 6 0 R',
    more: ['<</Type/StructTreeRoot>>', '<</Type/Outlines/Count 0>>'],
  });
  const bytes = await attachProof('pdf', plain, PACKED);
  const [path, saved] = [fileOf(bytes, 'a.pdf'), join(scratchFolder(), 'saved.zip')];
  const poppler = (tool: string, ...args: string[]) =>
    execFileSync(tool, [...args, path], { encoding: 'utf8' });
  expect(poppler('pdfdetach', '-list')).toContain('1: mlfq-lab-proof.zip');
  poppler('pdfdetach', '-save', '1', '-o', saved);
  expect(isPacked(readFileSync(saved))).toBe(true);
  expect(poppler('pdfinfo')).toMatch(/Tagged:\s+yes/);
  const { catalog } = await PDFDocument.load(bytes);
  expect(String(catalog.lookup(PDFName.of('Outlines')))).toContain('/Count 0');

  const { proof, pages } = await reader.read(path);
  expect([isPacked(proof), pages]).toEqual([true, []]);
  expect((await reader.read(path, { text: true })).pages).toEqual(['Report']);
});

it('is a custom XML part of a DOCX, which no page shows', async () => {
  const bytes = await attachProof('docx', await plainDocx(), PACKED);
  const zip = await JSZip.loadAsync(bytes);
  const part = (name: string) => zip.file(name)?.async('string');
  expect(await part('word/_rels/document.xml.rels')).toContain('Target="../customXml/item1.xml"');
  expect(await part('[Content_Types].xml')).toContain('PartName="/customXml/itemProps1.xml"');
  expect(await part('[Content_Types].xml')).toContain('Extension="xml"');
  const { proof, pages } = await reader.read(fileOf(bytes), { text: true });
  expect([isPacked(proof), pages]).toEqual([true, ['Report']]);
});

const LIBRARY = 'xmlns:library="http://openoffice.org/2000/library"';
/** A profile of LibreOffice's, with a macro that types into a document and saves it. */
const PROFILE = {
  'user/registrymodifications.xcu': `<oor:items xmlns:oor="http://openoffice.org/2001/registry">
    <item oor:path="/org.openoffice.Setup/Office">
      <prop oor:name="ooSetupInstCompleted" oor:op="fuse"><value>true</value></prop>
    </item></oor:items>`,
  'user/basic/script.xlc': `<library:libraries ${LIBRARY}>
    <library:library library:name="Standard" library:link="false"/></library:libraries>`,
  'user/basic/Standard/script.xlb': `<library:library ${LIBRARY} library:name="Standard">
    <library:element library:name="Test"/></library:library>`,
  'user/basic/Standard/Test.xba': `<script:module xmlns:script="http://openoffice.org/2000/script"
    script:name="Test" script:language="StarBasic">Sub Edit
      report = StarDesktop.loadComponentFromURL(Environ("REPORT_URL"), "_blank", 0, Array())
      report.Text.insertString(report.Text.End, ", edited", False)
      report.store()
      report.close(True)
    End Sub</script:module>`,
};

// LibreOffice is among the test tools only on Linux.
if (process.platform === 'linux') {
  it('stays in a DOCX that is edited and saved in LibreOffice', async () => {
    const path = fileOf(await attachProof('docx', await plainDocx(), PACKED), 'report.docx');
    const profile = pathToFileURL(writeFiles(scratchFolder(), PROFILE));
    execFileSync(
      'soffice',
      ['--headless', `-env:UserInstallation=${profile}`, 'macro:///Standard.Test.Edit'],
      {
        env: { ...process.env, REPORT_URL: pathToFileURL(path).href },
        timeout: 100_000,
        stdio: 'pipe',
      },
    );
    const { proof, pages } = await reader.read(path, { text: true });
    expect([isPacked(proof), pages]).toEqual([true, ['Report, edited']]);
  });
}
