/** For an element's content or an attribute. A character that XML cannot hold at all becomes �. */
export function escapeXml(text: string): string {
  return text
    .replace(/[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, '\ufffd')
    .replace(/[<>&"'\t\n\r]/g, (character): string => `&#${character.charCodeAt(0)};`);
}

/** A quoted CSV cell. Text that a spreadsheet would run as a formula gets a leading apostrophe. */
export function escapeCsv(text: string): string {
  if (text === '') return text;
  const guard = /^\s*[=+\-@]|^[\t\r]/.test(text) ? "'" : '';
  return `"${guard}${text.replaceAll('"', '""')}"`;
}
