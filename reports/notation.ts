/**
 * Text with formulas in it, for figures and tables. A formula is written in a small part of TeX, and stands between two
 * characters that Unicode keeps for a program's own use. All else in such a string is plain text.
 */

/** Letters of one style. `size` and `rise` are fractions of the font's size. */
export interface Span {
  readonly text: string;
  readonly italic: boolean;
  readonly size: number;
  readonly rise: number;
}

export interface Part {
  readonly spans: readonly Span[];
  /** A formula as TeX that is known to compile. Plain text has none. */
  readonly tex?: string;
}

const COMMANDS = `alpha α beta β gamma γ delta δ epsilon ϵ varepsilon ε zeta ζ eta η theta θ iota ι kappa κ lambda λ mu μ nu ν
xi ξ pi π rho ρ sigma σ tau τ upsilon υ phi ϕ varphi φ chi χ psi ψ omega ω Gamma Γ Delta Δ Theta Θ Lambda Λ Xi Ξ Pi Π
Sigma Σ Phi Φ Psi Ψ Omega Ω infty ∞ times × div ÷ pm ± cdot ⋅ le ≤ ge ≥ approx ≈ partial ∂ nabla ∇ prime ′ | ‖`;
const CHARACTERS = new Map(
  [...COMMANDS.matchAll(/(\S+)\s(\S+)/g)].map(([, name, character]): [string, string] => [`\\${name}`, character]),
)
  .set('-', '−')
  .set('\\,', '\u2009')
  .set('\\%', '%');

/** The TeX for each character that TeX has only in formulas. */
export const TEX_OF: ReadonlyMap<string, string> = new Map(
  [...CHARACTERS].flatMap(([tex, character]) => (character === '%' ? [] : [[character, tex] as const])),
);

export const FORMULA = /\uFDD0([^\uFDD0\uFDD1]*)\uFDD1/;
const SCRIPT = { size: 0.72, _: -0.22, '^': 0.38 };
const PLAIN = { italic: false, size: 1, rise: 0 };
const LONGEST = 200;

export function math(tex: string): string {
  return `\uFDD0${tex}\uFDD1`;
}

/** A user's label, in which `$…$` is a formula. A formula beyond what is known here stays as it was typed. */
export function fromLabel(label: string): string {
  return label.replace(/\$([^$]+)\$/g, (typed, tex) => (parse(tex) ? math(tex) : typed));
}

export function partsOf(text: string): Part[] {
  return text.split(FORMULA).flatMap((piece, k) => {
    const plain = piece.replace(/[\t\n\r\u2028\u2029]/g, ' ').replace(/[\p{Cc}\p{Cs}\p{NChar}]/gu, '\uFFFD');
    return (k % 2 === 1 && parse(piece)) || (plain ? { spans: [{ ...PLAIN, text: plain }] } : []);
  });
}

/** For CSV: `_` and `^` open a subscript and a superscript. */
export function plainText(text: string): string {
  return partsOf(text)
    .flatMap(({ spans }) => spans.map(({ text: own, rise }) => (rise === 0 ? '' : rise < 0 ? '_' : '^') + own))
    .join('');
}

function parse(source: string): Part | undefined {
  const tokens = source.length > LONGEST ? [] : (source.match(/\\[a-zA-Z]+|\\.|\S/gu) ?? []);
  const spans: Span[] = [];
  let [at, isValid] = [0, true];

  const atom = (style: Omit<Span, 'text'>): string => {
    const token = tokens[at++] ?? '';
    if (token === '\\mathrm' && tokens[at] === '{') return token + atom({ ...style, italic: false });
    if (token === '{') {
      const inner = sequence(style);
      isValid &&= tokens[at++] === '}';
      return `{${inner}}`;
    }
    const text = CHARACTERS.get(token) ?? token;
    isValid &&= CHARACTERS.has(token) || TEX_OF.has(token) || /^[a-zA-Z\d+=/()[\]|,.<>*:;!]$/.test(token);
    const italic = style.italic && /[a-zA-Zα-ωϵϕ]/.test(text);
    const last = spans.at(-1);
    const isSign = /[−+±]/.test(text) && /[([\u2009]$/.test(last?.text ?? '(');
    const isSpaced = style.rise === 0 && /[−+±=<>≤≥≈]/.test(text) && !isSign;
    const own = isSpaced ? `\u2009${text}\u2009` : text;
    const continues = last?.italic === italic && last.rise === style.rise;
    spans.push({ ...style, italic, text: (continues ? spans.pop()?.text : '') + own });
    const tex = TEX_OF.get(text) ?? token;
    return /^\\[a-zA-Z]/.test(tex) && /^[a-zA-Z]/.test(tokens[at] ?? '') ? `${tex} ` : tex;
  };

  const sequence = (style: Omit<Span, 'text'>): string => {
    let [tex, scripts] = ['', ''];
    while (isValid && at < tokens.length && tokens[at] !== '}') {
      const token = tokens[at];
      if (token === '_' || token === '^') {
        isValid = !scripts.includes(token);
        scripts += tokens[at++];
        const isGroup = tokens[at] === '{';
        const inner = atom({ ...style, size: style.size * SCRIPT.size, rise: style.rise + style.size * SCRIPT[token] });
        tex += token + (isGroup ? inner : `{${inner}}`);
      } else {
        scripts = '';
        tex += atom(style);
      }
    }
    return tex;
  };

  const tex = sequence({ ...PLAIN, italic: true }).trim();
  return isValid && at === tokens.length && spans.length > 0 ? { spans, tex } : undefined;
}

/** A number as JavaScript or `toExponential` writes it, with a true minus sign and power of ten. */
export function mathNumber(number: string): string {
  const [factor, power] = number.split('e');
  return math(power === undefined ? factor : `${factor === '1' ? '' : `${factor}\\times`}10^{${Number(power)}}`);
}
