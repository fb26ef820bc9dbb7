/**
 * The proof becomes a custom XML part, which is the standard's place for a program's own data.
 * Word processors keep those when they save, and drop parts that they do not know.
 */
import JSZip from 'jszip';
import { PROOF_NAMESPACE } from './proof';

const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
const OFFICE = 'http://schemas.openxmlformats.org/officeDocument/2006';
const PROPERTIES_TYPE = 'application/vnd.openxmlformats-officedocument.customXmlProperties+xml';
const ITEM_ID = '{6D1F7C52-3B9A-4E07-8C41-5A2E9F0B7D63}';
/** XML parsers limit the length of one text. */
const PIECE = /.{1,65536}/g;

export async function attachToDocx(document: Uint8Array, packed: Uint8Array): Promise<Uint8Array> {
  const zip = await JSZip.loadAsync(document);
  let number = 1;
  while (zip.file(`customXml/item${number}.xml`)) number++;
  const [item, properties] = [`item${number}.xml`, `itemProps${number}.xml`];
  const put = (name: string, xml: string): unknown => zip.file(name, xml, { createFolders: false });
  const addTo = async (name: string, element: string): Promise<void> => {
    const xml = await zip.file(name)?.async('string');
    if (!xml) throw new Error(`The DOCX has no ${name}.`);
    const end = xml.lastIndexOf('</');
    put(name, xml.slice(0, end) + element + xml.slice(end));
  };

  const pieces = Buffer.from(packed).toString('base64').match(PIECE) ?? [];
  const data = pieces.map((piece) => `<data>${piece}</data>`).join('');
  put(`customXml/${item}`, `${DECLARATION}<proof xmlns="${PROOF_NAMESPACE}">${data}</proof>`);
  put(
    `customXml/${properties}`,
    `${DECLARATION}<ds:datastoreItem ds:itemID="${ITEM_ID}" xmlns:ds="${OFFICE}/customXml">` +
      `<ds:schemaRefs><ds:schemaRef ds:uri="${PROOF_NAMESPACE}"/></ds:schemaRefs></ds:datastoreItem>`,
  );
  put(
    `customXml/_rels/${item}.rels`,
    `${DECLARATION}<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">` +
      `${relationship('rId1', 'customXmlProps', properties)}</Relationships>`,
  );
  await addTo(
    'word/_rels/document.xml.rels',
    relationship(`rIdProof${number}`, 'customXml', `../customXml/${item}`),
  );
  await addTo(
    '[Content_Types].xml',
    `<Override PartName="/customXml/${properties}" ContentType="${PROPERTIES_TYPE}"/>`,
  );
  return zip.generateAsync({ type: 'uint8array', compression: 'DEFLATE' });
}

function relationship(id: string, type: string, target: string): string {
  return `<Relationship Id="${id}" Type="${OFFICE}/relationships/${type}" Target="${target}"/>`;
}
