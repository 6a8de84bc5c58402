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
  return new Markup(template.reduce((source, literal, i) => source + render(values[i - 1]) + literal));
}

function render(content: Content): string {
  if (content === undefined || content === false) return "";
  if (content instanceof Markup) return content.toString();
  if (typeof content === "object") return content.map(render).join("");
  return escapeText(String(content));
}

/** Control and direction-override characters are replaced, since they would hide or reorder the text around them. */
function escapeText(text: string): string {
  return text
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`)
    .replace(/[\t\n\r]/g, " ")
    .replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, "\ufffd");
}
