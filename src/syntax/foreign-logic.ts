import { createToken, isKind, splitTokens, tokenText } from './shield.ts'

const STATEMENT = new RegExp(
  [
    /^(\{%|\{#|\{\*|<\/?[#@]|\[\/?#|%%\[|@\w|\[%\s*[A-Z]+\b)/,
    /^<%(?![=@]|-\s*[\w.]+\s*%>|\w+%>)/,
    /^<\?(?!=|php\s+(echo|print)\b)/,
    /^\{\{(--|[-~]?\s*([#/^!]|(else|end|if|range|with|define|block)(\s|-?~?\}\})|\$\w+\s*:=))/,
    /^\*\|(IF|IFNOT|ELSE|ELSEIF|END|INTERESTED|FEEDBLOCK|FEEDITEMS|RSSITEMS)\b/,
  ]
    .map(({ source }) => source)
    .join('|'),
)

const COMMENT = /^(\{#|\{\*|\{\{~?(!|--)|<#--|<%#)/
const OPENS =
  /^(\{\{~?\s*(#|\^\s*\w)|\W*(php\s+)?(if|ifnot|unless|for|foreach|forelse|each|range|with|list|case|switch|while|isset|auth|guest|tablerow|interested|feedblock|feeditems|rssitems)\b)|(\bdo(\s*\|[^|]*\|)?|\{)\s*-?[%?]>$/i
const CONTINUES = /^\W*(php\W+)?(else|elsif|elif|elseif|when)\b/i
const CLOSES = /^(\{\{~?\s*\/|[<[]\/#|(<%-?|<\?php)\s*\}|\W*(php\s+)?(end|next\b))/i

/** Whether a foreign tag is a statement, as opposed to one that prints a value. */
export function isLogic(tag: string): boolean {
  return STATEMENT.test(tag)
}

export function shieldTag(tag: string): string {
  return createToken(isLogic(tag) ? 'logic' : 'value', tag)
}

/** Follows another language's branches and loops through a run of markup. */
export class BranchTracker {
  #depth = 0

  /** Whether what comes next may be left out, or repeated, at send time. */
  get isInside(): boolean {
    return this.#depth > 0
  }

  passTag(tag: string): void {
    if (COMMENT.test(tag) || CONTINUES.test(tag)) return
    if (CLOSES.test(tag)) this.#depth = Math.max(0, this.#depth - 1)
    else if (OPENS.test(tag) && !/\b(endif|next)\b/i.test(tag)) this.#depth++
  }

  passText(text: string): void {
    splitTokens(text).forEach((piece, index) => {
      if (index % 2 && isKind(piece, 'logic')) this.passTag(tokenText(piece))
    })
  }
}
