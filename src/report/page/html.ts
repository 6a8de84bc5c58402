/**
 * Markup that is safe by construction: the `html` tag is the only way to make it, and it escapes every value that is
 * not itself markup. Attribute values must be quoted in the template.
 */

class Markup {
  private readonly source: string;

  constructor(source: string) {
    this.source = source;
  }

  toString(): string {
    return this.source;
  }
}

export type Html = Markup;

/** `false` and `undefined` render as nothing, so that `condition && html`...`` reads well. */
export type Content = Html | string | number | false | undefined | readonly Content[];

export function html(template: TemplateStringsArray, ...values: readonly Content[]): Html {
  let source = template[0];
  for (let i = 0; i < values.length; i++) source += render(values[i]) + template[i + 1];
  return new Markup(source);
}

/** For `MarkupWriter` alone, which escapes with the `html` tag as it writes. */
export function alreadyEscaped(source: string): Html {
  return new Markup(source);
}

function render(content: Content): string {
  if (typeof content === "string") return escapeText(content);
  if (content === undefined || content === false) return "";
  if (typeof content === "number" || content instanceof Markup) return content.toString();
  let source = "";
  for (const part of content) source += render(part);
  return source;
}

/** Control and direction-override characters are replaced, since they would hide or reorder the text around them. */
function escapeText(text: string): string {
  if (!/[^ !#-%(-;=?-~]/.test(text)) return text;
  return text
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`)
    .replace(/[\t\n\r]/g, " ")
    .replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, "\ufffd");
}
