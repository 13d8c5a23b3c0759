import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { format, getFileInfo, resolveConfig } from 'prettier';

/** The whole text of committed files, by their paths from the top of the checkout. It need not be formatted. */
export type Files = Record<string, string>;

export function fullPath(path: string): string {
  return fileURLToPath(new URL(`../../${path}`, import.meta.url));
}

/** As "npm run format" would leave it. */
export async function formatted(path: string, text: string): Promise<string> {
  const filepath = fullPath(path);
  const { ignored } = await getFileInfo(filepath, { ignorePath: fullPath('.prettierignore') });
  return ignored ? text : format(text, { ...(await resolveConfig(filepath)), filepath });
}

/** The first line of a generated TypeScript file. */
export function headerFor(source: string): string {
  return `// Written by "npm run generate" from ${source}. Do not edit it.\n\n`;
}

/** A field of a TypeScript type. */
export function memberOf(name: string, type: string, isOptional: boolean, comment?: string): string {
  return `${comment ? `/** ${comment} */\n` : ''}${name}${isOptional ? '?' : ''}: ${type};\n`;
}

/** A page of the manual, with new text between each `<!-- generated: NAME -->` and the next `<!-- end -->`. */
export function pageWith(path: string, parts: Record<string, string>): Files {
  let page = readFileSync(fullPath(path), 'utf8');
  for (const [name, text] of Object.entries(parts)) {
    const marked = new RegExp(`(<!-- generated: ${name} -->)[^]*?(<!-- end -->)`);
    if (!marked.test(page)) throw new Error(`${path} has no place marked for "${name}".`);
    page = page.replace(marked, (_, start, end) => `${start}\n${text}\n${end}`);
  }
  return { [path]: page };
}
